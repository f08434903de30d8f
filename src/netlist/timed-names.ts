import type { BusBit, NamedSignal } from './buses.js';
import type { Signal } from './module.js';
import type { Names, NameVisitor } from './names.js';
import { cycleOf, NONE, phaseOf, type Timeline, timedName } from './timeline.js';

/** The names of an unrolled netlist: those of its base, each with a cycle. */
export class TimedNames implements Names {
  constructor(
    readonly base: Names,
    readonly time: Timeline,
  ) {}

  visit(visitor: NameVisitor): void {
    const { frames } = this.time;
    this.base.visit((name, signal, scope) => {
      for (let cycle = 0; cycle < frames.length; cycle++) visitor(timedName(name, cycle), frames[cycle][signal], scope);
    });
  }

  all(): NamedSignal[] {
    const all: NamedSignal[] = [];
    this.visit((name, signal) => all.push({ name, signal }));
    return all;
  }

  find(path: string): Signal | undefined {
    const { name, cycle } = this.#split(path) ?? {};
    const signal = name === undefined ? undefined : this.base.find(name);
    if (signal !== undefined) return this.time.frames[cycle as number][signal];
    const numbered = Number(/#(\d+)$/.exec(path)?.[1]);
    return numbered < this.time.baseSignals.length && this.address(numbered) === path ? numbered : undefined;
  }

  findBus(path: string): BusBit[] | undefined {
    const parts = this.#split(path);
    if (!parts) return undefined;
    const { name, cycle } = parts;
    return this.base.findBus(name)?.map((bit) => inCycle(bit, cycle, this.time));
  }

  given(signal: Signal): string | undefined {
    const name = this.#isPassing(signal) ? undefined : this.base.given(this.time.baseSignals[signal]);
    return name === undefined ? undefined : this.#timed(name, signal);
  }

  /** A passing value says its phase too: `q@3.rise`. */
  name(signal: Signal): string {
    const base = this.time.baseSignals[signal];
    const name = this.#timed(base === NONE ? 'clock' : this.base.name(base), signal);
    return this.#isPassing(signal) ? `${name}.${phaseOf(this.time.signalMoments[signal])}` : name;
  }

  address(signal: Signal): string {
    if (this.#isPassing(signal)) return `${this.name(signal)}#${signal}`;
    return this.#timed(this.base.address(this.time.baseSignals[signal]), signal);
  }

  #isPassing(signal: Signal): boolean {
    return phaseOf(this.time.signalMoments[signal]) !== 'cycle';
  }

  #timed(name: string, signal: Signal): string {
    return timedName(name, cycleOf(this.time.signalMoments[signal]));
  }

  #split(path: string): { name: string; cycle: number } | undefined {
    const match = /@(\d+)$/.exec(path);
    const cycle = Number(match?.[1]);
    return match && cycle < this.time.cycles ? { name: path.slice(0, match.index), cycle } : undefined;
  }
}

/** A named signal of the base, as it is in one cycle. */
export function inCycle<T extends NamedSignal>(named: T, cycle: number, { frames }: Timeline): T {
  return { ...named, name: timedName(named.name, cycle), signal: frames[cycle][named.signal] };
}
