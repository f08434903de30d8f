import type { UdpLevel, UdpRow } from './table.js';

/** A 0 or a 1 for each input that may change, the first in the lowest bit. */
export type InputVector = number;

export const STATES = ['0', '1'] as const;

export function bitOf(vector: InputVector, pin: number): 0 | 1 {
  return ((vector >> pin) & 1) as 0 | 1;
}

/** Which row wins where several match. The standard puts levels before edges; the rest follows Icarus Verilog. */
const PRIORITY = ['level 0', 'level 1', 'level x', 'level -', 'edge 0', 'edge 1', 'edge -', 'edge x'];

function rankOf({ edge, output }: UdpRow): number {
  return PRIORITY.indexOf(`${edge ? 'edge' : 'level'} ${output}`);
}

/** The rows that match some levels, a character for each input, with the winner first. */
export function rowsAt(rows: readonly UdpRow[], levels: string): UdpRow[] {
  return rows
    .filter(({ inputs }) => inputs.every((allowed, input) => allowed.includes(levels[input])))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** The state after a change of an input, such as `x1`. `rows` are those at the new levels. */
export function stateByRows(rows: readonly UdpRow[], input: number, change: string, state: UdpLevel): UdpLevel {
  const row = rows.find(
    ({ edge, state: states }) =>
      states.includes(state) && (!edge || (edge.input === input && edge.changes.includes(change))),
  );
  return row?.output === '-' ? state : (row?.output ?? 'x');
}

/** What a sequential table does on 0 and 1, as its inputs change one at a time. */
export class UdpStateMachine {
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
    this.#rows = this.vectors.map((vector) => rowsAt(rows, this.levelsOf(vector)));
  }

  /** The state after `pin` has changed to its value in `vector`. */
  next(vector: InputVector, pin: number, state: UdpLevel): UdpLevel {
    return stateByRows(this.#rows[vector], this.pins[pin], bitOf(vector, pin) ? '01' : '10', state);
  }

  /** The state that a vector forces, however it is reached and whatever was stored. Undefined if that varies. */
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

  /** Whether a pin never affects what is stored, except that its change may make the state x, as a notifier's does. */
  isInert(pin: number): boolean {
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
  mayMakeX(pin: number): boolean {
    return this.vectors.some(
      (vector) => STATES.some((state) => this.next(vector, pin, state) === 'x') && this.forced(vector) !== 'x',
    );
  }

  /** A character for each of the table's inputs. */
  levelsOf(vector: InputVector): string {
    const levels = new Array<number>(this.#inputCount).fill(0);
    for (const [pin, input] of this.pins.entries()) levels[input] = bitOf(vector, pin);
    return levels.join('');
  }
}
