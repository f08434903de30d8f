import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Tmux } from '../../scripts/tmux.js';
import { multiplier } from '../support/generated.js';

const quietly = (cwd: string, program: string, ...argv: string[]) =>
  execFileSync(program, argv, { cwd, encoding: 'utf8', stdio: 'pipe' });

function packInto(folder: string): string {
  quietly('.', 'npm', 'pack', '--pack-destination', folder);
  return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
}

const gitUrl = () => `git+${pathToFileURL(resolve('.'))}#${quietly('.', 'git', 'rev-parse', 'HEAD').trim()}`;

describe.each([
  ['from the tarball', packInto, false],
  ['from a git URL', gitUrl, false],
  ['globally, from a git URL', gitUrl, true],
])('installed %s', (_, specifier, isGlobal) => {
  let folder: string;
  const [bin, modules] = isGlobal ? ['bin/circuit', 'lib/node_modules'] : ['node_modules/.bin/circuit', 'node_modules'];
  const circuit = (...argv: string[]) => quietly(folder, bin, ...argv);

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'circuit-user-'));
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    quietly(
      folder,
      'npm',
      'install',
      '--prefer-offline',
      ...(isGlobal ? ['-g', '--prefix', folder] : []),
      specifier(folder),
    );
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test('it holds only what runs', () => {
    const shipped = readdirSync(join(folder, modules, 'mvl-circuit')).filter((name) => name !== 'node_modules');
    expect(shipped.sort()).toEqual(['LICENSE', 'README.md', 'circuits', 'dist', 'package.json']);
  });

  test('it does the main job, and gives help', () => {
    expect(circuit('check', 'adder.net', '--inputs', 'i1=1,o2=0')).toContain('o1 = 1   by full_adder');
    expect(circuit('--help')).toMatch(/^Examples:/);
  });

  test('it gives help on a Node that cannot require an ES module', () => {
    expect(quietly(folder, 'node', '--no-experimental-require-module', bin, '--help')).toMatch(/^Examples:/);
  });

  test('it draws', () => {
    circuit('draw', 'adder.net', '-o', 'adder.svg');
    expect(readFileSync(join(folder, 'adder.svg'), 'utf8')).toContain('</svg>');
  });

  test('it answers exactly, on a question that needs the solver', () => {
    writeFileSync(join(folder, 'm.net'), multiplier(16));
    const { levels } = JSON.parse(
      circuit('check', 'm.net', '--inputs', `p=${52361 * 60917}`, '--level', 'exact', '--json'),
    );
    expect(levels.exact).toMatchObject({ status: 'ok', signals: { 'a[14]': ['1'], 'a[13]': ['0', '1'] } });
  });

  test('it explores', async () => {
    const terminal = new Tmux([bin, 'explore', 'adder.net', '--inputs', 'i1=1,o2=0'], {
      columns: 80,
      rows: 24,
      cwd: folder,
    });
    onTestFinished(() => terminal.close());
    expect(await terminal.waitFor(/q quit/)).toMatch(/o1 .*◀/);
  });

  test.skipIf(isGlobal)("the manual's use of the library type-checks and runs", () => {
    const [, sample] = /```ts\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'));
    writeFileSync(join(folder, 'sample.ts'), sample);
    quietly(
      folder,
      resolve('node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'sample.ts',
    );
    expect(quietly(folder, 'node', 'sample.js').trim().split('\n')).toEqual(sample.match(/(?<=; \/\/ ).*/g));
  });
});
