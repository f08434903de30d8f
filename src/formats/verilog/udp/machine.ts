import { matches, type UdpLevel, type UdpRow } from './table.js';

/** A 0 or a 1 for each input that may change, the first in the lowest bit. */
export type InputVector = number;

export const STATES = ['0', '1'] as const;

export function bitOf(vector: InputVector, pin: number): 0 | 1 {
  return ((vector >> pin) & 1) as 0 | 1;
}

/** A row of levels outranks one with an edge. The standard lets no other rows clash, but libraries' do, and go as in Icarus. */
function rankOf({ edge, output }: UdpRow): number {
  return edge ? 4 + '01-x'.indexOf(output) : '01x-'.indexOf(output);
}

/** What a sequential table does on 0 and 1, as its inputs change one at a time. */
export class Machine {
  readonly vectors: readonly InputVector[];
  readonly #inputCount: number;
  /** For each vector, the rows that match it, by rank. */
  readonly #rows: readonly (readonly UdpRow[])[];

  /** `pins` are the inputs that may change. The others stay at 0. */
  constructor(
    rows: readonly UdpRow[],
    readonly pins: readonly number[],
  ) {
    this.#inputCount = rows[0].inputs.length;
    this.vectors = Array.from({ length: 2 ** this.pins.length }, (_, vector) => vector);
    const ranked = rows.toSorted((a, b) => rankOf(a) - rankOf(b));
    this.#rows = this.vectors.map((vector) => {
      const levels = this.#levelsOf(vector);
      return ranked.filter((row) => matches(row, levels));
    });
  }

  /** The state after `pin` has changed to its value in `vector`. */
  next(vector: InputVector, pin: number, state: UdpLevel): UdpLevel {
    const change = bitOf(vector, pin) ? '01' : '10';
    const row = this.#rows[vector].find(
      ({ edge, state: states }) =>
        states.includes(state) && (!edge || (edge.input === this.pins[pin] && edge.changes.includes(change))),
    );
    return row?.output === '-' ? state : (row?.output ?? 'x');
  }

  /** The level that a vector leads to, however it is reached and whatever was stored. */
  forced(vector: InputVector): UdpLevel | undefined {
    const outcomes = new Set<UdpLevel>();
    for (const pin of this.pins.keys()) {
      for (const state of STATES) {
        const next = this.next(vector, pin, state);
        if (next !== 'x') outcomes.add(next);
      }
    }
    return outcomes.size > 1 ? undefined : ([...outcomes][0] ?? 'x');
  }

  /** Whether a pin has no say in what is stored, save that a change of it may spoil that, as a notifier's does. */
  isBystander(pin: number): boolean {
    return this.vectors.every((vector) =>
      STATES.every((state) => {
        const others = [...this.pins.keys()].filter((other) => other !== pin);
        const next = this.next(vector, pin, state);
        const isPassive = next === 'x' || next === state || this.forced(vector) === next;
        return (
          isPassive &&
          others.every((other) => this.next(vector, other, state) === this.next(vector ^ (1 << pin), other, state))
        );
      }),
    );
  }

  /** Whether some change of a pin makes the state x, where the levels alone do not. */
  maySpoil(pin: number): boolean {
    return this.vectors.some(
      (vector) => STATES.some((state) => this.next(vector, pin, state) === 'x') && this.forced(vector) !== 'x',
    );
  }

  #levelsOf(vector: InputVector): string {
    const levels = new Array<number>(this.#inputCount).fill(0);
    for (const [pin, input] of this.pins.entries()) levels[input] = bitOf(vector, pin);
    return levels.join('');
  }
}
