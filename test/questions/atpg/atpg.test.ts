import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { atpg, parseCircuit } from '../../../src/index.js';
import { faultName } from '../../../src/questions/atpg/faults/fault-names.js';
import { FaultProver } from '../../../src/questions/atpg/generation/prover.js';
import { vectorsOf } from '../../../src/questions/atpg/patterns/vectors.js';
import { scanCircuitOf } from '../../../src/questions/atpg/scan-circuit.js';
import { netlistOf } from '../../support/circuits.js';
import { trials } from '../../support/trials.js';
import { benchText, detects, fateOf, faultsOf, randomGates, respond, verilogText } from './brute-force.js';

const fromBench = (gates) => parseCircuit(benchText(gates), { file: 'random.bench' });
const fromVerilog = (gates) => parseCircuit(verilogText(gates), { file: 'random.v', top: 'top', logic: 'verilog' });
const hasTristates = ({ gates }) => gates.some(({ type }) => ['bufif0', 'bufif1', 'bus'].includes(type));
const plainOrNot = fc.oneof(
  randomGates(false).map((gates) => ({ gates, circuit: fromBench(gates) })),
  randomGates(true)
    .filter((gates) => !hasTristates(gates))
    .map((gates) => ({ gates, circuit: fromVerilog(gates) })),
);

test('every fault has the verdict that brute force gives it, and the patterns detect those that can be', async () => {
  const property = fc.asyncProperty(plainOrNot, async ({ gates, circuit }) => {
    const answer = await atpg(circuit);
    const faults = faultsOf(gates);
    const statuses = faults.map((fault) => fateOf(gates, fault));
    const having = (verdict) => faults.filter((_, i) => statuses[i] === verdict).sort();
    expect(answer.faults).toBe(faults.length);
    expect(answer.redundant.sort()).toEqual(having('redundant'));
    expect(answer.untestable.sort()).toEqual(having('untestable'));
    const found = faults.filter((fault) => answer.patterns.some((pattern) => detects(gates, pattern.in, fault)));
    expect(found.sort()).toEqual(having('detected'));
    expect(answer.detected).toBe(found.length);
    for (const pattern of answer.patterns) expect(pattern.out).toBe(respond(gates, pattern.in).seen);
  });
  await fc.assert(property, { numRuns: trials(50) });
});

test('with tri-state drivers, the patterns detect just what some pattern detects in four-valued simulation', async () => {
  const property = fc.asyncProperty(randomGates(true).filter(hasTristates), async (gates) => {
    const answer = await atpg(fromVerilog(gates));
    expect(answer.faults).toBe(faultsOf(gates).length);
    const testable = faultsOf(gates).filter((fault) => fateOf(gates, fault) === 'detected');
    expect(answer.detected).toBe(testable.length);
    for (const fault of testable)
      expect(answer.patterns.some((pattern) => detects(gates, pattern.in, fault))).toBe(true);
    for (const pattern of answer.patterns) expect(pattern.out).toBe(respond(gates, pattern.in).seen);
  });
  await fc.assert(property, { numRuns: trials(30) });
});

test('the solver alone gives each fault the same verdict', async () => {
  const circuits = fc.boolean().chain((hasUnknowns) =>
    fc.tuple(
      fc.constant(hasUnknowns),
      randomGates(hasUnknowns).filter((gates) => !hasTristates(gates)),
    ),
  );
  const property = fc.asyncProperty(circuits, async ([hasUnknowns, gates]) => {
    const circuit = scanCircuitOf(
      hasUnknowns
        ? netlistOf(verilogText(gates), { file: 'a.v', top: 'top' })
        : netlistOf(benchText(gates), { file: 'a.bench' }),
    );
    const prover = new FaultProver(circuit.graph, new Deadline());
    for (const [index, fault] of circuit.faults.entries()) {
      const [name, test] = [faultName(circuit, index), await prover.decide(fault, true)];
      if (typeof test === 'string') expect(test, name).toBe(fateOf(gates, name));
      else expect(detects(gates, vectorsOf(circuit, [test])[0].in, name), name).toBe(true);
    }
  });
  await fc.assert(property, { numRuns: trials(20) });
});

test('grading finds the first pattern that detects each fault, whatever the open inputs are', async () => {
  const rows = fc.array(fc.string({ unit: fc.constantFrom(...'0101x'), minLength: 13, maxLength: 13 }), {
    maxLength: 40,
    size: 'max',
  });
  const property = fc.asyncProperty(plainOrNot, rows, async ({ gates, circuit }, wide) => {
    const width = gates.inputs.length + gates.gates.filter(({ type }) => type === 'dff').length;
    const patterns = wide.map((row) => ({ in: row.slice(0, width) }));
    const answer = await atpg(circuit, { grade: { patterns } });
    for (const fault of faultsOf(gates)) {
      const first = patterns.findIndex((pattern) => detects(gates, pattern.in, fault));
      expect(first < 0 ? answer.undetected : answer.patterns[first].detects).toContain(fault);
    }
    expect(answer.patterns.flatMap(({ detects }) => detects)).toHaveLength(answer.detected);
  });
  await fc.assert(property, { numRuns: trials(30) });
});

test('one fault gets a test with a path of d and dn, or a reason', async () => {
  const property = fc.asyncProperty(plainOrNot, fc.nat(), async ({ gates, circuit }, pick) => {
    const fault = faultsOf(gates)[pick % faultsOf(gates).length];
    const answer = await atpg(circuit, { fault });
    expect(answer.verdict).toBe(fateOf(gates, fault));
    for (const other of answer.equivalent) expect(fateOf(gates, other)).toBe(answer.verdict);
    if (answer.verdict === 'untestable') expect([...answer.unknowns, ...answer.unseen]).not.toEqual([]);
    if (answer.verdict !== 'detected') return;
    expect(detects(gates, answer.patterns[0].in, fault)).toBe(true);
    expect(answer.path[0]).toMatchObject({ signal: fault, value: fault.endsWith('0') ? 'd' : 'dn' });
    for (const { value } of answer.path) expect(['d', 'dn']).toContain(value);
    const good = answer.patterns[0].out[answer.outputs.indexOf(answer.output)];
    expect(answer.path.at(-1).value).toBe(good === '1' ? 'd' : 'dn');
  });
  await fc.assert(property, { numRuns: trials(50) });
});
