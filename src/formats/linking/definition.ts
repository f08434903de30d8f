import { quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import { type Diagnostic, InputError, type InputFaults } from '../../source/diagnostic.js';
import { withoutGz } from '../../source/files.js';
import { host } from '../../source/host.js';
import { option, phrase } from '../../source/message.js';
import type { Place, Source } from '../../source/source.js';
import type { Gates } from './gates.js';
import type { Direction, Wiring } from './nets/wiring.js';
import type { Notes } from './notes.js';

/** What a reader finds in a file, before any logic is chosen. */
export interface ParsedFile {
  readonly source: Source;
  readonly definitions: readonly Definition[];
  /** The top, where the file itself names one. */
  readonly top?: Definition;
}

/** A module as its file has it. It is built only if the top needs it, so a library may hold cells that we refuse. */
export interface Definition {
  readonly name: string;
  readonly at: Place;
  /** The file declares only the ports. */
  readonly isBlackBox?: boolean;
  /** A copy of a library's cell, which the library's own definition replaces. */
  readonly isCopy?: boolean;
  /** Marked as one cell of a library, as by Verilog's `celldefine. */
  readonly isCell?: boolean;
  /** The file lists the pins in no particular order. */
  readonly hasUnorderedPins?: boolean;
  /** A module without ports is the top only if there is no other. */
  readonly isPortless?: boolean;
  /** The types of its instances. */
  uses(): Iterable<string>;
  build(context: BuildContext): void;
  /** Adds only the ports, for a module that the user makes a black box, since its body may be unreadable. */
  declarePorts?(context: BuildContext): void;
  /** Adds an instance to the module that uses it, in place of a scope of its own. */
  inline?(context: BuildContext, use: Use): void;
}

/** What a definition is built with. */
export interface BuildContext {
  readonly wiring: Wiring;
  readonly gates: Gates;
  readonly faults: InputFaults;
  readonly notes: Notes;
  /** The parameters that the instance being built overrides. */
  readonly parameters: readonly Parameter[];
  /** A supply may be off, so a cell that says what it then does must be built to do so. */
  readonly readsSupplies?: boolean;
  instantiate(use: Use): void;
}

/** An instance as its file has it. The type is a definition, one of Yosys's cells or a black box. */
export interface Use {
  readonly type: string;
  readonly label: string | undefined;
  readonly at: Place;
  readonly parameters: readonly Parameter[];
  readonly connections: readonly Connection[];
  /** The connection of each pin that is not listed, as with `.*`. */
  readonly wildcard?: (pin: string) => Connection | undefined;
  /** The tool that wrote the file leaves parameters out, so a missing one need not have its default. */
  readonly hidesParameters?: boolean;
  /** A hint, such as "did you mean …?", in case the type turns out to be undefined. */
  readonly suggestion?: string;
}

export interface Connection {
  /** A name, or a position counted from 0. */
  readonly pin: string | number;
  readonly at: Place;
  /** The value that the pin always has, where the reader knows it: a constant, a supply net, `z` if it is empty. */
  level?(): Digit | undefined;
  /** For each bit, the lowest first, its value if it is a constant. */
  readonly digits?: readonly (Digit | undefined)[];
  /** Lowest bit first, and none for an empty pin. A format that pads and truncates does so to `width`. */
  signals(direction: Direction, width?: number, isSigned?: boolean): readonly Signal[];
}

export interface Parameter {
  /** A name, or a position counted from 0. */
  readonly key: string | number;
  readonly at: Place;
  /** Undefined for a string or a real number. */
  readonly value: Constant | undefined;
  /** The string or the real number, as far as it tells one black box from another. */
  readonly text?: string;
}

export interface Constant {
  /** Each 0, 1, x or z, the highest first. */
  readonly digits: string;
  readonly isSigned: boolean;
}

/** The name of a circuit that its file leaves unnamed. */
export function stemOf({ name }: Source): string {
  const { basename, extname } = host().path;
  const path = withoutGz(name);
  return basename(path, extname(path)).replace(/^<(.+)>$/, '$1');
}

/** Instances with equal keys, that is with the same type and parameters, share one built module. */
export function variantKey({ type, parameters }: Pick<Use, 'type' | 'parameters'>): string {
  if (parameters.length === 0) return type;
  return JSON.stringify([type, parameters.map(({ key, value, text }) => [key, value ?? text])]);
}

/** A file that is one flat circuit, named for the file. */
export function flatCircuit(source: Source, build: Definition['build']): ParsedFile {
  return { source, definitions: [{ name: stemOf(source), at: source.at(0), uses: () => [], build }] };
}

export function definedTwice(name: string, first: Place, at: Place): Diagnostic {
  const also = { at: first, label: 'it is first defined here' };
  return { message: `${quoted(name)} is defined twice`, at, also, hint: 'rename or remove one' };
}

export const USE_YOSYS = phrase`add ${option('yosys')}, and your own Yosys will turn it into gates`;

/** Refuses what only synthesis can turn into gates. */
export function needsSynthesis(message: string, at: Place): InputError {
  return new InputError({ message, at, hint: USE_YOSYS });
}

/** Leaves out the modules that Yosys has parsed but not elaborated, which it writes as if they were empty. */
export function elaboratedOf<T extends Pick<Definition, 'name' | 'at'>>(modules: readonly T[], command: string): T[] {
  const elaborated = modules.filter(({ name }) => !name.startsWith('$abstract'));
  if (elaborated.length > 0 || modules.length === 0) return elaborated;
  const hint = `run Yosys's 'synth -auto-top', or 'hierarchy -auto-top; proc', before ${command}`;
  throw new InputError({ message: 'Yosys has not elaborated this design', at: modules[0].at, hint });
}
