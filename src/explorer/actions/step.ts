import { clamp, NONE } from '../../base/lists.js';
import { stepSequenceOf } from '../state/propagation.js';
import { framesIn, type State } from '../state/state.js';
import { selectSignal } from './select.js';

/** Shows propagation as it stood after a step, with the signal that the step narrowed selected. */
export function stepTo(state: State, wanted: number): State {
  const sequence = stepSequenceOf(state.scenario);
  const step = clamp(wanted, 0, sequence.end);
  const moved = { ...state, step, scroll: 0, isPlaying: state.isPlaying && step < sequence.end };
  if (step === 0) return moved;
  const { signal, cycle } = framesIn(state).locate(sequence.signalOf(step));
  return { ...(signal === NONE ? moved : selectSignal(moved, signal)), cycle };
}

/** Outside step mode, a step forwards starts from the given values and a step back from the fixpoint. */
export function stepBy(state: State, steps: number): State {
  const from = state.step ?? (steps > 0 ? 0 : stepSequenceOf(state.scenario).end);
  return stepTo(pause(state), from + steps);
}

/** Skips to the start, to where `basic` stalls or to the end, whichever comes next. */
export function skip(state: State, direction: number): State {
  const { stall, end } = stepSequenceOf(state.scenario);
  const step = state.step ?? (direction > 0 ? 0 : end);
  const ahead = step < stall ? stall : end;
  const behind = step > stall ? stall : 0;
  const target = direction > 0 ? ahead : behind;
  return stepBy({ ...state, step }, target - step);
}

export function togglePlay(state: State): State {
  if (state.isPlaying) return pause(state);
  const { step = 0, scenario } = state;
  return stepTo({ ...pause(state), isPlaying: true }, step === stepSequenceOf(scenario).end ? 0 : step);
}

export function toggleSteps(state: State): State {
  return state.step === undefined
    ? stepTo(pause(state), 0)
    : { ...state, step: undefined, isPlaying: false, scroll: 0 };
}

/** Stepping by hand stops the play, and brings the steps into view as the mode begins. */
function pause(state: State): State {
  if (state.step !== undefined) return { ...state, isPlaying: false };
  const focus = state.focus === 'table' || state.focus === 'rules' ? 'why' : state.focus;
  return { ...state, isPlaying: false, detail: 'why', focus };
}
