import { recent } from '../../base/caches.js';
import type { Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';
import type { Frames } from '../../render/components/frames.js';
import type { ModulePin } from '../../render/components/pins.js';
import { partsOn, type WirePart } from './parts.js';
import { framesIn, type Side, type State, selectedSignal } from './state.js';

/** One line of a part's box: an edge, or a pin that faces the signal and one that faces away. */
export interface Slice {
  readonly part: WirePart;
  readonly edge?: 'top' | 'bottom';
  /** A top edge that stands in for pins which have scrolled out of view. */
  readonly isCut?: boolean;
  readonly near?: ModulePin;
  readonly far?: ModulePin;
  /** The far pin's cycle minus the selected signal's: -1 or 1 across a register. */
  readonly lag?: number;
}

/** The boxes on one side of a signal, stacked. */
export interface BoxStack {
  readonly parts: readonly WirePart[];
  readonly slices: readonly Slice[];
  /** The slices that the cursor can rest on: each far pin, and the first pin of a part that has none. */
  readonly stops: readonly number[];
}

type Neighbourhood = Readonly<Record<Side, BoxStack>>;

export function neighbourhoodOf(state: State): Neighbourhood {
  return around(selectedSignal(state), state.scope, framesIn(state));
}

/** The slice under the cursor, while the wires have one. */
export function cursorSlice(state: State): Slice | undefined {
  const { slices, stops } = neighbourhoodOf(state)[state.side];
  return slices[stops[state.stop]];
}

/** Beyond a port lies the scope outside. */
export function farScope({ part }: Slice, { scope }: State): Scope {
  return part.kind === 'port' ? (scope.parent ?? scope) : scope;
}

/** The parts on the selected signal, the likeliest to be meant first: under the cursor, then drivers, then readers. */
export function candidateParts(state: State): WirePart[] {
  const { drivers, readers } = neighbourhoodOf(state);
  const pointed = state.focus === 'signals' ? undefined : cursorSlice(state)?.part;
  const parts = [...drivers.parts, ...readers.parts].filter(({ kind }) => kind !== 'port');
  return pointed ? [pointed, ...parts] : parts;
}

const around = recent(2, (signal: Signal, scope: Scope, { base, cycles }: Frames): Neighbourhood => {
  const parts = partsOn(signal, scope, base);
  const stack = (side: Side): BoxStack =>
    stackOf(parts.map((part) => slicesOf(part, signal, side, cycles !== undefined)));
  return { drivers: stack('drivers'), readers: stack('readers') };
});

/** Empty if the part does not belong on this side. With no direction, a port goes left and any other part right. */
function slicesOf(part: WirePart, signal: Signal, side: Side, isTimed: boolean): Slice[] {
  if (part.kind === 'port') {
    const { port, scope } = part;
    if ((port.direction === 'out') !== (side === 'readers')) return [];
    return [
      { part, edge: 'top' },
      { part, near: port, far: scope.parent && port },
    ];
  }
  const isNear = (pin: ModulePin): boolean => {
    if (side === 'drivers') return pin.direction === 'out';
    return pin.direction === 'none' ? pin.signal === signal : pin.direction === 'in';
  };
  const pins: readonly ModulePin[] = part.pins;
  const near = pins.filter(isNear);
  const far = pins.filter((pin) => !isNear(pin));
  if (!near.some((pin) => pin.signal === signal)) return [];
  const isStoring = near.every((pin) => pin.signal !== signal || pin.isDelayed);
  const lagOf = (pin?: ModulePin): number => {
    if (!isTimed) return 0;
    if (isStoring) return 1;
    return pin?.isDelayed ? -1 : 0;
  };
  const length = Math.max(near.length, far.length);
  const body = Array.from({ length }, (_, i) => ({ part, near: near[i], far: far[i], lag: lagOf(far[i]) }));
  return [{ part, edge: 'top' }, ...body, { part, edge: 'bottom' }];
}

function stackOf(boxes: readonly (readonly Slice[])[]): BoxStack {
  const slices = boxes.flat();
  return {
    parts: [...new Set(slices.map(({ part }) => part))],
    slices,
    stops: [...slices.keys()].filter((i) => slices[i].far || slices[i - 1]?.edge === 'top'),
  };
}
