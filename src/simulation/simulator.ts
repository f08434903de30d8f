import { hasBit } from '../base/bits.js';
import { checkpoint } from '../base/deadline.js';
import { type Domain, firstValue, isOpen, type Value } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import type { LiveCircuit } from './live-circuit.js';
import {
  BANK_SHIFT,
  FIRST_INPUT_BANK,
  ONES,
  OPERATION_SIZE,
  OUTPUT_BANK,
  REFUSED,
  type Residual,
  SCRATCH_BANK,
  ZEROS,
} from './residual.js';

const INDEX_MASK = (1 << BANK_SHIFT) - 1;

/**
 * Bit-parallel simulation of the live cells, in any logic. Each assignment is a lane, 32 to a word, and each
 * value of a signal has a plane: the lanes in which the signal has that value.
 */
export class Simulator {
  words = 0;
  /** The lanes that no cell has ruled out since `revive`. */
  alive = new Int32Array(0);
  planes = new Int32Array(1024);
  /** Where each signal's planes start. */
  readonly #starts: Int32Array;
  readonly #banks: Int32Array;
  #end = 0;

  constructor(readonly live: LiveCircuit) {
    this.#starts = new Int32Array(live.domains.length);
    this.#banks = new Int32Array(FIRST_INPUT_BANK + live.network.maxArity);
  }

  /** Makes room for these sources and cells, `words` words wide, and forgets any others. */
  layOut(sources: readonly Signal[], cells: readonly number[], words: number): void {
    const { live } = this;
    this.words = words;
    if (this.alive.length !== words) this.alive = new Int32Array(words);
    let scratchSize = REFUSED + 1;
    for (const cell of cells) scratchSize = Math.max(scratchSize, (live.residuals[cell] as Residual).scratchSize);
    this.#end = scratchSize * words;
    for (const signal of sources) this.#place(signal);
    for (const cell of cells) if (live.residuals[cell]?.computes) this.#place(live.output(cell));
    if (this.planes.length < this.#end) this.planes = new Int32Array(Math.max(this.#end, 2 * this.planes.length));
    this.planes.fill(-1, ONES * words, (ONES + 1) * words).fill(0, ZEROS * words, (ZEROS + 1) * words);
  }

  /** Where a plane starts in `planes`. */
  plane(signal: Signal, value: Value): number {
    return this.#starts[signal] + value * this.words;
  }

  /** Gives a source one value in some lanes of a word. The other lanes keep theirs. */
  set(source: Signal, value: Value, word: number, lanes: number): void {
    for (let rest = this.live.domains[source]; rest !== 0; rest &= rest - 1) {
      this.planes[this.plane(source, firstValue(rest)) + word] &= ~lanes;
    }
    this.planes[this.plane(source, value) + word] |= lanes;
  }

  revive(lanes = -1): void {
    this.alive.fill(lanes);
  }

  run(cells: readonly number[]): void {
    const { live, planes, words, alive } = this;
    const banks = this.#banks;
    banks[SCRATCH_BANK] = 0;
    for (const cell of cells) {
      checkpoint();
      const { program, inputs, restricts } = live.residuals[cell] as Residual;
      const first = live.firstInput(cell);
      banks[OUTPUT_BANK] = this.#starts[live.output(cell)];
      for (let i = 0; i < inputs.length; i++) banks[FIRST_INPUT_BANK + i] = this.#starts[live.inputs[first + i]];
      for (let i = 0; i < program.length; i += OPERATION_SIZE) {
        const target = banks[program[i] >>> BANK_SHIFT] + (program[i] & INDEX_MASK) * words;
        const keep = program[i + 1];
        const a = banks[program[i + 2] >>> BANK_SHIFT] + (program[i + 2] & INDEX_MASK) * words;
        const b = banks[program[i + 3] >>> BANK_SHIFT] + (program[i + 3] & INDEX_MASK) * words;
        for (let w = 0; w < words; w++)
          planes[target + w] = (planes[target + w] & keep) | (planes[a + w] & planes[b + w]);
      }
      if (restricts) for (let w = 0; w < words; w++) alive[w] &= ~planes[REFUSED * words + w];
    }
  }

  /** The first lane alive in which a signal has a value, or -1. */
  laneWith(signal: Signal, value: Value): number {
    const start = this.plane(signal, value);
    for (let word = 0; word < this.words; word++) {
      const lanes = this.planes[start + word] & this.alive[word];
      if (lanes !== 0) return 32 * word + firstValue(lanes);
    }
    return -1;
  }

  /** The `candidates` that a signal has in some lane that is alive. */
  occurring(signal: Signal, candidates: Domain): Domain {
    let found = 0;
    for (let rest = candidates; rest !== 0; rest &= rest - 1)
      if (this.laneWith(signal, firstValue(rest)) >= 0) found |= rest & -rest;
    return found;
  }

  /** A signal's value in one lane, as a domain. */
  valueIn(signal: Signal, lane: number): Domain {
    let rest = this.live.domains[signal];
    const isInLane = (value: Value): boolean =>
      hasBit(this.planes[this.plane(signal, value) + (lane >>> 5)], lane % 32);
    while (isOpen(rest) && !isInLane(firstValue(rest))) rest &= rest - 1;
    return rest & -rest;
  }

  #place(signal: Signal): void {
    this.#starts[signal] = this.#end;
    this.#end += (32 - Math.clz32(this.live.domains[signal])) * this.words;
  }
}
