import { NONE } from '../../base/lists.js';
import type { BusBit } from '../buses.js';
import type { NamedSignal, Signal } from '../module.js';
import { libraryCellOf } from '../origin.js';
import { cycleOf, phaseOf, type Timeline, timedName, type Unrolled } from '../timeline.js';
import type { Names, NameVisitor } from './names.js';

/** The names of an unrolled netlist: those of its base, each with a cycle. */
export class TimedNames implements Names {
  readonly time: Timeline;
  #helpers: Map<Signal, number> | undefined;

  constructor(
    readonly netlist: Unrolled,
    readonly base: Names,
  ) {
    this.time = netlist.time;
  }

  /** Library cells' own names would outnumber the rest in every cycle, so they are only found. */
  visit(visitor: NameVisitor): void {
    const { frames } = this.time;
    this.base.visit((name, signal, scope) => {
      if (libraryCellOf(scope)) return;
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
    return base === NONE ? this.#helperName(signal) : this.#timed(this.base.name(base), signal);
  }

  address(signal: Signal): string {
    if (this.#isPassing(signal)) return `${this.name(signal)}#${signal}`;
    return this.#timed(this.base.address(this.time.baseSignals[signal]), signal);
  }

  /** A signal that is no value of the base's is a constant, or says whether a register's clock has an edge. */
  #helperName(signal: Signal): string {
    const { cells, pins, base } = this.netlist;
    if (!this.#helpers) {
      this.#helpers = new Map();
      for (let cell = cells.count - 1; cell >= 0; cell--)
        if (this.time.baseSignals[pins.last(cell)] === NONE) this.#helpers.set(pins.last(cell), cell);
    }
    const cell = this.#helpers.get(signal) as number;
    const clock = base.registers[this.time.cellRegisters[cell]]?.clock;
    if (!clock) return `'${cells.relation(cell).name}'`;
    return this.#timed(`${clock.isActiveHigh ? 'pos' : 'neg'}edge(${this.base.name(clock.signal)})`, signal);
  }

  #isPassing(signal: Signal): boolean {
    return phaseOf(this.time.signalMoments[signal]) !== 'cycle';
  }

  #timed(name: string, signal: Signal): string {
    const moment = this.time.signalMoments[signal];
    return timedName(name, cycleOf(moment)) + (this.#isPassing(signal) ? `.${phaseOf(moment)}` : '');
  }

  #split(path: string): { name: string; cycle: number } | undefined {
    const match = /@(\d+)$/.exec(path);
    const cycle = Number(match?.[1]);
    return match && cycle < this.time.cycles ? { name: path.slice(0, match.index), cycle } : undefined;
  }
}

/** A named signal of the base, as it is in one cycle. */
export function inCycle<T extends NamedSignal>(named: T, cycle: number, { frames }: Timeline): T {
  const { name, signal } = named;
  return { ...named, name: timedName(name, cycle), signal: frames[cycle][signal], timed: { name, cycle } };
}

/** `q` for `q@3`. */
export function untimedName({ name, timed }: NamedSignal): string {
  return timed?.name ?? name;
}
