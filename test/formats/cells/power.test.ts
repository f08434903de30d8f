import { describe, expect, test } from 'vitest';
import { assumedBy, netlistOf } from '../../support/circuits.js';
import { overTime } from '../../support/over-time.js';
import { simulate } from '../../support/simulate.js';
import { inputs, libertyOf, library, output } from './support.js';

const RAILS = `pg_pin (VDD) { pg_type : primary_power; } pg_pin (VSS) { pg_type : primary_ground; }
  pg_pin (AON) { pg_type : backup_power; }`;
const TOP = `module m(input c, d, vdd, aon, vss, output q);
  c u(.C(c), .D(d), .Q(q), .VDD(vdd), .AON(aon), .VSS(vss));
endmodule`;
const cell = (body: string) => libertyOf(`${RAILS} ${inputs('C, D')} ${body}`);
const ff = (more = '') => `ff (S, SN) { clocked_on : C; next_state : D; ${more} } ${output('Q', 'S')}`;
const table = (rows: string) =>
  `statetable ("C D", "N") { table : "${rows}"; } pin (Q) { direction : output; internal_node : N; }`;

const MODEL = `primitive store(q, c, d, p, g); output q; reg q; input c, d, p, g; table
  r 0 1 0 : ? : 0;  r 1 1 0 : ? : 1;  f ? 1 0 : ? : -;  ? * 1 0 : ? : -;  ? ? * ? : ? : x;  ? ? ? * : ? : x;
endtable endprimitive
\`celldefine
module c(input C, D, VDD, AON, VSS, output Q); store (Q, C, D, VDD, VSS); endmodule`;

/** The output as a 1 is stored, and the supplies then do what is given. */
const outputOf = async (text: string, supplies: Record<string, string>) =>
  (await overTime(TOP, text, { c: '01000', d: '11100', ...supplies }, '--logic', 'verilog')).q.slice(1);

describe.each([
  ['a flip-flop', cell(ff())],
  ['a latch', cell(`latch (S, SN) { enable : C; data_in : D; } ${output('Q', 'S')}`)],
  ["a state table's flip-flop", cell(table('R L/H : - : L/H, ~R - : - : N'))],
  ["a state table's latch", cell(table('H L/H : - : L/H, L - : - : N'))],
  ['a model with power pins', MODEL],
])('%s', (_, text) => {
  test('keeps its state while it has power', async () => expect(await outputOf(text, {})).toBe('1111'));

  test('loses it with its power or its ground', async () => {
    expect(await outputOf(text, { vdd: '11101' })).toBe('11xx');
    expect(await outputOf(text, { vss: '00010' })).toBe('11xx');
  });
});

test.each([
  ["by the group's own function", ff('power_down_function : "!AON + VSS";')],
  ['by the mark on the cell', `retention_cell : zero_pin; ${ff()}`],
])('a retention cell keeps its state on its backup supply, %s', async (_, body) => {
  expect(await outputOf(cell(body), { vdd: '11101' })).toBe('11x1');
  expect(await outputOf(cell(body), { aon: '11101' })).toBe('11xx');
});

test('a retention cell keeps its state only under its required condition, and the verdict says what it assumes', async () => {
  const body = (required: string) =>
    cell(`retention_cell : r; ${ff()}
      retention_condition () { power_down_function : "!VDD"; required_condition : "${required}"; }`);
  expect(await outputOf(body('!C'), { vdd: '11101' })).toBe('11x1');
  expect(await outputOf(body('C'), { vdd: '11101' })).toBe('11xx');
  const netlist = netlistOf(TOP, { file: 'm.v', libraries: [library('l', body('C'))], readsSupplies: true });
  expect(assumedBy(netlist)).toContain("every state of 'c' lasts for as long as its backup supply is on");
});

test.each([
  ['', 'x1'],
  ['related_power_pin : AON;', '1x'],
  ['related_power_pin : AON; power_down_function : "!VDD + !AON";', 'xx'],
])('an output with %j is x while its supply is off', (more, expected) => {
  const libraries = [library('l', cell(output('Q', 'D', more)))];
  const netlist = netlistOf(TOP, { file: 'm.v', logic: 'verilog', libraries, readsSupplies: true });
  const without = (supply: string) => simulate(netlist, { d: '1', vdd: '1', aon: '1', vss: '0', [supply]: '0' })('q');
  expect(without('vdd') + without('aon')).toBe(expected);
});

test('a power switch is a named assumption', () => {
  const text = cell(`pg_pin (V) { pg_type : internal_power; switch_function : C; } ${output('Q', 'D')}`);
  expect(assumedBy(netlistOf(TOP, { file: 'm.v', libraries: [library('l', text)] }))).toContain(
    "the power switches in 'c' are on",
  );
});
