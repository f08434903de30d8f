import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';
import { readAll, vcdOf } from '../support/dumps.js';

/** It would end a line, a comment, a string, an element and a declaration in one format or another. */
const NAME = `a\nLOOSE */ ' " \\ </text><script> $end \r\u2028LOOSE`;

const NETLIST = JSON.stringify({
  modules: {
    [NAME]: {
      ports: { [NAME]: { direction: 'input', bits: [2] }, y: { direction: 'output', bits: [3] } },
      cells: { [NAME]: { type: '$_NOT_', connections: { A: [2], Y: [3] } } },
      netnames: {},
    },
  },
});

async function written(file: string, ...argv: string[]) {
  const path = scratch({ 'n.json': NETLIST });
  const { code, stdout, stderr } = await run(
    argv[0],
    path('n.json'),
    ...argv.slice(1),
    ...(file ? ['-o', path(file)] : []),
  );
  expect(code, stderr).toBe(0);
  const text = file ? readFileSync(path(file), 'utf8') : stdout;
  expect(text).toContain('LOOSE');
  expect(text).not.toMatch(/^LOOSE|\r/m);
  return { text, file: path(file) };
}

test.each([[['draw']], [['draw', '--cycles', '2']]])("a netlist's names stay text in the SVG of %j", async (argv) => {
  expect((await written('p.svg', ...argv)).text).not.toContain('<script');
});

test('in a VCD', async () => {
  const { file } = await written('s.vcd', 'solve');
  expect((await readAll(file)).valuesAt(0).size).toBe(2);
});

test('in DIMACS', async () => {
  const { text } = await written('q.cnf', 'export', '--to', 'dimacs');
  for (const line of text.trimEnd().split('\n')) expect(line).toMatch(/^(?:c |p cnf |[-\d ]+$)/);
});

test.each(['chr', 'eclipse'])('in Prolog as %s', async (format) => {
  const { stdout, stderr } = await run('rules', scratch({ 'n.json': NETLIST })('n.json'), '--format', format);
  expect(stdout, stderr).toContain('LOOSE');
  const code = stdout.replace(/%.*|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"/g, '');
  expect(code).not.toMatch(/LOOSE \*|script>|['"]/);
});

test('in JSON', async () => {
  const { stdout } = await run('check', scratch({ 'n.json': NETLIST })('n.json'), '--json');
  expect(Object.keys(JSON.parse(stdout).levels.basic.signals)).toContain(NAME);
});

test.each(['^>1 filter', '*9', '[size]', '@28', '<script>'])(
  "a dump's scope %s stays text in a save file and a picture",
  async (scope) => {
    const dump = vcdOf({ a: 'x', y: 'x' }).replace('module tb', () => `module ${scope}`);
    const path = scratch({ 'n.v': 'module m(input a, output y); not (y, a); endmodule', 'd.vcd': dump });
    for (const name of ['p.gtkw', 'p.svg']) await run('trace', path('n.v'), path('d.vcd'), '-o', path(name));
    expect(readFileSync(path('p.gtkw'), 'utf8')).toMatch(
      /^-Path to y\n@200\n-a has a name.*\n@200\n-y has a name.*\n$/m,
    );
    expect(readFileSync(path('p.svg'), 'utf8')).not.toContain('<script');
  },
);
