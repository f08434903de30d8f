import { clamp } from '../../base/lists.js';
import { counted } from '../../base/words.js';
import { periodOf } from '../../render/timing/dump.js';
import { InputError } from '../../source/diagnostic.js';
import { rowAtCursor } from '../state/cursor.js';
import { type ExploredDump, givenDomain, scenarioOf, withGivens } from '../state/scenario.js';
import { framesIn, type State, selectedRow } from '../state/state.js';
import { type Ruler, rulerOf } from '../state/waves.js';
import { change, refuseClock, show } from './change.js';

/** A cycle earlier or later. In a dump, to the nearest change of a clock or of the selection, or else by a period. */
export function moveInTime(state: State, direction: number): State {
  const { cursor, period } = rulerOf(state) as Ruler;
  const { dump } = state.workspace;
  const bits = [...(dump?.clocks ?? []).map((name) => ({ name })), ...selectedRow(state).bits];
  const next = dump && nearestChange(dump, bits, cursor, direction * period);
  return goTo(state, next ?? cursor + direction * period);
}

/** To the selection's next change in the dump, or its last. */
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

/** Moving in a dump gives the inputs and the registers other values, but is nothing to undo. */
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
