// Automatic test pattern generation for single stuck-at faults, in three phases.
//
// 1. Random patterns rank the faults by how easy they are to detect (random-patterns.ts).
// 2. Each fault that is still open, hardest first, starts a pattern. A quick path-sensitising search is tried first
//    (sensitiser.ts), and then the SAT solver, which finds a test or proves that there is none (prover.ts). Tests for other
//    faults are added to the same pattern (dynamic compaction), and fault simulation drops every fault that it detects.
// 3. Static compaction removes patterns (compaction.ts).
//
// A fault is `detected` only by simulating a pattern of the set, and has no test only by the solver's refutation.
// Budgets count work and never time, and the random numbers are seeded, so every run gives the same patterns.

import { hasBit } from '../../../base/bits.js';
import { type Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { counted, figure } from '../../../base/words.js';
import { collapse, type FaultClasses } from '../faults/fault-list.js';
import { type Pattern, type Vector, vectorsOf } from '../patterns/pattern.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { Compaction } from './compaction.js';
import { PatternBuilder } from './pattern-builder.js';
import { FaultProver, type NoTest } from './prover.js';
import { RandomPatternPhase } from './random-patterns.js';

export type FaultStatus = 'detected' | NoTest | 'undecided';

/** Patterns for a circuit, and what is known of each class of its faults. */
export interface Coverage extends FaultClasses {
  readonly circuit: ScanCircuit;
  readonly status: 'ok' | 'timeout';
  readonly vectors: readonly Vector[];
  /** One for each of the `targets`. */
  readonly statuses: readonly FaultStatus[];
}

/** A test for every stuck-at fault, or the verdict that it has none. */
export async function generateTests(circuit: ScanCircuit, deadline: Deadline): Promise<Coverage> {
  const classes = deadline.prepare(() => collapse(circuit.graph, circuit.faults));
  const faults = classes.targets;
  const builder = deadline.prepare(() => new PatternBuilder(circuit.graph, faults, circuit.clashes));
  const random = new RandomPatternPhase(builder.simulator, faults);
  const statuses = new Array<FaultStatus>(faults.length).fill('undecided');
  const thatAre = (verdict: FaultStatus): number[] => [...faults.keys()].filter((fault) => statuses[fault] === verdict);
  const patterns: Pattern[] = [];
  try {
    await random.run(deadline);
    await cover(builder, random, statuses, patterns, deadline);
    await new Compaction(builder, patterns, thatAre('detected'), random.ease, deadline).run();
    return { ...classes, circuit, status: 'ok', statuses, vectors: vectorsOf(circuit, patterns) };
  } catch (error) {
    rethrowUnlessTimeout(error);
    const rest = thatAre('undecided').filter((fault) => random.detects(fault));
    for (const fault of rest) statuses[fault] = 'detected';
    const vectors = vectorsOf(circuit, [...patterns, ...random.testsFor(rest)]);
    return { ...classes, circuit, status: 'timeout', statuses, vectors };
  }
}

/** Decides every fault, the hardest first, since patterns for hard faults detect most easy ones too. */
async function cover(
  builder: PatternBuilder,
  random: RandomPatternPhase,
  statuses: FaultStatus[],
  patterns: Pattern[],
  deadline: Deadline,
): Promise<void> {
  const { graph, faults, simulator } = builder;
  const { ease } = random;
  const prover = new FaultProver(graph, deadline);
  const order = [...faults.keys()].sort((a, b) => ease[a] - ease[b]);
  let left = order;
  const status = (): string => {
    const open = left.filter((fault) => statuses[fault] === 'undecided').length;
    return `${counted(patterns.length, 'pattern')}, ${figure(open)} of ${counted(faults.length, 'collapsed fault')} to go`;
  };

  // What the solver finds hard waits for the second round, so that a time limit is not spent on one fault.
  for (const persists of [false, true]) {
    for (const fault of order) {
      if (statuses[fault] !== 'undecided') continue;
      await deadline.yieldAndCheck(status);
      if (!builder.start(fault)) {
        const test = random.detects(fault)
          ? random.testsFor([fault])[0]
          : await prover.decide(faults[fault], persists, status);
        if (typeof test === 'string') statuses[fault] = test;
        if (!(test instanceof Uint8Array)) continue;
        builder.startFrom(test, [fault]);
      }
      left = left.filter((other) => statuses[other] === 'undecided');
      builder.extend(left);
      const { pattern, lane } = builder.finish(left, (other) => 1 / (ease[other] + 0.01));
      patterns.push(pattern);
      for (const other of left) if (hasBit(simulator.detects(faults[other]), lane)) statuses[other] = 'detected';
      if (statuses[fault] === 'undecided') throw new Error('a pattern does not detect the fault that it was made for');
    }
  }
}

export function faultsThatAre(verdict: FaultStatus, { classOf, statuses }: Coverage): number[] {
  const faults: number[] = [];
  for (let fault = 0; fault < classOf.length; fault++) if (statuses[classOf[fault]] === verdict) faults.push(fault);
  return faults;
}
