import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../src/cli/commands/index.js';
import { parseCircuit } from '../src/index.js';
import { BIN, scratch } from './support/cli.js';

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = ['README.md', ...filesIn('docs', '.md')].map((path) => ({ path, text: readFileSync(path, 'utf8') }));
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);

/** Runs a line as a user would, in a folder where it may write. */
function shell(line: string) {
  const path = scratch({ 'bin/circuit': `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"` });
  chmodSync(path('bin/circuit'), 0o755);
  symlinkSync(resolve('circuits'), path('circuits'));
  const env = { ...process.env, HOME: path(), PATH: path('bin') + delimiter + process.env.PATH };
  return spawnSync('sh', ['-c', line], { cwd: path(), env, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

describe.each(pages)('$path', ({ path, text }) => {
  const sessions = blocksOf(text, 'console').flatMap((block) => block.split(/^\$ /m).slice(1));
  for (const session of sessions) {
    const [command, ...shown] = session.split('\n');
    test(command, () => {
      const { status, stdout } = shell(command);
      // A line with only an ellipsis stands for any number of lines.
      const pattern = shown
        .slice(0, -1)
        .map((line) => (line === '…' ? '(?:.*\n)*?' : `${line.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}\n`));
      expect(stdout).toMatch(new RegExp(`^${pattern.join('')}$`));
      expect(status).toBeLessThan(2);
    });
  }

  test('its links lead somewhere, and its .net samples can be read', () => {
    for (const [, file, anchor] of text.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(path), file) : path;
      expect(existsSync(target), target).toBe(true);
      if (!anchor) continue;
      const headings = readFileSync(target, 'utf8').match(/(?<=^#+ ).*/gm);
      expect(
        headings.map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        ),
      ).toContain(anchor);
    }
    for (const sample of blocksOf(text, 'net'))
      expect(parseCircuit(sample, { file: 'circuits/sample.net' }).notes).toEqual([]);
  });
});

const suggested = [
  ...filesIn('circuits', '.net').flatMap(
    (path) => readFileSync(path, 'utf8').match(/(?<=^# +)circuit .*/gm) ?? `false # ${path} has no command`,
  ),
  ...COMMANDS.flatMap(({ examples }) => examples.map(([line]) => `circuit ${line}`)),
  ...pages[0].text.match(/(?<=^\| `)circuit [^`]*/gm),
];

test.each([...new Set(suggested)].filter((line) => !line.includes(' explore ')))('the suggestion %s works', (line) => {
  const { status, stderr } = shell(line);
  expect(stderr).not.toMatch(/error|warning/);
  expect(line.startsWith('circuit') && status < 2).toBe(true);
});

test('the README lists every page of the manual', () => {
  for (const { path } of pages.slice(1)) expect(pages[0].text).toContain(`](${path})`);
});
