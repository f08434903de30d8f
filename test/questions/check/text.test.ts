import { expect, test } from 'vitest';
import { run, scratch } from '../../support/cli.js';
import { rippleAdder } from '../../support/generated.js';

const check = async (...argv) => (await run('check', ...argv)).stdout;
const rowsOf = (text) =>
  text
    .split('\n\n')[1]
    .split('\n')
    .slice(1)
    .map((row) => row.split(' ')[0]);

test('u never looks like "not known yet"', async () => {
  const text = await check('mux.net', '--logic', 'kleene', '--inputs', 's=u');
  expect(text).toMatch(/^ns +u +u$/m);
  expect(text).toMatch(/^a +in +\{0,1,u\} +\{0,1,u\}$/m);
});

test('a large netlist shows its ports, with buses as words, and counts the rest', async () => {
  const text = await check('ripple.net', '--inputs', 'a=200,b=0b0000?000,cin=0');
  expect(text).toMatch(/^a\[7:0\] +in +200 +200 +200$/m);
  expect(text).toMatch(/^s\[7:0\] +out +0b110\?\?000/m);
  expect(text).toContain('31 more signals');
  expect(text).toContain('ripple8 is left to its parts');
});

test('a wide word is cut into rows only where it has open bits to show', async () => {
  const text = await check(
    scratch({ 'a.net': rippleAdder(40) })('a.net'),
    '--inputs',
    'a=0xff00000001,b[0]=1',
    '--show',
    'ports',
  );
  expect(text).toMatch(/^a\[39:0\] +in +0xff00000001/m);
  expect(rowsOf(text).slice(1, 4)).toEqual(['b[39:32]', 'b[31:16]', 'b[15:0]']);
});

test('--show picks the differences, or names by pattern', async () => {
  expect(rowsOf(await check('adder.net', '--inputs', 'i1=1,o2=0', '--show', 'diff'))).toEqual(['o1']);
  expect(rowsOf(await check('ripple.net', '--show', 'low.bit?.x1,cin'))).toEqual([
    'cin',
    'low.bit0.x1',
    'low.bit1.x1',
    'low.bit2.x1',
    'low.bit3.x1',
  ]);
});

test('a conflict says where it arose, beside the levels that missed it', async () => {
  const text = await check('adder.net', '--inputs', 'i1=1,i2=0,i3=1,o1=0');
  expect(text).toMatch(/Conflict at basic.*\n.*has no value left.*\n +by \w+: .* adder\.net:\d+/);
  expect(await check('impossible.net', '--rules', 'equality')).toMatch(/given +basic\n.*Conflict at compound/s);
});

test('with all three levels, it says how much of the gap compound closed', async () => {
  expect(await check('adder.net', '--inputs', 'i1=1,o2=0', '--level', 'basic,compound,exact')).toContain(
    'closes 100% of the gap',
  );
});
