import { remember } from '../../base/caches.js';
import type { Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';
import type { Component, Pin } from '../components/component.js';
import type { Frames, Occurrence, TimedSignal } from '../components/frames.js';
import { Leaves } from '../components/leaves.js';
import { type Piece, type Placement, placedSize } from './piece.js';

/** Gathers a piece, and works out where it was cut from the rest. */
export class Cutting {
  readonly #leaves: Leaves;
  readonly #placed = new Map<Component, Set<number>>();
  readonly #drawn = new Map<Signal, Set<number>>();

  constructor(readonly frames: Frames) {
    this.#leaves = Leaves.of(frames.base);
  }

  add({ signal, cycle }: TimedSignal): void {
    remember(this.#drawn, signal, () => new Set<number>()).add(cycle);
  }

  /** Adds a component with its wires. A black box may have hundreds, so it gets only those that are there anyway. */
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
    const homes = [...this.#drawn.keys()].filter((signal) => !this.#leaves.around(signal));
    const scopes = new Set([
      this.frames.base.scopes[0],
      ...holders,
      ...homes.map((signal) => this.#leaves.homeOf(signal)),
    ]);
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
