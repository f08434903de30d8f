import { memoised, remember } from '../../../base/caches.js';
import { IntList, NONE } from '../../../base/lists.js';
import { counted, figure, quoted } from '../../../base/words.js';
import type { Alphabet } from '../../../logic/alphabet.js';
import { constantGate, Gate } from '../../../logic/gate.js';
import { Relation } from '../../../logic/relation.js';
import { InputError } from '../../../source/diagnostic.js';
import { phrase } from '../../../source/message.js';
import { graphOf, SOURCE } from '../../graph.js';
import { MAX_GATES, MAX_WIRES, SMALLER_PART } from '../../limits.js';
import type { Signal } from '../../module.js';
import type { Netlist } from '../../netlist.js';
import { Cells } from '../../parts.js';
import { cycleOf, type Moment, momentOf, type Sample } from '../../timeline.js';
import { FALSE_WIRE, TRUE_WIRE, type Wire } from './fold.js';

/** The signals and cells of an unrolled netlist, as they are made. It starts with the signals of cycle 0. */
export class UnrolledBuilder {
  /** When what is added now takes place. */
  moment: Moment = momentOf(0, 'cycle');
  readonly alphabets: Alphabet[] = [];
  readonly baseSignals = new IntList();
  readonly signalMoments = new IntList();
  readonly cells = new Cells();
  readonly baseCells = new IntList();
  readonly cellRegisters = new IntList();
  readonly cellMoments = new IntList();
  readonly samples: Sample[] = [];
  readonly #constants = new Map<Wire, Signal>();

  constructor(readonly base: Netlist) {
    for (let signal = 0; signal < base.alphabets.length; signal++) this.signal(signal);
  }

  /** A new value of one of the base's signals, or of `NONE`. */
  signal(of: Signal): Signal {
    this.baseSignals.push(of);
    this.signalMoments.push(this.moment);
    return this.alphabets.push(of === NONE ? this.base.logic.alphabet : this.base.alphabets[of]) - 1;
  }

  /** A new value of a restless signal. That of an `x` constant is a copy of the constant. */
  sample(source: Signal, { moment, round }: Pick<Sample, 'moment' | 'round'>): Signal {
    const signal = this.signal(source);
    const cell = graphOf(this.base).drivers[source];
    if (cell !== SOURCE) this.add(this.base.cells.relation(cell), [signal], cell, NONE);
    this.signalMoments.items[signal] = moment;
    this.samples.push({ source, signal, moment, round });
    return signal;
  }

  /** A signal that carries a wire. */
  carrier(wire: Wire): Signal {
    if (wire !== FALSE_WIRE && wire !== TRUE_WIRE) return wire;
    return remember(this.#constants, wire, () => this.constant(wire, this.signal(NONE)));
  }

  /** Drives a signal with true or false. */
  constant(wire: Wire, output: Signal, register = NONE): Signal {
    const { alphabet, falseValue, trueValue } = this.base.logic;
    this.add(constantGate(alphabet, wire === TRUE_WIRE ? trueValue : falseValue), [output], NONE, register);
    return output;
  }

  /** Copies one of the base's cells. `signals` has a signal for each of the base's that is on its pins. */
  copy(cell: number, signals: ArrayLike<Signal>): void {
    const { cells } = this.base;
    this.cells.copy(cells.relation(cell), cells, cell, signals);
    this.#record(cell, NONE);
  }

  /** Adds a cell that does the work of one of the base's cells, or of a register, or of neither. */
  add(relation: Relation, pins: readonly Signal[], cell: number, register: number): void {
    const { cells, registers, top } = this.base;
    if (cell !== NONE) this.cells.add(relation, pins, cells.at(cell), cells.label(cell));
    else this.cells.add(relation, pins, (registers[register] ?? top).at);
    this.#record(cell, register);
  }

  #record(cell: number, register: number): void {
    if (this.cells.count > MAX_GATES) throw tooLarge(this.base, this.moment);
    this.baseCells.push(cell);
    this.cellRegisters.push(register);
    this.cellMoments.push(this.moment);
  }
}

/** Even an empty circuit takes some memory for each cycle. */
const MAX_CYCLES = 100_000;

/** Refuses, before anything is built, more cycles than one copy of the circuit for each leaves room for. */
export function checkSize(netlist: Netlist, cycles: number): void {
  const { cells, registers, alphabets } = netlist;
  const [most, limit] = [
    [Math.floor(MAX_GATES / (cells.count + registers.length)), `${figure(MAX_GATES)} gates`] as const,
    [Math.floor(MAX_WIRES / alphabets.length), `${figure(MAX_WIRES)} wires`] as const,
    [MAX_CYCLES, `${figure(MAX_CYCLES)} cycles`] as const,
  ].sort(([a], [b]) => a - b)[0];
  if (cycles > most) throw refusal(netlist, limit, most);
}

/** Latches and derived clocks take further copies of some gates, and how many shows only on the way. */
function tooLarge(netlist: Netlist, moment: Moment): InputError {
  return refusal(netlist, `${figure(MAX_GATES)} gates`, cycleOf(moment));
}

function refusal({ top }: Netlist, limit: string, most: number): InputError {
  return new InputError({
    message: `${quoted(top.name)} is too large for so many cycles: it would unroll past the limit of ${limit}`,
    at: top.at,
    hint:
      most > 0
        ? phrase`ask for at most ${counted(most, 'cycle')}, or for ${SMALLER_PART}`
        : phrase`analyse ${SMALLER_PART}`,
  });
}

/** A gate that passes any value on as it is. Its name says what holds the value meanwhile. */
export const identityGate = memoised(
  (alphabet: Alphabet, name: string) => Gate.tabulate(name, alphabet, ['d', 'q'], ([value]) => value),
  String,
);

/** That two signals are equal, with neither driving the other. */
export const settledRelation = memoised((alphabet: Alphabet): Relation => {
  const { name, columns, entries } = identityGate(alphabet, 'settled');
  return new Relation(name, columns, entries);
});
