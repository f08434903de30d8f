import { instancePath } from '../../netlist/netlist.js';
import type { Body } from '../../render/answer.js';
import { domainsOf, lineOf, stepAnswer } from '../../render/json.js';
import { termOf } from '../../render/steps.js';
import type { AtpgAnswer, FaultAnswer, GradeAnswer } from './api.js';
import { byInstance, faultPath, firstDetections, gatesUsed, leftOutOf, namesOfFaults, needsUsed } from './facts.js';
import { type Coverage, type FaultStatus, faultsThatAre } from './generation/generate.js';
import type { Grading, Mismatch } from './grade.js';
import type { FaultReport } from './one-fault/one-fault.js';
import type { ScanCircuit } from './scan-circuit.js';

export function atpgAnswer(coverage: Coverage): Body<AtpgAnswer> {
  const { circuit, status, vectors, targets } = coverage;
  const named = (verdict: FaultStatus): string[] => namesOfFaults(coverage, faultsThatAre(verdict, coverage));
  const untestable = classesThatAre('untestable', coverage);
  return {
    circuit: circuit.pinLevel.original.top.name,
    status,
    faults: circuit.faults.length,
    detected: faultsThatAre('detected', coverage).length,
    redundant: named('redundant'),
    untestable: named('untestable'),
    undecided: named('undecided'),
    collapsed: {
      faults: targets.length,
      detected: classesThatAre('detected', coverage),
      redundant: classesThatAre('redundant', coverage),
      ...(untestable > 0 && { untestable }),
    },
    leftOut: leftOutOf(circuit),
    ...frameOf(circuit),
    patterns: [...vectors],
  };
}

export function gradeAnswer(grading: Grading): Body<GradeAnswer> {
  const { circuit, status, vectors, targets, mismatches, unconfirmed } = grading;
  const located = ({ at, ...mismatch }: Mismatch) => ({ ...mismatch, ...lineOf(at) });
  const undetected = faultsThatAre('undecided', grading);
  const detections = firstDetections(grading);
  return {
    circuit: circuit.pinLevel.original.top.name,
    status,
    faults: circuit.faults.length,
    detected: circuit.faults.length - undetected.length,
    undetected: namesOfFaults(grading, undetected),
    undetectedByInstance: Object.fromEntries(
      byInstance(circuit, undetected).map(([scope, faults]) => [instancePath(scope), namesOfFaults(grading, faults)]),
    ),
    collapsed: { faults: targets.length, detected: classesThatAre('detected', grading) },
    mismatches: mismatches.map(located),
    unconfirmed: unconfirmed.map(located),
    leftOut: leftOutOf(circuit),
    ...frameOf(circuit),
    patterns: vectors.map((vector, i) => ({ ...vector, detects: namesOfFaults(grading, detections[i]) })),
  };
}

export function faultAnswer(report: FaultReport): Body<FaultAnswer> {
  const { circuit, status, name, verdict, equivalents } = report;
  return {
    circuit: circuit.pinLevel.original.top.name,
    status,
    fault: name,
    verdict,
    equivalent: equivalents,
    ...groundsOf(report),
    ...frameOf(circuit),
    patterns: report.verdict === 'detected' ? [report.vector] : [],
  };
}

function groundsOf(report: FaultReport): Partial<FaultAnswer> {
  if (report.verdict === 'untestable') {
    const { unknowns, unseen, heldPins } = report;
    return { unknowns, unseen, ...(heldPins.length > 0 && { heldPins }) };
  }
  if (report.verdict === 'detected') {
    const path = faultPath(report).map(({ signal, value, author: { by, instance, at } }) => ({
      signal,
      value,
      by,
      ...(instance && { instance }),
      ...lineOf(at),
    }));
    return { path, output: report.output };
  }
  if (report.verdict === 'undecided' || report.reason === 'unobserved' || report.reason === 'solver') return {};
  const { netlist } = report.derivation.model;
  const needs = domainsOf(needsUsed(report).map((need) => termOf(need, netlist)));
  if (report.reason === 'gates') return { needs, gates: gatesUsed(report).map(({ name }) => name) };
  return { needs, steps: report.chain.steps.map((step) => stepAnswer(step, netlist)) };
}

function classesThatAre(verdict: FaultStatus, { statuses }: Coverage): number {
  return statuses.filter((other) => other === verdict).length;
}

function frameOf({ inputs, outputs, held }: ScanCircuit): Pick<AtpgAnswer, 'held' | 'inputs' | 'outputs'> {
  return {
    ...(held.length > 0 && { held: Object.fromEntries(held.map(({ name, value }) => [name, value])) }),
    inputs: inputs.map(({ name }) => name),
    outputs: outputs.map(({ name }) => name),
  };
}
