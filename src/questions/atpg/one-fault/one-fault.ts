import { type Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { collapse } from '../faults/collapse.js';
import { faultName } from '../faults/fault-names.js';
import { PatternBuilder } from '../generation/pattern-builder.js';
import { FaultProver } from '../generation/prover.js';
import { OPEN } from '../patterns/pattern.js';
import type { ScanCircuit } from '../scan-circuit.js';
import type { Stuck } from './faulty-circuit.js';
import { type Obstacles, obstaclesTo } from './obstacles.js';
import { type Redundancy, whyRedundant } from './redundancy.js';
import { type ShownTest, showTest } from './shown-test.js';

export type FaultVerdict =
  | ({ readonly fate: 'detected' } & ShownTest)
  | ({ readonly fate: 'redundant' } & Redundancy)
  | ({ readonly fate: 'untestable' } & Obstacles)
  | { readonly fate: 'undecided' };

export type FaultReport = FaultVerdict & {
  readonly circuit: ScanCircuit;
  readonly status: 'ok' | 'timeout';
  readonly name: string;
  /** The other faults of its class. */
  readonly equivalents: readonly string[];
};

/** One fault's test, with as many inputs open as may be; or why it has none. */
export async function testFault(circuit: ScanCircuit, fault: number, deadline: Deadline): Promise<FaultReport> {
  const { classOf } = collapse(circuit.graph, circuit.faults);
  const others = [...classOf.keys()].filter((other) => other !== fault && classOf[other] === classOf[fault]);
  const name = faultName(circuit, fault);
  const about = { circuit, name, equivalents: others.map((other) => faultName(circuit, other)) };
  try {
    const finding = await decide(
      circuit,
      fault,
      { name, signal: circuit.lines[fault >> 1].signal, value: fault & 1 },
      deadline,
    );
    const isCutShort = finding.fate === 'redundant' && finding.isCutShort;
    return { ...about, ...finding, status: isCutShort ? 'timeout' : 'ok' };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { ...about, fate: 'undecided', status: 'timeout' };
  }
}

async function decide(circuit: ScanCircuit, fault: number, stuck: Stuck, deadline: Deadline): Promise<FaultVerdict> {
  const { graph, faults } = circuit;
  const composer = new PatternBuilder(graph, faults, circuit.clashes);
  if (!composer.start(fault)) {
    const test = await new FaultProver(graph, deadline).decide(
      faults[fault],
      true,
      () => `looking for a test of ${stuck.name}`,
    );
    if (test === 'redundant') return { fate: test, ...(await whyRedundant(circuit, stuck, deadline)) };
    if (test === 'untestable') return { fate: test, ...obstaclesTo(circuit, stuck) };
    if (test === undefined) return { fate: 'undecided' };
    composer.startFrom(test, [fault]);
  }
  composer.extend([]);
  return { fate: 'detected', ...showTest(circuit, faults[fault], stuck, composer.inputs(OPEN)) };
}
