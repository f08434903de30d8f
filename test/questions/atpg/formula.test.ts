import fc from 'fast-check';
import { expect, test } from 'vitest';
import { INPUT } from '../../../src/questions/atpg/faults/and-graph.js';
import { FaultSimulator } from '../../../src/questions/atpg/faults/fault-simulator.js';
import { GraphBuilder } from '../../../src/questions/atpg/faults/graph-builder.js';
import { formulaOf } from '../../../src/questions/atpg/faults/lowering.js';

function expectExact(table: number[], rows: string[]) {
  const builder = new GraphBuilder();
  const variables = Array.from({ length: Math.log2(table.length) }, () => builder.node(INPUT));
  const result = formulaOf(Uint8Array.from(table))(builder, variables);
  const { graph, literal } = builder.finish();
  const simulator = new FaultSimulator(graph);
  for (const row of rows) {
    for (const [i, variable] of variables.entries())
      for (const value of [0, 1]) simulator.set(literal(variable) ^ value ^ 1, Number(row[i] === `${value}`));
    simulator.run();
    const completions = table.filter((_, index) => variables.every((_, i) => row[i] !== `${~(index >> i) & 1}`));
    const known = [0, 1].map((value) => simulator.good[literal(result) ^ value ^ 1] & 1);
    expect(known).toEqual([0, 1].map((value) => Number(completions.every((bit) => bit === value))));
  }
}

const rows = fc.array(fc.string({ unit: fc.constantFrom(...'0101x'), minLength: 11, maxLength: 11 }), {
  minLength: 20,
});

test("a table's formula is unknown only where two completions differ", () => {
  const tables = fc.nat(5).chain((count) => fc.array(fc.nat(1), { minLength: 2 ** count, maxLength: 2 ** count }));
  fc.assert(fc.property(tables, rows, expectExact));
});

test('so is that of a parity, and of a table too wide to list the implicants of', () => {
  const tableOf = (count, bit) => Array.from({ length: 2 ** count }, (_, index) => bit(index));
  expectExact(
    tableOf(10, (index) => index.toString(2).split('1').length % 2),
    fc.sample(rows, 1)[0],
  );
  expectExact(
    tableOf(11, (index) => (index >> (index >> 8)) & 1),
    fc.sample(rows, 3).flat(),
  );
});
