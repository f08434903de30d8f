import { disagreement, type Level, matches, type Row } from './table.js';

/** A 0 or a 1 for each input that may change, the first in the lowest bit. */
export type Vector = number;

export const STATES = ['0', '1'] as const;

export function bitOf(vector: Vector, pin: number): 0 | 1 {
  return ((vector >> pin) & 1) as 0 | 1;
}

/** What a sequential table does on 0 and 1, as its inputs change one at a time. */
export class Machine {
  readonly vectors: readonly Vector[];
  readonly #inputCount: number;
  /** For each vector, the rows that match it, those without an edge first: they outrank the others. */
  readonly #rows: readonly (readonly Row[])[];

  /** `pins` are the inputs that may change. The others stay at 0. */
  constructor(
    rows: readonly Row[],
    readonly pins: readonly number[],
  ) {
    this.#inputCount = rows[0].inputs.length;
    this.vectors = Array.from({ length: 2 ** this.pins.length }, (_, vector) => vector);
    const ranked = [...rows.filter(({ edge }) => !edge), ...rows.filter(({ edge }) => edge)];
    this.#rows = this.vectors.map((vector) => {
      const levels = this.#levelsOf(vector);
      return ranked.filter((row) => matches(row, levels));
    });
  }

  /** The state after `pin` has changed to its value in `vector`. */
  next(vector: Vector, pin: number, state: Level): Level {
    const change = bitOf(vector, pin) ? '01' : '10';
    const outputOf = ({ output }: Row): Level => (output === '-' ? state : output);
    let found: Row | undefined;
    for (const row of this.#rows[vector]) {
      const { edge } = row;
      if (!row.state.includes(state) || (edge && !(edge.input === this.pins[pin] && edge.changes.includes(change))))
        continue;
      found ??= row;
      const areRivals = !edge === !found.edge && row.output !== 'x' && found.output !== 'x';
      if (areRivals && outputOf(row) !== outputOf(found)) throw disagreement(row, found, this.#levelsOf(vector));
      // Tables end with rows that give x for all else, so any other outranks them.
      if (found.output === 'x' && !edge === !found.edge) found = row;
    }
    return found ? outputOf(found) : 'x';
  }

  /** The level that a vector leads to, however it is reached and whatever was stored. */
  forced(vector: Vector): Level | undefined {
    const outcomes = new Set<Level>();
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

  #levelsOf(vector: Vector): string {
    const levels = new Array<number>(this.#inputCount).fill(0);
    for (const [pin, input] of this.pins.entries()) levels[input] = bitOf(vector, pin);
    return levels.join('');
  }
}
