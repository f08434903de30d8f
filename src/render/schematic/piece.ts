import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { componentAt, componentCount, isSealed, type Pin } from '../components/component.js';
import { type Frames, framesOf, type Occurrence, type TimedSignal } from '../components/frames.js';

/** An occurrence with the pins that are drawn. What a register stores comes from the cycle before its own. */
export interface Placement extends Occurrence {
  readonly pins: readonly (Pin & TimedSignal)[];
}

export interface PieceSize {
  /** Gates, relations, registers and instances. */
  parts: number;
  /** Their pins, and the ports. */
  pins: number;
}

/** What of a netlist is to be drawn. Its signals and scopes are those of the netlist as it was read. */
export interface Piece {
  readonly frames: Frames;
  /** The top, and every instance that holds some of the piece. */
  readonly scopes: ReadonlySet<Scope>;
  /** All that is drawn in a scope but its instances, which `scopes` has. */
  placementsIn(scope: Scope): readonly Placement[];
  sizeIn(scope: Scope): PieceSize;
  /** The cycles in which a signal is drawn. */
  cyclesOf(signal: Signal): readonly number[];
  /** Whether a signal's driver is left out. */
  isCutOff(timed: TimedSignal): boolean;
  /** How many readers of any other signal are left out in a scope, or in instances below it that are. */
  cutReadersIn(scope: Scope): readonly (TimedSignal & { readonly count: number })[];
}

/** All of one instant. Nothing is listed until it is drawn, since most of a large netlist stays in closed instances. */
export function wholeOf(view: Netlist): Piece {
  const frames = framesOf(view);
  const { base } = frames;
  const scopes = new Set([base.scopes[0]]);
  for (const { children } of scopes) for (const child of children) if (!isSealed(child.module)) scopes.add(child);
  const placementsFrom = (scope: Scope, first: number): Placement[] =>
    Array.from({ length: componentCount(scope.module) - first }, (_, i) => componentAt(scope, first + i, base))
      .filter(({ kind, pins }) => kind !== 'instance' && pins.length > 0)
      .map((component) => ({ component, cycle: 0, pins: component.pins.map((pin) => ({ ...pin, cycle: 0 })) }));
  return {
    frames,
    scopes,
    placementsIn: (scope) => placementsFrom(scope, 0),
    sizeIn(scope) {
      const { cells } = scope.module;
      const { parts, pins } = placedSize(placementsFrom(scope, cells.count));
      return { parts: parts + cells.count, pins: pins + cells.pins.items.length };
    },
    cyclesOf: () => [0],
    isCutOff: () => false,
    cutReadersIn: () => [],
  };
}

export function placedSize(placements: readonly Placement[]): PieceSize {
  return { parts: placements.length, pins: placements.reduce((sum, { pins }) => sum + pins.length, 0) };
}

/** The signals of a scope, by its module's numbers, that do not come from outside it. */
export function ownSignals({ module, parent }: Scope): Signal[] {
  const ports = new Set(parent ? module.ports.map(({ signal }) => signal) : []);
  return [...module.alphabets.keys()].filter((signal) => !ports.has(signal));
}
