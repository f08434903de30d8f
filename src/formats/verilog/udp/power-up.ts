// What a sequential primitive holds at power-up. To a simulator each input starts at x and then takes its first value,
// in no fixed order, and the table may react to those changes. A register is not clocked by them.
//
// The search goes backwards from the first values, through each input that may have come last, with memoisation. It
// stops wherever a row decides the state whatever it was, which for most tables is at once.

import { remember } from '../../../base/caches.js';
import { rowsAt, stateByRows } from './state-machine.js';
import type { UdpLevel, UdpRow } from './table.js';

const ANY: readonly UdpLevel[] = ['0', '1', 'x'];
/** Past this many partial starts, any state is taken to be possible. */
const MAX_VISITS = 8192;

/** Returns the states that may be held once `inputs` have left x for some levels, a character for each input. */
export function statesAtPowerUp(
  rows: readonly UdpRow[],
  inputs: readonly number[],
  initial: UdpLevel,
): (levels: string) => readonly UdpLevel[] {
  const known = new Map<string, readonly UdpLevel[]>();
  const statesAt = (levels: string): readonly UdpLevel[] =>
    remember(known, levels, () => {
      const arrived = inputs.filter((input) => levels[input] !== 'x');
      if (arrived.length === 0) return [initial];
      const matching = rowsAt(rows, levels);
      const states = arrived.flatMap((input) => {
        const next = (state: UdpLevel): UdpLevel => stateByRows(matching, input, `x${levels[input]}`, state);
        if (known.size > MAX_VISITS || ANY.every((state) => next(state) === next('x'))) return ANY.map(next);
        return statesAt(`${levels.slice(0, input)}x${levels.slice(input + 1)}`).map(next);
      });
      return [...new Set(states)];
    });
  return statesAt;
}
