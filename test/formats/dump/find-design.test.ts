import { expect, test } from 'vitest';
import { findDesign } from '../../../src/formats/dump/find-design.js';
import { DumpHeader } from '../../../src/formats/dump/header.js';
import { loaderOf, parseCircuit } from '../../../src/library/circuit.js';
import { Names } from '../../../src/netlist/naming/names.js';

const netlist = loaderOf(
  parseCircuit(
    `module top(input [1:0] a, output y);
      wire \\u.flat[0] , n1, n2; wire [0:1] up;
      assign up = ~a, \\u.flat[0] = ^up, n1 = ~y, n2 = ~n1;
      sub u (\\u.flat[0] , y);
    endmodule
    module sub(input i, output o); wire inner = ~i; assign o = ~inner; endmodule`,
    { file: 'top.v' },
  ),
).netlist();

let codes = 0;
const wire = (reference, width = 1, type = 'wire') => `$var ${type} ${width} c${codes++} ${reference} $end\n`;
const scope = (name, ...items) => `$scope module ${name} $end\n${items.join('')}$upscope $end\n`;
const PORTS = wire('a [1:0]', 2) + wire('y');

function find(text, named?) {
  const header = new DumpHeader('d.vcd');
  header.read(Buffer.from(`${text}$enddefinitions $end\n`));
  const { matches, ...rest } = findDesign(header, netlist, named);
  return { ...rest, names: matches.map(({ signal }) => Names.of(netlist).name(signal)).join(' ') };
}

test.each([
  ['Icarus', PORTS + wire('up [0:1]', 2) + wire('\\u.flat[0]') + scope('u', wire('inner'))],
  [
    'Questa',
    wire('a [1]') +
      wire('a [0]') +
      wire('y') +
      wire('up [0]') +
      wire('up [1]') +
      wire('\\u.flat[0]\\') +
      scope('u', wire('inner')),
  ],
  ['GHDL', wire('A[1:0]', 2) + wire('Y') + wire('UP[0:1]', 2) + scope('U', wire('FLAT[0]'), wire('INNER'))],
  ['others', wire('a', 2) + wire('y') + wire('up(0)') + wire('up<1>') + wire('\\u/flat [0:0]') + wire('u/inner')],
])('names are matched as %s writes them', (_, variables) => {
  expect(find(scope('tb', scope('dut', variables)))).toMatchObject({
    scope: 'tb.dut',
    names: 'a[1] a[0] y up[0] up[1] u.flat[0] u.inner',
  });
});

test('of a testbench and its design the design is taken, though its scope is opened twice', () => {
  const text = scope('tb', PORTS, scope('dut', wire('y'))) + scope('tb', scope('dut', wire('a [1:0]', 2)));
  expect(find(text).scope).toBe('tb.dut');
});

test('two designs that fit equally well need --scope', () => {
  const text = scope('tb', scope('left', PORTS), scope('right', PORTS));
  expect(() => find(text)).toThrow(
    "fits 'tb.left' and 'tb.right' equally well (choose one, as with `scope: 'tb.left'`)",
  );
  expect(find(text, 'tb.left').scope).toBe('tb.left');
  expect(() => find(text, 'right')).toThrow("did you mean 'tb.right'?");
});

test("of a testbench's own names, only the ports are trusted", () => {
  const text = scope('tb', wire('a [1:0]', 2, 'reg'), wire('y'), wire('n1'), wire('count [7:0]', 8));
  expect(find(text)).toMatchObject({ scope: 'tb', names: 'a[1] a[0] y' });
});

test('a dump of the RTL or of another design says how few names match, and where', () => {
  const rtl = scope('tb', scope('dut', PORTS, wire('state [3:0]', 4, 'reg')));
  expect(() => find(rtl)).toThrow(/of the 11 names in 'top', it has only 3 in 'tb.dut'.*scope: 'tb.dut'/);
  expect(find(rtl, 'tb.dut').names).toBe('a[1] a[0] y');
  expect(() => find(scope('bench', wire('q')))).toThrow("it has none, in or under 'bench'");
});

test('no width that a dump declares is taken on trust', () => {
  expect(() => find(scope('dut', PORTS, wire('big', 2_000_000_000)))).toThrow('wider than the limit');
  const wide = Array.from({ length: 500 }, (_, i) => scope(`s${i}`, wire('a', 16_000_000))).join('');
  expect(find(scope('dut', PORTS, wire('n1'), wire('n2'), wire('up [0:1]', 2)) + wide).scope).toBe('dut');
});
