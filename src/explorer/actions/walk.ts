import type { Signal } from '../../netlist/module.js';
import { portSignals, type Scope } from '../../netlist/netlist.js';
import { candidateParts, cursorSlice, neighbourhoodOf } from '../state/neighbourhood.js';
import { framesIn, type Side, type State, selectedSignal } from '../state/state.js';
import { focusOn, selectSignal } from './select.js';

/** Takes the cursor to one side of the signal and, once it is there, along the wire that it points at. */
export function walk(state: State, side: Side): State {
  const isThere = state.focus === 'wires' && state.side === side;
  return isThere ? follow(state) : aim(focusOn(state, 'wires'), side);
}

export function follow(state: State): State {
  const slice = cursorSlice(state);
  if (!slice?.far) return { ...state, notice: 'The wire ends here.' };
  const cycle = state.cycle + (slice.lag ?? 0);
  if (cycle < 0) return { ...state, notice: 'There is no cycle before 0: this is how the register starts.' };
  if (cycle === framesIn(state).cycles) return { ...state, notice: 'This is the last cycle.' };
  return arrive(
    { ...state, cycle },
    slice.far.signal,
    (slice.part.kind === 'port' && state.scope.parent) || state.scope,
  );
}

/** The instance under the cursor, or else the first on the selected signal. */
export function instanceAtHand(state: State): Scope | undefined {
  return candidateParts(state).flatMap((part) => (part.kind === 'instance' ? part.scope : []))[0];
}

export function enterInstance(state: State): State {
  const instance = instanceAtHand(state);
  return instance ? arrive(state, selectedSignal(state), instance) : state;
}

/** A signal that does not reach outside is left for the instance's first output. */
export function leaveInstance(state: State): State {
  const { parent, module } = state.scope;
  if (!parent) return state;
  const ports = portSignals(state.scope);
  const output = module.ports.findIndex(({ direction }) => direction === 'out');
  const signal = ports.includes(selectedSignal(state)) ? selectedSignal(state) : ports.at(output);
  return signal === undefined ? state : arrive(state, signal, parent);
}

function arrive(state: State, signal: Signal, scope: Scope): State {
  return { ...selectSignal(state, signal, scope), stop: 0, cameFrom: selectedSignal(state) };
}

/** The cursor starts on the way back, if that lies on this side. */
function aim(state: State, side: Side): State {
  const { slices, stops } = neighbourhoodOf(state)[side];
  const back = stops.findIndex((stop) => slices[stop].far && slices[stop].far.signal === state.cameFrom);
  return { ...state, side, stop: Math.max(0, back) };
}
