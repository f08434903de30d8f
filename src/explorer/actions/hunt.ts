import { Names } from '../../netlist/naming/names.js';
import { framesIn, type Hunt, listingOf, type State, selectedRow } from '../state/state.js';
import { focusOn, selectRow } from './select.js';
import { goTo } from './time.js';

/** One step along an X's path, towards its root. The first finds the path, and makes it the list. */
export function followX(state: State): State {
  const hunt = huntAtCursor(state) ?? startHunt(state);
  if (!hunt) return { ...state, notice: `${selectedRow(state).name} is neither X nor Z in the dump at this time.` };
  return arrive(state, hunt, Math.min(hunt.position + 1, hunt.stops.length - 1));
}

/** One step back towards where the hunt began, which ends it. */
export function comeBack(state: State): State {
  const hunt = huntAtCursor(state) ?? (state.hunt as Hunt);
  const arrived = arrive(state, hunt, Math.max(0, hunt.position - 1));
  return hunt.position > 1 ? arrived : { ...arrived, hunt: undefined };
}

/** The hunt goes on from whichever of its rows is selected. */
function huntAtCursor({ hunt, selected }: State): Hunt | undefined {
  if (!hunt || hunt.stops[hunt.position].row === selected) return hunt;
  const position = hunt.stops.findIndex(({ row }) => row === selected);
  return position < 0 ? undefined : { ...hunt, position };
}

function startHunt(state: State): Hunt | undefined {
  const { time } = state.scenario;
  const listing = listingOf(state);
  const names = Names.of(framesIn(state).base);
  for (const { name } of selectedRow(state).bits) {
    const path = state.workspace.dump?.pathTo(name, time);
    if (!path) continue;
    // The dump is laid on a reading in four values, which may have wires that this one lacks.
    const steps = path.steps.toReversed().flatMap((step) => {
      const signal = names.find(step.signal);
      return signal === undefined ? [] : { row: listing.indexOf(signal), time: step.time };
    });
    const start = { row: state.selected, time };
    const isStart = steps[0]?.row === start.row && steps[0].time === time;
    return { stops: isStart ? steps : [start, ...steps], position: 0, kind: path.kind };
  }
  return undefined;
}

function arrive(state: State, hunt: Hunt, position: number): State {
  const { row, time } = hunt.stops[position];
  const shown = state.focus === 'wires' ? state : focusOn(state, 'signals');
  return { ...goTo(selectRow(shown, row), time), hunt: { ...hunt, position } };
}
