import type { Value } from '../../../logic/domain.js';
import type { Gate } from '../../../logic/gate.js';
import { readAs } from '../../../logic/special-gates.js';
import { graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { Control } from '../../../netlist/register.js';

/** A function past these sizes is split into several tables. */
const MAX_ROWS = 65_536;
const MAX_INPUTS = 10;

/** Each signal of a small netlist without loops, as a table over its sources. */
export class SignalTables {
  readonly #tables: Map<Signal, FunctionTable>;
  readonly #size: number;

  /** `known` overrides the netlist. A signal that is `kept` is a source for the gates that read it. */
  constructor(
    readonly netlist: Netlist,
    known: ReadonlyMap<Signal, FunctionTable>,
    readonly kept: ReadonlySet<Signal> = new Set(),
  ) {
    this.#tables = new Map(known);
    this.#size = netlist.logic.alphabet.size;
    for (const cell of graphOf(netlist).order) {
      const pins = [...netlist.pins.at(cell)];
      const output = pins.pop() as Signal;
      if (!known.has(output)) this.#tables.set(output, this.#apply(netlist.cells.gate(cell), pins));
    }
  }

  /** A source is its own table. */
  of(signal: Signal): FunctionTable {
    return this.#tables.get(signal) ?? identityTable(signal, this.#size);
  }

  /** A signal's table as its readers see it: the identity, if the signal is kept. */
  read(signal: Signal): FunctionTable {
    return this.kept.has(signal) ? identityTable(signal, this.#size) : this.of(signal);
  }

  /** The one source of which a signal is only a buffered or an inverted copy. */
  sourceOf(signal: Signal): Control | undefined {
    const { logic } = this.netlist;
    const { inputs, values } = this.of(signal);
    if (inputs.length !== 1) return undefined;
    const follows = (levels: Readonly<Record<string, string>>): boolean =>
      values.every((value, input) => readAs(logic, value) === levels[readAs(logic, input)]);
    if (follows({ 0: '0', 1: '1', x: 'x' })) return { signal: inputs[0], isActiveHigh: true };
    return follows({ 0: '1', 1: '0', x: 'x' }) ? { signal: inputs[0], isActiveHigh: false } : undefined;
  }

  #apply(gate: Gate, pins: readonly Signal[]): FunctionTable {
    const operands = pins.map((pin) => this.read(pin));
    for (;;) {
      const inputs = [...new Set(operands.flatMap((operand) => operand.inputs))];
      const widths = operands.map((operand) => operand.inputs.length);
      const widest = Math.max(...widths);
      if (widest <= 1 || (inputs.length <= MAX_INPUTS && this.#size ** inputs.length <= MAX_ROWS))
        return compose(gate, operands, this.#inPortOrder(inputs));
      const index = widths.indexOf(widest);
      operands[index] = identityTable(pins[index], this.#size);
    }
  }

  #inPortOrder(signals: Signal[]): Signal[] {
    const { ports } = this.netlist.top;
    // Inputs first, then the other ports, then inner signals.
    const rank = (signal: Signal): number => {
      const port = ports.findIndex((candidate) => candidate.signal === signal);
      return port < 0 ? 2 * ports.length + signal : port + (ports[port].direction === 'in' ? 0 : ports.length);
    };
    return signals.sort((a, b) => rank(a) - rank(b));
  }
}

/** A truth table over its support: just the signals that it depends on. */
export interface FunctionTable {
  readonly inputs: readonly Signal[];
  /** One for each tuple of inputs, in counting order. */
  readonly values: Uint8Array;
}

export function constantTable(value: Value): FunctionTable {
  return { inputs: [], values: Uint8Array.of(value) };
}

/** `size` is the number of values. */
export function identityTable(signal: Signal, size: number): FunctionTable {
  return { inputs: [signal], values: Uint8Array.from({ length: size }, (_, value) => value) };
}

/** The signal that a table merely copies, if there is one. */
export function copiedBy({ inputs, values }: FunctionTable): Signal | undefined {
  return inputs.length === 1 && values.every((value, row) => value === row) ? inputs[0] : undefined;
}

/** A gate applied to tables. `inputs` is the union of their inputs, in the order that the result is to have. */
export function compose(gate: Gate, operands: readonly FunctionTable[], inputs = operands[0].inputs): FunctionTable {
  const { size } = gate.alphabet;
  const rows = new Int32Array(size ** inputs.length);
  for (const operand of operands) {
    const positions = positionsIn(operand, inputs, size);
    for (let row = 0; row < rows.length; row++) rows[row] = rows[row] * size + operand.values[positions[row]];
  }
  const values = new Uint8Array(rows.length);
  for (let row = 0; row < rows.length; row++) values[row] = gate.value(rows[row], gate.inputCount);
  return inputs.reduce((table, input) => withoutIfUnused(table, input, size), { inputs, values } as FunctionTable);
}

/** For each tuple of `inputs`, the row of a table over some of them. */
function positionsIn(table: FunctionTable, inputs: readonly Signal[], size: number): Int32Array {
  const positions = new Int32Array(size ** inputs.length);
  for (let index = inputs.length - 1, span = 1; index >= 0; index--, span *= size) {
    const column = table.inputs.indexOf(inputs[index]);
    const stride = column < 0 ? 0 : size ** (table.inputs.length - 1 - column);
    for (let row = span; row < span * size; row++) positions[row] = positions[row - span] + stride;
  }
  return positions;
}

/** Drops an input that makes no difference. */
function withoutIfUnused(table: FunctionTable, input: Signal, size: number): FunctionTable {
  const { inputs, values } = table;
  const stride = size ** (inputs.length - 1 - inputs.indexOf(input));
  const isFirst = (row: number): boolean => row % (stride * size) < stride;
  for (let row = 0; row < values.length; row++) if (!isFirst(row) && values[row] !== values[row - stride]) return table;
  return { inputs: inputs.filter((other) => other !== input), values: values.filter((_, row) => isFirst(row)) };
}
