import type { Digit } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import type { InputFaults } from '../../source/diagnostic.js';
import { withoutGz } from '../../source/files.js';
import { host } from '../../source/host.js';
import type { Place, Source } from '../../source/source.js';
import type { Gates } from './gates/gates.js';
import type { Direction, Wiring } from './nets/wiring.js';
import type { Notes } from './notes.js';

/** What a reader finds in a file, before any logic is chosen. */
export interface Contents {
  readonly source: Source;
  readonly definitions: readonly Definition[];
  /** The top, where the file itself names one. */
  readonly top?: Definition;
}

/** A module as its file has it. It is built only if the top needs it, so a library may hold cells that we refuse. */
export interface Definition {
  readonly name: string;
  readonly at: Place;
  /** It declares only its ports. */
  readonly isBlackBox?: boolean;
  /** It is a copy of a library's cell, which the library's own definition replaces. */
  readonly isCopy?: boolean;
  /** Its file marks it as one cell of a library, as Verilog's `celldefine does. */
  readonly isCell?: boolean;
  /** Its file lists its pins in no particular order. */
  readonly hasUnorderedPins?: boolean;
  /** It has no ports, so it is the top only if there is no other. */
  readonly isPortless?: boolean;
  /** The types of its instances. */
  uses(): Iterable<string>;
  build(site: Site): void;
  /** Adds the ports alone, for a module that the user makes a black box, and whose body may be past reading. */
  declarePorts?(site: Site): void;
  /** Adds an instance to the module that uses it, in place of a scope of its own. */
  inline?(site: Site, use: Use): void;
}

/** What a definition is built with. */
export interface Site {
  readonly wiring: Wiring;
  readonly gates: Gates;
  readonly faults: InputFaults;
  readonly notes: Notes;
  /** Those that the instance being built overrides. */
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
  /** Its writer leaves parameters out, so one that is missing need not have its default. */
  readonly hidesParameters?: boolean;
  /** A question to ask, if the type turns out to be undefined. */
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
  /** Nothing for a string or a real number. */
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

/** What tells the modules that instances stand for apart. */
export function variantKey({ type, parameters }: Use): string {
  if (parameters.length === 0) return type;
  return JSON.stringify([type, parameters.map(({ key, value, text }) => [key, value ?? text])]);
}
