import { expect, test } from 'vitest';
import { run, scratch } from '../../../support/cli.js';
import { CELLS } from '../../../support/unknown-machines.js';

test('xcheck advises a reset for the register that keeps its X, not for one that only passed its own on', async () => {
  const path = scratch({
    'c.net': 'circuit c(rst -> kept) { cleared = dff(and(not(rst), cleared)); kept = dff(xor(kept, cleared)) }',
  });
  const { stdout } = await run('xcheck', path('c.net'), '--cycles', '3', '--inputs', 'rst=1');
  expect(stdout).toContain('To clear the real X, reset kept.');
});

test('equiv over cycles stops at the first difference, and says when power-up may be to blame', async () => {
  const delay = (name) => `circuit c(d -> y) { ${name} = dff(d); y = not(${name}) }`;
  const path = scratch({ 'p.net': delay('p'), 'q.net': delay('q') });
  const { stdout } = await run('equiv', path('p.net'), path('q.net'), '--cycles', '3');
  expect(stdout).toMatch(/no partner power up: p@0 and q@0\.\n.*--init zero/);
  expect(stdout).not.toContain('@1');
});

test('beside a loop of gates too, only a source that changes an output is named', async () => {
  const path = scratch({
    'c.v': `module c(input clk, s, r, a, b, output y, q); wire n; reg p; always @(posedge clk) p <= b;
      nand (q, s, n); nand (n, r, q); assign y = a ^ (p & ~p); endmodule`,
  });
  const { stdout } = await run('xcheck', path('c.v'), '--cycles', '2');
  expect(stdout).toContain('y: real X, it changes with a@1\n');
});

test('a state that is lost with the power goes by its register', async () => {
  const path = scratch({
    'cells.v': CELLS,
    'c.v': "module c(input VDD, clk, output q); dff u (.VDD(VDD), .C(clk), .R(1'b0), .D(q), .Q(q)); endmodule",
  });
  const inputs = 'q@0=0,VDD@0=1,VDD@1=0,VDD@2=1';
  const { stdout } = await run('xcheck', path('c.v'), '--lib', path('cells.v'), '--cycles', '3', '--inputs', inputs);
  expect(stdout).toMatch(/q: real X, it changes with q@1\n.*To clear the real X, reset q\./s);
});
