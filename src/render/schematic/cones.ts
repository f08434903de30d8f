import { remember } from '../../base/caches.js';
import { boundaryOf } from '../../netlist/boundary.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import type { Component, Pin } from '../components/component.js';
import { type Frames, framesOf, type Occurrence, type TimedSignal } from '../components/frames.js';
import { Leaves } from '../components/leaves.js';
import { type Piece, type Placement, placedSize } from './piece.js';

/**
 * The fan-in cone of some of a view's signals, or of the outputs if none is named, at most `depth` components deep. A
 * relation has no direction, so the cone passes through it from any column. At one instant it stops at a flip-flop.
 */
export function coneOf(view: Netlist, roots: readonly Signal[], depth = Infinity): Piece {
  const frames = framesOf(view);
  const leaves = Leaves.of(frames.base);
  const builder = new PieceBuilder(frames);
  const seen = new Set<number>();
  const isNew = ({ signal, cycle }: TimedSignal): boolean => {
    const key = cycle * frames.base.alphabets.length + signal; // unique for each pair
    return !seen.has(key) && !!seen.add(key);
  };
  const faninOf = ({ signal, cycle }: TimedSignal): TimedSignal[] => {
    const enclosing = leaves.enclosing(signal);
    const drivers = enclosing ? [enclosing] : leaves.on(signal).filter((leaf) => mayDrive(leaf, signal));
    return drivers.flatMap((component) => {
      builder.place({ component, cycle });
      if (component.kind === 'black box') return [];
      const pins = builder.pinsOf({ component, cycle }).filter(({ direction }) => direction !== 'out');
      // A signal inside a library cell, such as its next state, may come from any pin, in its own cycle.
      return pins.filter(({ isDelayed }) => !isDelayed || enclosing || frames.cycles !== undefined);
    });
  };

  let frontier = (roots.length > 0 ? roots.map(frames.locate) : outputsOf(frames)).filter(isNew);
  for (const root of frontier) builder.add(root);
  for (let left = depth; left > 0 && frontier.length > 0; left--) frontier = frontier.flatMap(faninOf).filter(isNew);
  return builder.finish();
}

/** The components that some of a view's cells belong to, and some more signals. */
export function pieceOf(view: Netlist, cells: Iterable<number>, signals: readonly Signal[]): Piece {
  const frames = framesOf(view);
  const builder = new PieceBuilder(frames);
  for (const signal of signals) builder.add(frames.locate(signal));
  for (const occurrence of Array.from(cells, frames.occurrenceOf)) if (occurrence) builder.place(occurrence);
  return builder.finish();
}

function mayDrive({ pins }: Component, signal: Signal): boolean {
  return pins.some((pin) => pin.signal === signal && pin.direction !== 'in');
}

/** Over several cycles, the output ports in the last. */
function outputsOf({ base, cycles }: Frames): TimedSignal[] {
  const ports = cycles === undefined ? boundaryOf(base) : base.top.ports;
  return ports
    .filter(({ direction }) => direction !== 'in')
    .map(({ signal }) => ({ signal, cycle: (cycles ?? 1) - 1 }));
}

/** Collects the components and wires of a piece, and finds the wires that lead out of it. */
class PieceBuilder {
  readonly #leaves: Leaves;
  /** The cycles in which each component, and each signal, is drawn. */
  readonly #placed = new Map<Component, Set<number>>();
  readonly #drawn = new Map<Signal, Set<number>>();

  constructor(readonly frames: Frames) {
    this.#leaves = Leaves.of(frames.base);
  }

  add({ signal, cycle }: TimedSignal): void {
    remember(this.#drawn, signal, () => new Set<number>()).add(cycle);
  }

  /** Adds a component with its wires. A black box may have hundreds, so it gets only the wires that are drawn anyway. */
  place(occurrence: Occurrence): void {
    const { component, cycle } = occurrence;
    remember(this.#placed, component, () => new Set<number>()).add(cycle);
    if (component.kind !== 'black box') for (const pin of this.pinsOf(occurrence)) this.add(pin);
  }

  /** Over several cycles, a register reads the cycle before, and its clock is left out if that only ticks. */
  pinsOf({ component, cycle }: Occurrence): (Pin & TimedSignal)[] {
    return component.pins.flatMap((pin) => {
      if (this.frames.cycles === undefined) return { ...pin, cycle };
      if (pin.isClock && this.frames.isPeriodic(pin.signal)) return [];
      const cycles = [...(pin.isStored && cycle > 0 ? [cycle - 1] : []), ...(pin.isDelayed ? [] : [cycle])];
      return cycles.map((when) => ({ ...pin, cycle: when }));
    });
  }

  finish(): Piece {
    const placements = new Map<Scope, Placement[]>();
    for (const [component, cycles] of [...this.#placed].sort(([a], [b]) => a.index - b.index)) {
      for (const cycle of cycles) {
        const pins = this.pinsOf({ component, cycle }).filter((pin) => this.#drawn.get(pin.signal)?.has(pin.cycle));
        remember(placements, component.holder, (): Placement[] => []).push({ component, cycle, pins });
      }
    }
    const scopes = this.#scopes(placements.keys());
    const placementsIn = (scope: Scope): Placement[] => placements.get(scope) ?? [];
    return {
      frames: this.frames,
      scopes,
      placementsIn,
      sizeIn: (scope) => placedSize(placementsIn(scope)),
      cyclesOf: (signal) => [...(this.#drawn.get(signal) ?? [])].sort((a, b) => a - b),
      isCutOff: (timed) => this.#isCutOff(timed),
      cutReadersIn: (scope) => this.#cutReaders(scope, scopes),
    };
  }

  #scopes(holders: Iterable<Scope>): Set<Scope> {
    const outer = [...this.#drawn.keys()].filter((signal) => !this.#leaves.enclosing(signal));
    const homes = outer.map((signal) => this.#leaves.homeOf(signal));
    const scopes = new Set([this.frames.base.scopes[0], ...holders, ...homes]);
    for (const { parent } of scopes) if (parent) scopes.add(parent);
    return scopes;
  }

  /** The pins on a signal that are not drawn, each with its component. */
  #omitted({ signal, cycle }: TimedSignal): (readonly [Component, Pin])[] {
    const isHere = (pin: TimedSignal): boolean => pin.signal === signal && pin.cycle === cycle;
    return this.#leaves.on(signal).flatMap((component) => {
      const cycles = [...(this.#placed.get(component) ?? [])];
      if (cycles.some((when) => this.pinsOf({ component, cycle: when }).some(isHere))) return [];
      return component.pins.filter((pin) => pin.signal === signal).map((pin) => [component, pin] as const);
    });
  }

  #isCutOff(timed: TimedSignal): boolean {
    return this.#omitted(timed).some(([, { direction }]) => direction === 'out');
  }

  #cutReaders(scope: Scope, scopes: ReadonlySet<Scope>): (TimedSignal & { count: number })[] {
    const nearest = (holder: Scope): Scope => (scopes.has(holder) ? holder : nearest(holder.parent as Scope));
    const signals = new Set(scope.signals.filter((signal) => this.#drawn.has(signal)));
    return [...signals].flatMap((signal) =>
      [...(this.#drawn.get(signal) ?? [])].flatMap((cycle) => {
        if (this.#isCutOff({ signal, cycle })) return [];
        const readers = new Set(this.#omitted({ signal, cycle }).map(([component]) => component));
        const count = [...readers].filter(({ holder }) => nearest(holder) === scope).length;
        return count > 0 ? { signal, cycle, count } : [];
      }),
    );
  }
}
