// Register inference from a Liberty `statetable`, whose rows give each internal node's next value.
//
// Each node is evaluated on every tuple of 0s and 1s, with no edge. Where its next value does not follow its present
// one, the levels *force* it; elsewhere it *holds*. Then each edge that the table names is tried on the tuples that
// hold:
//
// - If one edge can change the node, it is a flip-flop, and the forced values are its asynchronous loads.
// - If none can, it is a latch that is open where it is forced, or plain logic if it is forced everywhere.
// - If several can, the cell is refused.
//
// A tuple that no row matches gives x. Each function is built from its prime implicants.

import { listed, quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import type { Control, Load } from '../../../netlist/register.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import type { Gates } from '../../linking/gates.js';
import type { SourceWord } from '../../parsing/tokens.js';
import { addFunction, addTruthTable, type Formula, signalFormula } from '../function/formula.js';
import type { CellFunctions } from './cell-functions.js';
import type { LibertyGroup } from './group.js';
import type { LibertyPin, Member } from './pins.js';
import { lossOfState, spoiled, stateDown } from './power.js';
import { type Edge, type Next, StateTable, UNKNOWN_STATE } from './state-table.js';

/** A partial function: a value for each tuple, or undefined for a don't-care. */
type Values = (Next | undefined)[];

/** Turns the nodes of a cell's state table into registers, as its pins ask for them. */
export class StateNodes {
  #table: StateTable | undefined;
  /** By node and inputs: with `input_map`, one table serves several registers. */
  readonly #signals = new Map<string, Signal>();

  constructor(
    readonly cell: LibertyGroup,
    readonly functions: CellFunctions,
  ) {}

  /** What a pin's `internal_node` stands for, if it has one. It may be a variable of a flip-flop or a latch too. */
  of(pin: LibertyPin): Formula | undefined {
    const { value: name, member } = pin.attribute('internal_node') ?? {};
    if (!name || !member) return undefined;
    const node = this.named(name, member, pin.attribute('input_map')?.value);
    if (node || this.functions.states.has(name.text)) return node ?? this.functions.resolve(name, member);
    const hint = this.#table ? `its nodes are ${listed(this.#table.nodes)}` : 'add a statetable group';
    throw new InputError({ message: `this cell has no node ${quoted(name.text)}`, at: name, hint });
  }

  /** The node of this name, if there is one. `map` names other pins for the table's columns. */
  named(name: SourceWord, member: Member, map?: SourceWord): Formula | undefined {
    const [group] = this.cell.groups('statetable');
    this.#table ??= group && new StateTable(group);
    const table = this.#table;
    if (!table?.nodes.includes(name.text)) return undefined;
    const mapped = map?.text.match(/[^\s\\]+/g) ?? [];
    const { gates, wiring } = this.functions.context;
    const signalOf = (text: string): Signal =>
      addFunction(gates, this.functions.resolve({ ...(map ?? group.name), text }, member), table.at);
    const given = (column: number): string | undefined => (mapped[column] === '-' ? undefined : mapped[column]);
    const inputs = table.inputs.map((input, column) => given(column) ?? input);

    const nodeSignal = (node: number): Signal => {
      const key = `${node} ${inputs} ${member.index}`;
      const known = this.#signals.get(key);
      if (known !== undefined) return known;
      const q = wiring.wire();
      this.#signals.set(key, q);
      const columnSignal = (column: number): Signal => {
        if (column < inputs.length) return signalOf(inputs[column]);
        const other = given(column);
        return other === undefined || column === inputs.length + node
          ? nodeSignal(column - inputs.length)
          : signalOf(other);
      };
      new NodeBuilder(table, node, gates, columnSignal).add(q, stateDown(this.cell, group, member, this.functions));
      return q;
    };
    return signalFormula(nodeSignal(table.nodes.indexOf(name.text)));
  }
}

class NodeBuilder {
  readonly #columns: number[];
  readonly #tuples: number[];
  /** For each tuple, the value that the levels force the node to, or undefined where the node holds its value. */
  readonly #forced: Values;

  constructor(
    readonly table: StateTable,
    readonly node: number,
    readonly gates: Gates,
    readonly signalOf: (column: number) => Signal,
  ) {
    this.#columns = [...table.inputs, ...table.nodes].map((_, column) => column);
    this.#tuples = Array.from({ length: 2 ** this.#columns.length }, (_, tuple) => tuple);
    const own = 1 << (table.inputs.length + node);
    this.#forced = this.#tuples.map((tuple) => {
      const [low, high] = [tuple & ~own, tuple | own].map((state) => table.next(node, state));
      return low === 0 && high === 1 ? undefined : low === high ? low : UNKNOWN_STATE;
    });
  }

  /** `down` is true while the node has no power. */
  add(q: Signal, down: Formula | undefined): void {
    const { gates, table } = this;
    const { at } = table;
    const forced = this.#forced;
    const edges = table.edges.map((edge) => ({ edge, stored: this.#storedAt(edge) })).filter(({ stored }) => stored);
    if (edges.length > 1) {
      const message = `${quoted(table.nodes[this.node])} stores on more than one edge, as no register does`;
      throw new InputError({ message, at, hint: phrase`leave the pins of this cell free with ${option('blackbox')}` });
    }
    if (edges.length === 1) {
      const [{ edge, stored }] = edges;
      const loads: Load[] = ([0, 1, UNKNOWN_STATE] as const)
        .filter((value) => forced.includes(value))
        .map((value) => ({
          ...this.#when((level) => level === value),
          value: gates.constant(value === UNKNOWN_STATE ? 'x' : `${value}`, at),
        }));
      loads.push(...lossOfState(down, gates, at));
      const clock = { signal: this.signalOf(edge.column), isActiveHigh: edge.isRising };
      gates.register({ kind: 'flip-flop', d: this.#build(stored as Values), q, clock, loads, at });
    } else if (!forced.includes(undefined)) gates.wiring.assign(q, spoiled(this.#build(forced), down, gates, at), at);
    else
      gates.register({
        kind: 'latch',
        d: this.#build(forced),
        q,
        clock: this.#when((level) => level !== undefined),
        loads: lossOfState(down, gates, at),
        at,
      });
  }

  /** What an edge stores, if it ever changes the node. */
  #storedAt(edge: Edge): Values | undefined {
    const { table, node } = this;
    const isFree = (tuple: number): boolean =>
      ((tuple >> edge.column) & 1) === Number(edge.isRising) && this.#forced[tuple] === undefined;
    const stored = this.#tuples.map((tuple) => (isFree(tuple) ? table.next(node, tuple, edge) : undefined));
    return stored.some((value, tuple) => value !== undefined && value !== table.next(node, tuple)) ? stored : undefined;
  }

  #when(test: (forced: Next | undefined) => boolean): Control {
    return { signal: this.#build(this.#forced.map((value) => (test(value) ? 1 : 0))), isActiveHigh: true };
  }

  /** Gates for a function over as few columns as it needs, so that a latch's data does not depend on its gate. */
  #build(partial: Values): Signal {
    const { gates } = this;
    const { at } = this.table;
    let values = partial;
    const needed = this.#columns.filter((column) => {
      const flipped = (tuple: number): Next | undefined => values[tuple ^ (1 << column)];
      if (values.some((value, tuple) => value !== undefined && (flipped(tuple) ?? value) !== value)) return true;
      values = values.map((value, tuple) => value ?? flipped(tuple));
      return false;
    });
    const inputs = needed.map(this.signalOf);
    const tupleOf = (row: number): number =>
      needed.reduce((tuple, column, bit) => tuple | (((row >> bit) & 1) << column), 0);
    const cover = (value: Next): Signal => {
      const truth = Array.from({ length: 2 ** needed.length }, (_, row) => Number(values[tupleOf(row)] === value));
      return addTruthTable(gates, inputs, truth, at);
    };
    return values.includes(UNKNOWN_STATE)
      ? gates.mux(cover(UNKNOWN_STATE), cover(1), gates.constant('x', at), at)
      : cover(1);
  }
}
