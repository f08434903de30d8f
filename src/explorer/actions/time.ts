import { clamp } from '../../base/lists.js';
import { counted } from '../../base/words.js';
import { Names } from '../../netlist/naming/names.js';
import { periodOf } from '../../render/timing/dump.js';
import { InputError } from '../../source/diagnostic.js';
import { type ExploredDump, givenDomain, scenarioOf, withGivens } from '../state/scenario.js';
import { framesIn, listingOf, rowAtCursor, type State, selectedRow, type TracedPath } from '../state/state.js';
import { type Ruler, rulerOf } from '../state/waves.js';
import { change, refuseClock, show } from './change.js';
import { focusOn, selectRow } from './select.js';

/** A cycle earlier or later. In a dump, to the nearest change of a clock or of the selection, or else by a period. */
export function moveInTime(state: State, direction: number): State {
  const { cursor, period } = rulerOf(state) as Ruler;
  const { dump } = state.workspace;
  const bits = [...(dump?.clocks ?? []).map((name) => ({ name })), ...selectedRow(state).bits];
  const next = dump && nearestChange(dump, bits, cursor, direction * period);
  return goTo(state, next ?? cursor + direction * period);
}

/** To the selection's next change in the dump, or its previous one. */
export function skipToChange(state: State, direction: number): State {
  const dump = state.workspace.dump as ExploredDump;
  const { name, bits } = selectedRow(state);
  for (let reach = periodOf(dump); reach <= 4 * (dump.end - dump.start); reach *= 4) {
    const next = nearestChange(dump, bits, state.scenario.time, direction * reach);
    if (next !== undefined) return goTo(state, next);
  }
  return { ...state, notice: `${name} does not change ${direction > 0 ? 'after' : 'before'} this time.` };
}

/** `reach` is negative for the past. */
function nearestChange(
  dump: ExploredDump,
  bits: readonly { name: string }[],
  time: number,
  reach: number,
): number | undefined {
  const [from, to] = reach > 0 ? [time, time + reach] : [time + reach - 1, time - 1];
  if (to < dump.start) return undefined;
  const nearest = bits.flatMap(({ name }) => {
    const changes = dump.changesOf(name, Math.max(dump.start, from), Math.min(dump.end, to))?.slice(1);
    return changes?.at(reach > 0 ? 0 : -1)?.time ?? [];
  });
  return nearest.sort((a, b) => (a - b) * reach).at(0);
}

/** Moving in a dump gives the inputs and the registers other values, but adds nothing to the undo history. */
export function goTo(state: State, wanted: number): State {
  const { start, last, cursor } = rulerOf(state) as Ruler;
  const time = clamp(wanted, start, last);
  if (time === cursor) return state;
  if (!state.workspace.dump) return { ...state, cycle: time, scroll: 0 };
  return show(state, scenarioOf(state.scenario, state.scenario.own, time));
}

/** The time that the user has typed. */
export function readTime(state: State, text: string): number {
  const { dump } = state.workspace;
  if (dump) return dump.parseTime(text);
  const { cycles = 1 } = framesIn(state);
  if (/^\d+$/.test(text) && Number(text) < cycles) return Number(text);
  throw new InputError({ message: `the cycles are 0 to ${cycles - 1}` });
}

/** Gives the selection, in every cycle, what it is given in this one. If that is nothing, it clears them all. */
export function giveAlways(state: State): State {
  const { cycles = 1 } = framesIn(state);
  const { name } = selectedRow(state);
  const domains = rowAtCursor(state, selectedRow(state)).bits.map(({ signal }) => givenDomain(state.scenario, signal));
  const givens = Array.from({ length: cycles }, (_, cycle) =>
    rowAtCursor({ ...state, cycle }, selectedRow(state)).bits.map((bit, i) => ({ ...bit, domain: domains[i] })),
  );
  const notice = `${name} is now given alike in all ${counted(cycles, 'cycle')}.`;
  return refuseClock(state) ?? change({ ...state, notice }, withGivens(state.scenario, givens.flat()));
}

/** One step along an X's path, towards its root. The first step finds the path, and lists only its rows. */
export function followX(state: State): State {
  const tracedPath = pathAtCursor(state) ?? tracePath(state);
  if (!tracedPath)
    return { ...state, notice: `${selectedRow(state).name} is neither X nor Z in the dump at this time.` };
  return goToStop(state, tracedPath, Math.min(tracedPath.position + 1, tracedPath.stops.length - 1));
}

/** One step back towards the start of the path. Reaching the start leaves the path. */
export function comeBack(state: State): State {
  const tracedPath = pathAtCursor(state) ?? (state.tracedPath as TracedPath);
  const arrived = goToStop(state, tracedPath, Math.max(0, tracedPath.position - 1));
  return tracedPath.position > 1 ? arrived : { ...arrived, tracedPath: undefined };
}

/** The path, positioned at the selected row. Undefined if that row is not on it. */
function pathAtCursor({ tracedPath, selected }: State): TracedPath | undefined {
  if (!tracedPath || tracedPath.stops[tracedPath.position].row === selected) return tracedPath;
  const position = tracedPath.stops.findIndex(({ row }) => row === selected);
  return position < 0 ? undefined : { ...tracedPath, position };
}

function tracePath(state: State): TracedPath | undefined {
  const { time } = state.scenario;
  const listing = listingOf(state);
  const names = Names.of(framesIn(state).base);
  for (const { name } of selectedRow(state).bits) {
    const found = state.workspace.dump?.pathTo(name, time);
    if (!found) continue;
    // The path is traced in a four-valued netlist, which may have wires that the netlist on the screen lacks.
    const steps = found.steps.toReversed().flatMap((step) => {
      const signal = names.find(step.signal);
      return signal === undefined ? [] : { row: listing.indexOf(signal), time: step.time };
    });
    const start = { row: state.selected, time };
    const isStart = steps[0]?.row === start.row && steps[0].time === time;
    return { stops: isStart ? steps : [start, ...steps], position: 0, kind: found.kind };
  }
  return undefined;
}

function goToStop(state: State, tracedPath: TracedPath, position: number): State {
  const { row, time } = tracedPath.stops[position];
  const shown = state.focus === 'wires' ? state : focusOn(state, 'signals');
  return { ...goTo(selectRow(shown, row), time), tracedPath: { ...tracedPath, position } };
}
