import type { Gate } from '../../../logic/gate.js';
import { readAs } from '../../../logic/special-gates.js';
import { graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { Control } from '../../../netlist/register.js';
import { compose, type FunctionTable, identityTable } from './table.js';

/** A function past these sizes stays several tables. */
const MAX_ROWS = 65_536;
const MAX_INPUTS = 10;

/** Each signal of a small netlist without loops, as a table over its sources. */
export class Functions {
  readonly #tables: Map<Signal, FunctionTable>;
  readonly #size: number;

  /** `known` overrides the netlist. Those who read a signal that is `kept` do not look past it. */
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

  /** A signal as the gates that read it have it. */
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
    const rank = (signal: Signal): number => {
      const port = ports.findIndex((candidate) => candidate.signal === signal);
      return port < 0 ? 2 * ports.length + signal : port + (ports[port].direction === 'in' ? 0 : ports.length);
    };
    return signals.sort((a, b) => rank(a) - rank(b));
  }
}
