// Automatic test pattern generation for single stuck-at faults, in four phases.
//
// 1. Random patterns rank the faults by how easy they are to detect (random-patterns.ts).
// 2. Each fault that is still open, hardest first, starts a pattern. A quick path-sensitising search is tried first
//    (sensitiser.ts), also near the solver's latest tests, and then the SAT solver, which finds a test or proves that there
//    is none (prover.ts). Tests for other faults are added to the same pattern (dynamic compaction), and fault simulation
//    drops every fault that it detects.
// 3. Static compaction removes patterns (compaction.ts).
// 4. Those phases simulate in three values. The few tests in which unknowns cancel wait until now, and join the set
//    only for the faults that it still misses.
//
// A fault is `detected` only by simulating a pattern of the set, and has no test only by the solver's refutation.
// Budgets count work and never time, and the random numbers are seeded, so every run gives the same patterns.

import { hasBit } from '../../../base/bits.js';
import { type Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { counted, figure } from '../../../base/words.js';
import { Certainty } from '../faults/certainty.js';
import { Detections } from '../faults/detections.js';
import { collapse, type FaultClasses } from '../faults/fault-list.js';
import type { Pattern, Vector } from '../patterns/pattern.js';
import { vectorsOf } from '../patterns/vectors.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { Compaction } from './compaction.js';
import { PatternBuilder } from './pattern-builder.js';
import { FaultProver, type FaultRuling, type NoTest } from './prover.js';
import { RandomPatternPhase } from './random-patterns.js';

/** How many of the solver's latest patterns the quick search tries to stay near. */
const GUIDES = 4;
/** In a graph with fewer nodes the solver is cheap, and its tests make for fewer patterns. */
const GUIDED_FROM = 10_000;

export type FaultStatus = 'detected' | NoTest | 'undecided';

/** Patterns for a circuit, and what is known of each class of its faults. */
export interface Coverage extends FaultClasses {
  readonly circuit: ScanCircuit;
  readonly status: 'ok' | 'timeout';
  readonly vectors: readonly Vector[];
  /** One for each of the `targets`. */
  readonly statuses: readonly FaultStatus[];
  /** The untestable `targets` for which a test in which unknowns cancel is not ruled out. */
  readonly unproved: readonly number[];
}

/** A test for every stuck-at fault, or the verdict that it has none. */
export async function generateTests(circuit: ScanCircuit, deadline: Deadline): Promise<Coverage> {
  const classes = deadline.prepare(() => collapse(circuit.graph, circuit.faults));
  const builder = deadline.prepare(() => new PatternBuilder(circuit.graph, classes.targets, circuit.clashes));
  const certainty = await Certainty.of(circuit.graph);
  const generation = new Generation(builder, certainty, deadline);
  let status: Coverage['status'] = 'ok';
  try {
    await generation.run();
  } catch (error) {
    rethrowUnlessTimeout(error);
    status = 'timeout';
    generation.salvage();
  }
  const { statuses, patterns } = generation;
  const unproved = generation.unproved.filter((fault) => statuses[fault] === 'untestable');
  return { ...classes, circuit, status, statuses, unproved, vectors: vectorsOf(circuit, patterns, certainty) };
}

class Generation {
  readonly statuses: FaultStatus[];
  readonly patterns: Pattern[] = [];
  readonly unproved: number[] = [];
  readonly #random: RandomPatternPhase;
  /** The tests in which unknowns cancel, by their faults, until a pattern of the set detects those. */
  readonly #waiting = new Map<number, Pattern>();

  constructor(
    readonly builder: PatternBuilder,
    readonly certainty: Certainty | undefined,
    readonly deadline: Deadline,
  ) {
    this.statuses = new Array<FaultStatus>(builder.faults.length).fill('undecided');
    this.#random = new RandomPatternPhase(builder.simulator, builder.faults);
  }

  async run(): Promise<void> {
    const { builder, patterns, deadline } = this;
    await this.#random.run(deadline);
    await this.#cover();
    const detected = this.#thatAre('detected').filter((fault) => !this.#waiting.has(fault));
    await new Compaction(builder, patterns, detected, this.#random.ease, deadline).run();
    await this.#addCancelling();
  }

  /** After a timeout: adds the tests that are at hand. */
  salvage(): void {
    const rest = this.#thatAre('undecided').filter((fault) => this.#random.detects(fault));
    for (const fault of rest) this.statuses[fault] = 'detected';
    for (const test of [...this.#random.testsFor(rest), ...this.#waiting.values()]) this.patterns.push(test);
  }

  #thatAre(verdict: FaultStatus): number[] {
    return [...this.statuses.keys()].filter((fault) => this.statuses[fault] === verdict);
  }

  /** Decides every fault, the hardest first, since patterns for hard faults detect most easy ones too. */
  async #cover(): Promise<void> {
    const { builder, statuses, patterns, deadline } = this;
    const { graph, faults, simulator } = builder;
    const random = this.#random;
    const { ease } = random;
    const prover = new FaultProver(graph, this.certainty, deadline);
    const order = [...faults.keys()].sort((a, b) => ease[a] - ease[b]);
    let left = order;
    let guides: Pattern[] = [];
    const status = (): string => {
      const open = left.filter((fault) => statuses[fault] === 'undecided').length;
      return `${counted(patterns.length, 'pattern')}, ${figure(open)} of ${counted(faults.length, 'collapsed fault')} to go`;
    };

    // What the solver finds hard waits for the second round, so that a time limit is not spent on one fault.
    for (const persists of [false, true]) {
      for (const fault of order) {
        if (statuses[fault] !== 'undecided') continue;
        await deadline.yieldAndCheck(status);
        const isHard = !random.detects(fault);
        const isStarted = builder.start(fault) || (isHard && guides.some((guide) => builder.startNear(guide, fault)));
        if (!isStarted) {
          const test = isHard
            ? this.#note(fault, await prover.decide({ fault: faults[fault], persists, status }))
            : random.testsFor([fault])[0];
          if (!test) continue;
          builder.startFrom(test, [fault]);
        }
        left = left.filter((other) => statuses[other] === 'undecided');
        builder.extend(left);
        const { pattern, lane } = builder.finish(left, (other) => 1 / (ease[other] + 0.01));
        patterns.push(pattern);
        if (isHard && !isStarted && graph.kinds.length >= GUIDED_FROM) guides = [pattern, ...guides].slice(0, GUIDES);
        for (const other of left) if (hasBit(simulator.detects(faults[other]), lane)) statuses[other] = 'detected';
        if (statuses[fault] === 'undecided')
          throw new Error('a pattern does not detect the fault that it was made for');
      }
    }
  }

  /** Returns the test, if a pattern is to be made of it now. */
  #note(fault: number, ruling: FaultRuling): Pattern | undefined {
    if (ruling.verdict === 'detected' && !ruling.cancels) return ruling.test;
    this.statuses[fault] = ruling.verdict;
    if (ruling.verdict === 'untestable' && ruling.isUnproved) this.unproved.push(fault);
    if (ruling.verdict !== 'detected') return undefined;
    this.builder.startWith(ruling.test);
    this.builder.extend([]);
    this.#waiting.set(fault, this.builder.finish([], () => 0).pattern);
    return undefined;
  }

  async #addCancelling(): Promise<void> {
    const { builder, patterns, statuses, certainty, deadline } = this;
    const waiting = this.#waiting;
    let open = [...waiting.keys(), ...this.unproved];
    for (let added = [...patterns]; open.length > 0; ) {
      const faults = open.map((fault) => builder.faults[fault]);
      const firsts = await new Detections(builder.graph, faults, added, certainty).find(deadline);
      for (const [i, fault] of open.entries()) {
        if (firsts[i] === NONE) continue;
        statuses[fault] = 'detected';
        waiting.delete(fault);
      }
      open = open.filter((_, i) => firsts[i] === NONE);
      const test = waiting.get(open[0]);
      if (!test) return;
      if (test === added[0]) throw new Error('a pattern does not detect the fault that it was made for');
      patterns.push(test);
      added = [test];
    }
  }
}

export function faultsThatAre(verdict: FaultStatus, { classOf, statuses }: Coverage): number[] {
  const faults: number[] = [];
  for (let fault = 0; fault < classOf.length; fault++) if (statuses[classOf[fault]] === verdict) faults.push(fault);
  return faults;
}
