import type { Deadline } from '../../base/deadline.js';
import { collapse, type FaultClasses } from './faults/collapse.js';
import { type FaultStatus, generate } from './generation/generate.js';
import { type Vector, vectorsOf } from './patterns/vectors.js';
import type { ScanCircuit } from './scan-circuit.js';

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
  const classes = collapse(circuit.graph, circuit.faults);
  const { status, patterns, fates } = await generate(circuit, classes.targets, deadline);
  return { ...classes, circuit, status, fates, vectors: vectorsOf(circuit, patterns) };
}

export function faultsThatAre(fate: FaultStatus, { classOf, fates }: Coverage): number[] {
  const faults: number[] = [];
  for (let fault = 0; fault < classOf.length; fault++) if (fates[classOf[fault]] === fate) faults.push(fault);
  return faults;
}
