import { IntList } from '../../../base/int-list.js';
import { NONE } from '../../../base/lists.js';
import { remember } from '../../../base/remember.js';
import type { Alphabet } from '../../../logic/alphabet.js';
import { constantGate } from '../../../logic/gate.js';
import type { Relation } from '../../../logic/relation.js';
import { MAX_GATES } from '../../limits.js';
import type { Signal } from '../../module.js';
import type { Netlist } from '../../netlist.js';
import { Cells } from '../../parts.js';
import { type Moment, momentOf } from '../../timeline.js';
import { FALSE_WIRE, TRUE_WIRE, type Wire } from './fold.js';
import { tooLarge } from './size.js';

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
