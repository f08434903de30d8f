import type { ReadonlyNameTable } from '../base/name-table.js';
import type { Alphabet } from '../logic/alphabet.js';
import type { Value } from '../logic/domain.js';
import { Gate } from '../logic/gate.js';
import type { Relation } from '../logic/relation.js';
import type { Place } from '../source/source.js';
import type { Cells } from './parts.js';
import type { Register } from './register.js';

/** A wire, as a dense index: local to a module, or global in a flat netlist. */
export type Signal = number;

export interface NamedSignal {
  readonly name: string;
  readonly signal: Signal;
  /** In an unrolled netlist, the parts of a name such as `q@3`. */
  readonly timed?: { readonly name: string; readonly cycle: number };
}

/** One bit of a port. */
export interface Port extends NamedSignal {
  readonly direction: 'in' | 'out' | 'none';
  /** For a power or ground input: its value while it is on. */
  readonly supply?: Value;
  /** For the input that stands for whatever drives a bidirectional port from outside: the name of that port. */
  readonly pad?: string;
}

export type Supply = Port & { readonly supply: Value };

export function isSupply(port: Port): port is Supply {
  return port.supply !== undefined;
}

export function suppliesOf({ ports }: Module): Supply[] {
  return ports.filter(isSupply);
}

/** A gate reads all its columns but the last, which it drives. Any other relation has no direction. */
export function directionOf(relation: Relation, column: number): Port['direction'] {
  if (!(relation instanceof Gate)) return 'none';
  return column < relation.inputCount ? 'in' : 'out';
}

/** One use of a module, with a pin for each of its ports. */
export interface Instance {
  readonly module: Module;
  readonly pins: readonly Signal[];
  readonly at: Place;
  readonly label: string;
}

/**
 * What is known of a module that has only ports. A pin that may both read and drive has two ports of one name, an
 * input and then an output.
 */
export interface BlackBox {
  /** False where nothing declares the ports, so that any pin may do either. */
  readonly isDirected: boolean;
  /** The parameters that its instances override, each in one spelling. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** One gate of the file whose pins its cells do not show: it takes several cells, or has one signal on two pins. */
export interface Composite {
  readonly inputs: readonly Signal[];
  readonly output: Signal;
  /** The two-input gate that is folded over the inputs, if that is all it is. */
  readonly gate?: Gate;
}

/** What a testbench must know of a module that was read from Verilog. Nets go by their `names`. */
export interface VerilogFacts {
  /** The ports in the header's order, each with its bits, the highest first. One such as `{a, b}` has no name. */
  readonly header: readonly { readonly name?: string; readonly bits: readonly { readonly name: string }[] }[];
  /** The nets that registers drive, as against their aliases. A `variable` is one that an always block assigns. */
  readonly stores: ReadonlyMap<string, 'variable' | 'net'>;
}

/** What a module comes to once it is flattened. */
export interface Extent {
  readonly cells: number;
  readonly instances: number;
  /** A port counts at every level that it passes through. */
  readonly wires: number;
  readonly depth: number;
}

/** The definition of a circuit in one logic, whichever format it came from. */
export interface Module {
  readonly name: string;
  readonly at: Place;
  readonly ports: readonly Port[];
  /** One for each signal. */
  readonly alphabets: readonly Alphabet[];
  /** A signal may have several names, or none. The bits of a bus are named like `a[3]`. */
  readonly names: ReadonlyNameTable;
  /** The `names` that are not in the file, but were made up for registers' next states: `next(q)`. */
  readonly nextStateNames: ReadonlySet<string>;
  /** For each name that its file marks as one word, as Verilog does `\a[0] `, that word. It is no bit, path or keyword. */
  readonly words: ReadonlyMap<string, string>;
  readonly verilog?: VerilogFacts;
  /** The buses whose highest bit has the lowest index, as in Verilog's `[0:7]`. */
  readonly ascendingBuses: ReadonlySet<string>;
  readonly cells: Cells;
  readonly composites: readonly Composite[];
  readonly instances: readonly Instance[];
  readonly registers: readonly Register[];
  /** The free signals that stand for a `z` in a logic that lacks it. */
  readonly floating: readonly Signal[];
  readonly extent: Extent;
  /** A `.net` circuit is a set of constraints, so a loop in it means its stable states. Elsewhere it holds state. */
  readonly isDeclarative?: boolean;
  readonly blackBox?: BlackBox;
  /** It comes from a cell library, so an instance of it is one gate to the user. */
  readonly isLibraryCell?: boolean;
}
