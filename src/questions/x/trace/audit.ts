// The audit: a zero-delay replay of the dump, in which each dumped net is compared with what its driver gives.
//
// A dump has no delay annotations, so the delays are learnt here, from how long each net lags its driver. A net that
// differs from its driver for longer than any delay explains is a *contradiction*: the dump is of another netlist.
// Every driver reads the dump's values, not the replay's, so one wrong net does not make its readers wrong too.

import { remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import { X } from '../../../formats/dump/change-log.js';
import type { Value } from '../../../logic/domain.js';
import type { Gate } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';
import { controlsOf } from '../../../netlist/register.js';
import { playChanges } from '../../../simulation/dump/binding.js';
import { COMPARE, COMPUTE, type EventSimulator, IGNORE } from '../../../simulation/dump/event-simulator.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import { areOpposite, isXOrZ } from '../../../simulation/four-values.js';
import { type Doubts, hasUnknownControl, OptimismWatch } from './optimism.js';

/** A known value in the dump that is not the one that the signal's driver gives. */
export interface Contradiction {
  readonly signal: Signal;
  readonly time: number;
  readonly dumped: Value;
}

export interface Audit extends Doubts {
  readonly delays: Delays;
  /** Each signal's first contradiction, in order of time. */
  readonly contradictions: readonly Contradiction[];
  /** The middle of a long dump is not compared. */
  readonly skipped?: readonly [number, number];
}

/** Driver evaluations to spend on the start of a dump. The rest is skipped, but for its last page or two. */
const MAX_WORK = 2_000_000;

export function auditDump(history: DumpHistory, end: number, deadline: Deadline): Audit {
  const { dump } = history;
  const auditor = new Auditor(history, deadline);
  const stop = auditor.run(dump.start, end, MAX_WORK);
  const lastPage = dump.log.page(Math.max(0, dump.log.pageAt(end) - 1)).changes.times[0];
  const resumption = Math.max(stop, lastPage, end - (stop - dump.start));
  if (stop < end) auditor.run(resumption, end, Infinity);
  const { delays, mismatches } = auditor;
  const contradictions = [...mismatches.values()]
    .flatMap((list) => list.find(({ length }) => length > delays.tolerance) ?? [])
    .sort((a, b) => a.time - b.time);
  const doubts = auditor.optimism.doubts(delays.tolerance, delays.hasSlowGates);
  return { delays, contradictions, ...doubts, ...(resumption > stop && { skipped: [stop, resumption] }) };
}

/** In place of the time of a change that was not seen. No delay is learnt from it, since it compares false with all. */
const UNDATED = Number.NaN;

class Auditor {
  readonly delays: Delays;
  readonly optimism: OptimismWatch;
  /** Each signal's mismatches that outlasted all its earlier ones. Only the end tells how long is too long. */
  readonly mismatches = new Map<Signal, (Contradiction & { length: number })[]>();
  readonly #roles: Uint8Array;
  readonly #open = new Map<Signal, Contradiction>();
  /** What each driver gave last, since when (or `UNDATED`), and when it was last evaluated. */
  readonly #given: Uint8Array;
  readonly #givenAt: Float64Array;
  readonly #askedAt: Float64Array;

  constructor(
    readonly history: DumpHistory,
    readonly deadline: Deadline,
  ) {
    const { graph, dumped } = history;
    this.delays = new Delays(history);
    this.optimism = new OptimismWatch(history);
    this.#roles = new Uint8Array(graph.size).map((_, signal) => (dumped.has(signal) ? COMPARE : COMPUTE));
    for (const { q, doubt, clock } of graph.netlist.registers)
      if (dumped.has(q) && (doubt || !clock)) this.#roles[q] = IGNORE;
    this.#given = new Uint8Array(graph.size);
    this.#givenAt = new Float64Array(graph.size);
    this.#askedAt = new Float64Array(graph.size);
  }

  /** Returns the time that was reached before the `work` was spent. */
  run(from: number, to: number, work: number): number {
    const { graph, dump, dumped } = this.history;
    const replay = this.history.replay(this.#roles, from);
    let reached = from;
    this.#given.fill(X);
    const step = (time: number): void => {
      replay.settle();
      this.optimism.watch(replay, time);
      this.#compare(replay, time, time === from && from > 0);
      replay.endStep();
      reached = time;
    };
    const listener = { set: replay.set.bind(replay), step };
    const heard = Array.from(graph.signals).filter((signal) => dumped.has(signal));
    const pauses = playChanges(dump, dumped, heard, [from, to], listener);
    let pause = pauses.next();
    for (; !pause.done && replay.work <= work; pause = pauses.next()) this.deadline.check(pause.value);
    if (pause.done) reached = to;
    for (const signal of this.#open.keys()) this.#close(signal, reached + (reached === to && dump.hasMore ? 1 : 0));
    this.optimism.pause(reached + 1);
    return reached;
  }

  /** `isMidway` marks the first step of a replay that begins after time 0, when a register may be about to change. */
  #compare(replay: EventSimulator, time: number, isMidway: boolean): void {
    const { history } = this;
    const { graph } = history;
    const { values, expected, changed, compared } = replay;
    const inputs = changed.view().filter((signal) => graph.isSource(signal));
    const hasNewInputs = inputs.length > 1 || inputs.some((input) => !history.clocks.includes(input));
    for (let i = 0; i < compared.length; i++) {
      const signal = compared.items[i];
      const isRace = this.#isRace(replay, signal, hasNewInputs);
      if (isRace) expected[signal] = X;
      // New data alone asks nothing of a flip-flop, and one that toggles has that whenever its own output changes.
      const register = graph.register(signal);
      if (register?.kind !== 'flip-flop' || controlsOf(register).some((pin) => replay.hasChanged(pin.signal)))
        this.#askedAt[signal] = time;
      if (this.#given[signal] === expected[signal]) continue;
      this.#given[signal] = expected[signal];
      // The dump need not follow an X that only says what may have happened, so no delay is learnt from that.
      const isDoubt = expected[signal] === X && (isRace || hasUnknownControl(register, replay));
      this.#givenAt[signal] = isMidway || isDoubt ? UNDATED : time;
      this.#review(replay, signal, time);
    }
    for (let i = 0; i < changed.length; i++) {
      const signal = changed.items[i];
      if (this.#roles[signal] !== COMPARE || graph.isSource(signal)) continue;
      if (!replay.isPowerUp) this.#learnDelay(replay, signal, time);
      // A register may be preset by a testbench, or set to X by a timing check. It then holds that value.
      if (!isMidway && graph.register(signal) && (isXOrZ(expected[signal]) || isXOrZ(values[signal]))) {
        this.#given[signal] = expected[signal] = values[signal];
        this.#givenAt[signal] = UNDATED;
      }
      this.#review(replay, signal, time);
    }
  }

  #learnDelay({ values, expected }: EventSimulator, signal: Signal, time: number): void {
    const followsDriver = values[signal] === expected[signal];
    const [givenAt, askedAt] = [this.#givenAt[signal], this.#askedAt[signal]];
    if (followsDriver && askedAt === givenAt) this.delays.add(signal, time - givenAt);
    else if (askedAt < time && (followsDriver || isXOrZ(values[signal])))
      this.delays.widenTolerance(time - (followsDriver ? givenAt : askedAt));
  }

  /** A race: data that changes with the edge is stored or not as the simulator pleases, unless that edge launched it. */
  #isRace(replay: EventSimulator, signal: Signal, hasNewInputs: boolean): boolean {
    const { registerOf, clockDepths, netlist } = this.history.graph;
    const index = registerOf[signal];
    if (index < 0) return false;
    const { kind, clock, d } = netlist.registers[index];
    if (!clock || !replay.hasChanged(clock.signal)) return false;
    if (clockDepths[index] > 0) return true;
    return replay.hasChanged(d) && (hasNewInputs || kind === 'latch');
  }

  #review({ values, expected }: EventSimulator, signal: Signal, time: number): void {
    const isWrong = areOpposite(values[signal], expected[signal]);
    if (this.#open.size > 0 && this.#open.has(signal)) {
      if (!isWrong) this.#close(signal, time);
    } else if (isWrong) this.#open.set(signal, { signal, time, dumped: values[signal] });
  }

  #close(signal: Signal, time: number): void {
    const mismatch = this.#open.get(signal) as Contradiction;
    const earlier = remember(this.mismatches, signal, () => []);
    const length = time - mismatch.time;
    if (length > (earlier.at(-1)?.length ?? 0)) earlier.push({ ...mismatch, length });
    this.#open.delete(signal);
  }
}

/** How long the simulation's cells take, as far as the dump shows. */
export class Delays {
  /** Whether any gate takes time, and not only the registers. */
  hasSlowGates = false;
  readonly #least: Float64Array;
  readonly #leastByKind = new Map<Gate | undefined, number>();
  #most = 0;

  constructor(readonly history: DumpHistory) {
    this.#least = new Float64Array(history.graph.size).fill(Infinity);
  }

  get isNone(): boolean {
    return this.#most === 0;
  }

  /** A net that differs from its driver for longer than this is not merely late. */
  get tolerance(): number {
    return Math.min(2 * this.#most, this.history.period - 1);
  }

  add(signal: Signal, delay: number): void {
    // No gates take a whole cycle, and a register that takes half of one is on the other edge.
    const { graph, period } = this.history;
    if (!(delay < (graph.register(signal) ? period / 2 : period))) return;
    if (delay > this.#most) this.#most = delay;
    if (delay >= this.#least[signal]) return;
    this.#least[signal] = delay;
    const kind = graph.gate(signal);
    this.#leastByKind.set(kind, Math.min(delay, this.#leastByKind.get(kind) ?? Infinity));
    this.hasSlowGates ||= delay > 0 && kind !== undefined;
  }

  /** For a lag that may be due to another input, which changed meanwhile. A long lag may be a wrong edge, and is ignored. */
  widenTolerance(delay: number): void {
    if (delay > this.#most && 4 * delay < this.history.period) this.#most = delay;
  }

  /** The least delay of a signal's driver. A driver that never switches is taken to be like the others of its kind. */
  of(signal: Signal): number {
    const { graph, dumped } = this.history;
    if (this.#least[signal] < Infinity) return this.#least[signal];
    if (!dumped.has(signal)) return 0;
    // The buffer between a cell's state and its pin is on the same bit, and has no delay of its own.
    const isPin = graph.gate(signal)?.inputCount === 1 && dumped.bits[graph.fanIn.last(signal)] === dumped.bits[signal];
    return isPin ? 0 : (this.#leastByKind.get(graph.gate(signal)) ?? 0);
  }
}
