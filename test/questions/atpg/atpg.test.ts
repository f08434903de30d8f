import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { atpg, parseCircuit } from '../../../src/index.js';
import { Certainty } from '../../../src/questions/atpg/faults/certainty.js';
import { faultName } from '../../../src/questions/atpg/faults/fault-names.js';
import { FaultProver } from '../../../src/questions/atpg/generation/prover.js';
import { vectorsOf } from '../../../src/questions/atpg/patterns/vectors.js';
import { scanCircuitOf } from '../../../src/questions/atpg/scan-circuit.js';
import { netlistOf } from '../../support/circuits.js';
import { trials } from '../../support/trials.js';
import {
  benchText,
  cancellingGates,
  certainOutputs,
  columnsOf,
  detects,
  fateOf,
  faultsOf,
  hasTest,
  obeys,
  randomGates,
  verilogText,
} from './brute-force.js';

const fromBench = (gates) => parseCircuit(benchText(gates), { file: 'random.bench' });
const fromVerilog = (gates) => parseCircuit(verilogText(gates), { file: 'random.v', top: 'top', logic: 'verilog' });
const hasTristates = ({ gates }) => gates.some(({ type }) => ['bufif0', 'bufif1', 'bus'].includes(type));
const withUnknowns = fc.oneof(randomGates(true), cancellingGates());
const plainOrNot = fc
  .oneof(
    randomGates(false).map((gates) => ({ gates, circuit: fromBench(gates) })),
    {
      weight: 2,
      arbitrary: withUnknowns
        .filter((gates) => !hasTristates(gates))
        .map((gates) => ({ gates, circuit: fromVerilog(gates) })),
    },
  )
  .chain((drawn) => {
    const pin = fc.tuple(fc.constantFrom(...columnsOf(drawn.gates)), fc.constantFrom('0', '1'));
    return fc.array(pin, { maxLength: 2 }).map((pins) => ({ ...drawn, held: Object.fromEntries(pins) }));
  });

test('every fault has the verdict that brute force gives it, and the patterns detect those that can be', async () => {
  const property = fc.asyncProperty(plainOrNot, async ({ gates, circuit, held }) => {
    const answer = await atpg(circuit, { inputs: held });
    const faults = faultsOf(gates);
    const statuses = faults.map((fault) => fateOf(gates, fault, held));
    const having = (verdict) => faults.filter((_, i) => statuses[i] === verdict).sort();
    expect(answer.faults).toBe(faults.length);
    expect(answer.redundant.sort()).toEqual(having('redundant'));
    expect(answer.untestable.sort()).toEqual(having('untestable'));
    const found = faults.filter((fault) => answer.patterns.some((pattern) => detects(gates, pattern.in, fault)));
    expect(found.sort()).toEqual(having('detected'));
    expect(answer.detected).toBe(found.length);
    expect(answer.patterns.filter((pattern) => !obeys(gates, pattern.in, held))).toEqual([]);
    expect(await atpg(circuit, { grade: answer })).toMatchObject({
      detected: found.length,
      mismatches: [],
      unconfirmed: [],
    });
    for (const pattern of answer.patterns) expect(pattern.out).toBe(certainOutputs(gates, pattern.in));
  });
  await fc.assert(property, { numRuns: trials(50) });
});

test('with tri-state drivers, the patterns detect just what some pattern detects, whatever a floating net reads as', async () => {
  const property = fc.asyncProperty(withUnknowns.filter(hasTristates), async (gates) => {
    const answer = await atpg(fromVerilog(gates));
    expect(answer.faults).toBe(faultsOf(gates).length);
    const testable = faultsOf(gates).filter((fault) => hasTest(gates, fault));
    expect(answer.detected).toBe(testable.length);
    for (const fault of testable)
      expect(answer.patterns.some((pattern) => detects(gates, pattern.in, fault))).toBe(true);
    for (const pattern of answer.patterns) expect(pattern.out).toBe(certainOutputs(gates, pattern.in));
  });
  await fc.assert(property, { numRuns: trials(30) });
});

test('the solver alone gives each fault the same verdict', async () => {
  const circuits = fc.boolean().chain((hasUnknowns) =>
    fc.tuple(
      fc.constant(hasUnknowns),
      (hasUnknowns ? withUnknowns : randomGates(false)).filter((gates) => !hasTristates(gates)),
    ),
  );
  const property = fc.asyncProperty(circuits, async ([hasUnknowns, gates]) => {
    const circuit = scanCircuitOf(
      hasUnknowns
        ? netlistOf(verilogText(gates), { file: 'a.v', top: 'top' })
        : netlistOf(benchText(gates), { file: 'a.bench' }),
    );
    const prover = new FaultProver(circuit.graph, await Certainty.of(circuit.graph), new Deadline());
    for (const [index, fault] of circuit.faults.entries()) {
      const [name, { verdict, test }] = [faultName(circuit, index), await prover.decide({ fault, persists: true })];
      expect(verdict, name).toBe(fateOf(gates, name));
      if (test) expect(detects(gates, vectorsOf(circuit, [test])[0].in, name), name).toBe(true);
    }
  });
  await fc.assert(property, { numRuns: trials(20) });
});

test('grading finds the first pattern that detects each fault, whatever the open inputs are', async () => {
  const rows = fc.array(fc.string({ unit: fc.constantFrom(...'0101x'), minLength: 13, maxLength: 13 }), {
    maxLength: 40,
    size: 'max',
  });
  const property = fc.asyncProperty(plainOrNot, rows, async ({ gates, circuit, held }, wide) => {
    const columns = columnsOf(gates);
    const spelled = (row, heldAs) => columns.map((name, i) => (name in held ? heldAs(name) : row[i])).join('');
    const patterns = wide.map((row) => ({ in: spelled(row, () => 'x') }));
    const answer = await atpg(circuit, { grade: { patterns }, inputs: held });
    for (const fault of faultsOf(gates)) {
      const first = wide.findIndex((row) =>
        detects(
          gates,
          spelled(row, (name) => held[name]),
          fault,
        ),
      );
      expect(first < 0 ? answer.undetected : answer.patterns[first].detects).toContain(fault);
    }
    expect(answer.patterns.flatMap(({ detects }) => detects)).toHaveLength(answer.detected);
  });
  await fc.assert(property, { numRuns: trials(30) });
});

test('one fault gets a test with a path of d and dn, or a reason', async () => {
  const property = fc.asyncProperty(plainOrNot, fc.nat(), async ({ gates, circuit, held }, pick) => {
    const fault = faultsOf(gates)[pick % faultsOf(gates).length];
    const answer = await atpg(circuit, { fault, inputs: held });
    expect(answer.verdict).toBe(fateOf(gates, fault, held));
    for (const other of answer.equivalent) expect(fateOf(gates, other, held)).toBe(answer.verdict);
    if (answer.verdict === 'untestable')
      expect([...answer.unknowns, ...answer.unseen, ...(answer.heldPins ?? [])]).not.toEqual([]);
    if (answer.verdict !== 'detected') return;
    expect(detects(gates, answer.patterns[0].in, fault)).toBe(true);
    expect(obeys(gates, answer.patterns[0].in, held)).toBe(true);
    expect(answer.path[0]).toMatchObject({ signal: fault, value: fault.endsWith('0') ? 'd' : 'dn' });
    for (const { value } of answer.path) expect(['d', 'dn']).toContain(value);
    const good = answer.patterns[0].out[answer.outputs.indexOf(answer.output)];
    expect(answer.path.at(-1).value).toBe(good === '1' ? 'd' : 'dn');
  });
  await fc.assert(property, { numRuns: trials(50) });
});
