import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../src/cli/commands.js';
import { parseCircuit } from '../src/index.js';
import { BIN, run, scratch } from './support/cli.js';
import { IS_LONG_RUN } from './support/trials.js';

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = ['README.md', ...filesIn('docs', '.md')].map((path) => ({ path, text: readFileSync(path, 'utf8') }));
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);

/** A word in which a shell would do nothing but take off the quotes. */
const PLAIN_WORD = /(?<= )(?:[\w@=,./:+-]+|'[^']*'|"[^"$`\\]*")(?= |$)/g;

/** Runs a line as a user would, in a folder where it may write. A short run starts no process where it needs no shell. */
async function shell(line: string) {
  const path = scratch({ 'bin/circuit': `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"` });
  chmodSync(path('bin/circuit'), 0o755);
  symlinkSync(resolve('circuits'), path('circuits'));
  if (IS_LONG_RUN || line.replace(PLAIN_WORD, '').trim() !== 'circuit') {
    const env = { ...process.env, HOME: path(), PATH: path('bin') + delimiter + process.env.PATH };
    return spawnSync('sh', ['-c', line], { cwd: path(), env, encoding: 'utf8', maxBuffer: 2 ** 26 });
  }
  const argv = (line.match(PLAIN_WORD) ?? []).map((word) => word.replace(/^['"]|['"]$/g, ''));
  const before = process.cwd();
  process.chdir(path());
  const { code, ...printed } = await run(...argv).finally(() => process.chdir(before));
  return { status: code, ...printed };
}

describe.each(pages)('$path', ({ path, text }) => {
  const sessions = blocksOf(text, 'console').flatMap((block) => block.split(/^\$ /m).slice(1));
  for (const session of sessions) {
    const [command, ...shown] = session.split('\n');
    test(command, async () => {
      const { status, stdout } = await shell(command);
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

test.each([...new Set(suggested)].filter((line) => !line.includes(' explore ')))(
  'the suggestion %s works',
  async (line) => {
    const { status, stderr } = await shell(line);
    expect(stderr).not.toMatch(/error|warning/);
    expect(line.startsWith('circuit') && status < 2).toBe(true);
  },
);

test('the README lists every page of the manual', () => {
  for (const { path } of pages.slice(1)) expect(pages[0].text).toContain(`](${path})`);
});
