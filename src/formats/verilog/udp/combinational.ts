import { remember } from '../../../base/caches.js';
import { Gate } from '../../../logic/gate.js';
import { meaningOf, readAs } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { BuildContext } from '../../linking/definition.js';
import { addCover, type Gates } from '../../linking/gates.js';
import { isLikeVerilog, readsAsGate, udpOutputGate } from '../expressions/four-values.js';
import type { ModuleSyntax } from '../syntax.js';
import { badPorts, readUdpRows, type UdpLevel, type UdpRow } from './table.js';

/** The standard asks for 10 of every tool, and libraries have multiplexers with 11. */
const MAX_INPUTS = 16;
const MAX_TABULATED_ROWS = 2 ** 20;
const LEVELS: readonly UdpLevel[] = ['0', '1', 'x'];

/** Gives a combinational user-defined primitive its function. Its ports are declared already. */
export function addUdpFunction(table: ModuleSyntax['table'], context: BuildContext): void {
  const { name, at, logic } = context.wiring.builder;
  const [output, ...inputs] = context.wiring.declaredPorts.map(({ direction, bits }, index, { length }) => {
    if (bits.length === 1 && direction === (index ? 'in' : 'out') && length <= MAX_INPUTS + 1) return bits[0].signal;
    throw badPorts(name, at, MAX_INPUTS);
  });
  if (inputs.length === 0) throw badPorts(name, at, MAX_INPUTS);
  const rows = readUdpRows(table, inputs.length, false);
  checkAgreement(rows);
  if (!isLikeVerilog(logic)) addAsCover(rows, inputs, output, context.gates);
  else if (logic.alphabet.size ** inputs.length <= MAX_TABULATED_ROWS) addAsGate(rows, inputs, output, context);
  else addRowByRow(rows, inputs, output, context.gates);
}

function checkAgreement(rows: readonly UdpRow[]): void {
  for (const [index, row] of rows.entries()) {
    const shared = (other: UdpRow, input: number): UdpLevel | undefined =>
      LEVELS.find((level) => row.inputs[input].includes(level) && other.inputs[input].includes(level));
    const other = rows
      .slice(0, index)
      .find((other) => other.output !== row.output && row.inputs.every((_, input) => shared(other, input)));
    if (!other) continue;
    throw new InputError({
      message: `two rows disagree on the inputs ${row.inputs.map((_, input) => shared(other, input)).join('')}`,
      at: row.at,
      also: { at: other.at, label: `this row gives ${other.output}` },
      hint: 'narrow one of them',
    });
  }
}

/** The tuples that a row matches, as numbers with a digit for each input. The digits are the first `base` levels. */
function tuplesOf(inputs: readonly string[], base: number): number[] {
  let tuples = [0];
  for (const allowed of inputs) {
    const digits = [0, 1, 2].filter((digit) => digit < base && allowed.includes(LEVELS[digit]));
    tuples = tuples.flatMap((head) => digits.map((digit) => head * base + digit));
  }
  return tuples;
}

/** Where no row matches, the output is `x`. */
function outputsOf(rows: readonly UdpRow[], inputCount: number, base: number): UdpLevel[] {
  const outputs = new Array<UdpLevel>(base ** inputCount).fill('x');
  for (const row of rows) for (const tuple of tuplesOf(row.inputs, base)) outputs[tuple] = row.output as UdpLevel;
  return outputs;
}

function addAsGate(rows: readonly UdpRow[], inputs: readonly Signal[], output: Signal, { wiring }: BuildContext): void {
  const { name, at, logic } = wiring.builder;
  const outputs = outputsOf(rows, inputs.length, LEVELS.length);
  const digits = logic.alphabet.values.map((_, value) => LEVELS.indexOf(readAs(logic, value)));
  const pins = [...wiring.declaredPorts.slice(1), wiring.declaredPorts[0]].map((port) => port.name);
  const gate = Gate.tabulate(name, logic.alphabet, pins, (values) => {
    const tuple = values.reduce((head, value) => head * LEVELS.length + digits[value], 0);
    return meaningOf(logic, outputs[tuple]) as number;
  });
  wiring.gate(gate, [...inputs, output], at);
}

/** The same function as `addAsGate`, where one table would be too long. */
function addRowByRow(rows: readonly UdpRow[], inputs: readonly Signal[], output: Signal, gates: Gates): void {
  const { wiring } = gates;
  const { at, logic } = wiring.builder;
  const tests = new Map<string, Signal>();
  const test = (allowed: string, input: number): Signal =>
    remember(tests, `${input} ${allowed}`, () => {
      const result = wiring.wire();
      wiring.gate(readsAsGate(logic, allowed), [inputs[input], result], at);
      return result;
    });
  const match = (row: UdpRow): Signal => {
    const terms = row.inputs.flatMap((allowed, input) => (allowed.length < LEVELS.length ? test(allowed, input) : []));
    return gates.join('and', terms, at);
  };
  const [zero, one] = ['0', '1'].map((level) =>
    gates.join('or', rows.filter((row) => row.output === level).map(match), at),
  );
  wiring.gate(udpOutputGate(logic), [zero, one, output], at);
}

/** Any other logic has its own view of undefined inputs, so it gets the function on 0 and 1, as a cover. */
function addAsCover(rows: readonly UdpRow[], inputs: readonly Signal[], output: Signal, gates: Gates): void {
  const { at } = gates.wiring.builder;
  const outputs = outputsOf(rows, inputs.length, 2);
  const cover = (level: UdpLevel, result?: Signal): Signal => {
    // A row for an unknown input is a cube too if it holds for both values: a multiplexer's `1 1 x : 1`.
    const cubes = rows
      .filter((row) => row.output === level)
      .map((row) => row.inputs.map((allowed) => (allowed === '0' || allowed === '1' ? allowed : '01')))
      .filter((cube) => tuplesOf(cube, 2).every((tuple) => outputs[tuple] === level))
      .map((cube) => cube.map((allowed) => (allowed === '01' ? '-' : allowed)).join(''));
    return addCover(gates, { inputs, cubes: [...new Set(cubes)] }, at, result);
  };
  if (!outputs.includes('x')) cover('1', output);
  else {
    const one = cover('1');
    const unknown = gates.apply('and', [gates.not(cover('0'), at), gates.constant('x', at)], at);
    gates.apply('or', [one, unknown], at, output);
  }
}
