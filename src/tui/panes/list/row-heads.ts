import { inSomeCycle } from '../../../explorer/state/cursor.js';
import { clashOf, touchTest } from '../../../explorer/state/level-columns.js';
import { busName, isBus } from '../../../explorer/state/signal-list.js';
import { listingOf, type State } from '../../../explorer/state/state.js';
import type { Signal } from '../../../netlist/module.js';
import { type Line, toned, widthOf } from '../../../render/lines.js';
import { clipName } from '../fit.js';
import { MARKS } from '../marks.js';

/** What each row of the list starts with: its marks, and its name in a column of `width`. */
export function rowHeads(state: State, width: number): (index: number) => [Line, Line] {
  const clashing = new Set(clashOf(state)?.chain?.givens.map(({ signal }) => signal));
  const isClashing = inSomeCycle(state, (signal) => clashing.has(signal));
  const isTouched = inSomeCycle(state, touchTest(state));
  return (index) => {
    const row = listingOf(state).rows[index];
    const some = (test: (signal: Signal) => boolean): boolean => row.bits.some(({ signal }) => test(signal));
    const touch = some(isTouched) ? toned('warning', MARKS.touched) : ' ';
    const indent = isBus(row)
      ? state.unfolded.has(index)
        ? '▾ '
        : '▸ '
      : row.bus === undefined || state.hunt
        ? ''
        : '  ';
    const room = width - 1 - indent.length;
    // Buses differ in their names, not in their ranges.
    const name = indent + clipName(isBus(row) && widthOf(row.name) > room ? busName(row) : row.name, room);
    return [
      [index === state.selected ? MARKS.cursor : ' ', some(isClashing) ? toned('error', MARKS.clash) : touch],
      toned(index === state.selected ? 'strong' : undefined, name),
    ];
  };
}
