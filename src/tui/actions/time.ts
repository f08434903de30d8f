import { counted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { clamp } from '../panes/fit.js';
import { givenDomain, withGivens } from '../state/scenario.js';
import { framesIn, rowAtCursor, type State, selectedRow } from '../state/state.js';
import { change, refuseClock } from './change.js';

export function moveInTime(state: State, direction: number): State {
  return goTo(state, state.cycle + direction);
}

export function goTo(state: State, time: number): State {
  return { ...state, cycle: clamp(time, 0, (framesIn(state).cycles ?? 1) - 1), scroll: 0 };
}

/** The time that the user has typed. */
export function readTime(state: State, text: string): number {
  const { cycles = 1 } = framesIn(state);
  if (/^\d+$/.test(text) && Number(text) < cycles) return Number(text);
  throw new InputError({ message: `the cycles are 0 to ${cycles - 1}` });
}

/** Gives the selection, in every cycle, what it is given in this one. If that is nothing, it clears them all. */
export function giveAlways(state: State): State {
  const { cycles = 1, signalAt, nameAt } = framesIn(state);
  const { bits, name } = selectedRow(state);
  const domains = rowAtCursor(state, selectedRow(state)).bits.map(({ signal }) => givenDomain(state.scenario, signal));
  const givens = Array.from({ length: cycles }, (_, cycle) =>
    bits.map((bit, i) => ({ name: nameAt(bit.name, cycle), signal: signalAt(bit.signal, cycle), domain: domains[i] })),
  );
  const notice = `${name} is now given alike in all ${counted(cycles, 'cycle')}.`;
  return refuseClock(state) ?? { ...change(state, withGivens(state.scenario, givens.flat())), notice };
}
