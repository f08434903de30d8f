import { type Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { counted, figure } from '../../../base/words.js';
import type { StuckAt } from '../faults/and-graph.js';
import { collapse, type FaultClasses } from '../faults/collapse.js';
import type { Pattern } from '../patterns/pattern.js';
import { type Vector, vectorsOf } from '../patterns/vectors.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { Compaction } from './compaction.js';
import { PatternBuilder } from './pattern-builder.js';
import { FaultProver, type NoTest } from './prover.js';
import { RandomPatternPhase } from './random-patterns.js';

export type FaultStatus = 'detected' | NoTest | 'undecided';

interface TestSet {
  readonly status: 'ok' | 'timeout';
  readonly patterns: readonly Pattern[];
  /** One for each fault. */
  readonly fates: readonly FaultStatus[];
}

/** Few patterns that detect every fault that has a test. Work is counted, never timed, so every run makes the same. */
async function generate(
  { graph, clashes }: ScanCircuit,
  faults: readonly StuckAt[],
  deadline: Deadline,
): Promise<TestSet> {
  const composer = deadline.prepare(() => new PatternBuilder(graph, faults, clashes));
  const survey = new RandomPatternPhase(composer.simulator, faults);
  const fates = new Array<FaultStatus>(faults.length).fill('undecided');
  const patterns: Pattern[] = [];
  try {
    await survey.run(deadline);
    await cover(composer, survey, fates, patterns, deadline);
    const detected = [...faults.keys()].filter((fault) => fates[fault] === 'detected');
    await new Compaction(composer, patterns, detected, survey.ease, deadline).run();
    return { status: 'ok', patterns, fates };
  } catch (error) {
    rethrowUnlessTimeout(error);
    const rest = [...faults.keys()].filter((fault) => fates[fault] === 'undecided' && survey.detects(fault));
    for (const fault of rest) fates[fault] = 'detected';
    return { status: 'timeout', patterns: [...patterns, ...survey.testsFor(rest)], fates };
  }
}

/** Decides every fault, the hardest first, since patterns for those detect most of the others on the way. */
async function cover(
  composer: PatternBuilder,
  survey: RandomPatternPhase,
  fates: FaultStatus[],
  patterns: Pattern[],
  deadline: Deadline,
): Promise<void> {
  const { graph, faults, simulator } = composer;
  const { ease } = survey;
  const prover = new FaultProver(graph, deadline);
  const order = [...faults.keys()].sort((a, b) => ease[a] - ease[b]);
  let left = order;
  const status = (): string => {
    const open = left.filter((fault) => fates[fault] === 'undecided').length;
    return `${counted(patterns.length, 'pattern')}, ${figure(open)} of ${counted(faults.length, 'collapsed fault')} to go`;
  };

  // What the solver finds hard waits for the second round, so that a time limit is not spent on one fault.
  for (const persists of [false, true]) {
    for (const fault of order) {
      if (fates[fault] !== 'undecided') continue;
      await deadline.yieldAndCheck(status);
      if (!composer.start(fault)) {
        const test = survey.detects(fault)
          ? survey.testsFor([fault])[0]
          : await prover.decide(faults[fault], persists, status);
        if (typeof test === 'string') fates[fault] = test;
        if (!(test instanceof Uint8Array)) continue;
        composer.startFrom(test, [fault]);
      }
      left = left.filter((other) => fates[other] === 'undecided');
      composer.extend(left);
      const { pattern, lane } = composer.finish(left, (other) => 1 / (ease[other] + 0.01));
      patterns.push(pattern);
      for (const other of left) if ((simulator.detects(faults[other]) >>> lane) & 1) fates[other] = 'detected';
      if (fates[fault] === 'undecided') throw new Error('a pattern does not detect the fault that it was made for');
    }
  }
}

/** Patterns for a circuit, and what is known of each class of its faults. */
export interface Coverage extends FaultClasses {
  readonly circuit: ScanCircuit;
  readonly status: 'ok' | 'timeout';
  readonly vectors: readonly Vector[];
  /** One for each of the `targets`. */
  readonly fates: readonly FaultStatus[];
}

/** A test for every stuck-at fault, or the verdict that it has none. */
export async function generateTests(circuit: ScanCircuit, deadline: Deadline): Promise<Coverage> {
  const classes = deadline.prepare(() => collapse(circuit.graph, circuit.faults));
  const { status, patterns, fates } = await generate(circuit, classes.targets, deadline);
  return { ...classes, circuit, status, fates, vectors: vectorsOf(circuit, patterns) };
}

export function faultsThatAre(fate: FaultStatus, { classOf, fates }: Coverage): number[] {
  const faults: number[] = [];
  for (let fault = 0; fault < classOf.length; fault++) if (fates[classOf[fault]] === fate) faults.push(fault);
  return faults;
}
