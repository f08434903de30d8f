import { expect, test } from 'vitest';
import { readPatterns } from '../../src/questions/atpg/patterns/pattern-file.js';
import { sourceOf } from '../../src/source/files.js';
import { designOf, faultsOf } from '../support/circuits.js';
import { run, scratch } from '../support/cli.js';

test('--by-position is offered only where the outputs could pair up', async () => {
  const path = scratch({
    'y.net': 'circuit m(a -> y) { y = not(a) }',
    'z.net': 'circuit m(a -> z) { z = not(a) }',
    'yz.net': 'circuit m(a -> y, z) { y = not(a); z = not(a) }',
  });
  expect((await run('equiv', path('y.net'), path('z.net'))).stderr).toContain('--by-position');
  const { stderr } = await run('equiv', path('y.net'), path('yz.net'));
  expect(stderr).toContain('give both circuits the same ports');
  expect(stderr).not.toContain('--by-position');
});

test('--by-position is not offered for unequal counts of flip-flops', async () => {
  const path = scratch({
    'one.net': 'circuit m(a -> y) { y = dff(a) }',
    'two.net': 'circuit m(a -> y) { q = dff(a); y = dff(q) }',
  });
  const { stderr } = await run('equiv', path('one.net'), path('two.net'));
  expect(stderr).toContain('--cycles N');
  expect(stderr).not.toContain('--by-position');
});

test('a testbench given as patterns is one fault', () => {
  const source = sourceOf('t.v', '// 2 tests\nmodule t;\n  reg a;\nendmodule\n');
  expect(faultsOf(() => readPatterns(source))).toMatchObject([
    { message: 'this is not a file of patterns', at: '1:1' },
  ]);
});

test('an initial value that is a name is told to take quotes', () => {
  const read = (value: string) => designOf(`circuit m(d -> q) { q = dff(d, ${value}) }`, { logic: 'kleene' });
  expect(faultsOf(() => read('u'))[0].hint).toContain("dff(d, 'u')");
  expect(read("'u'").top.registers[0].initial).toBeDefined();
});

test('a library is blamed only if it has none of the cells', async () => {
  const path = scratch({
    'lib.v': 'module inv(input a, output y); not (y, a); endmodule',
    'none.v': 'module m(input a, output y); other u(a, y); endmodule',
    'some.v': 'module m(input a, output y); wire w; inv i(a, w); other u(w, y); endmodule',
  });
  const errorOf = async (name: string) => (await run('check', path(name), '--lib', path('lib.v'))).stderr;
  expect(await errorOf('none.v')).toContain("none of this netlist's cells is in");
  expect(await errorOf('some.v')).toMatch(/hint: define it with --lib/);
});
