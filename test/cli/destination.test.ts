import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { destinationAt } from '../../src/cli/destination.js';
import { scratch } from '../support/cli.js';

const to = (path, inputs = []) => destinationAt(path, inputs, { out: undefined, err: undefined });

test('a file is replaced only when there is something to write, and no draft is left', () => {
  const path = scratch({ 'out.svg': 'old' });
  const write = to(path('out.svg'));
  expect(readFileSync(path('out.svg'), 'utf8')).toBe('old');
  write('new');
  expect(readFileSync(path('out.svg'), 'utf8')).toBe('new');
  expect(readdirSync(path())).toEqual(['out.svg']);
});

test('a write that fails at the last moment leaves no draft either', () => {
  const path = scratch({ 'out.svg': 'old' });
  const write = to(path('out.svg'));
  rmSync(path('out.svg'));
  mkdirSync(path('out.svg'));
  expect(() => write('new')).toThrow(/cannot write/);
  expect(readdirSync(path())).toEqual(['out.svg']);
});

test('a folder, or a file in a missing one, is refused before the work', () => {
  const path = scratch({ file: '' });
  expect(() => to(path())).toThrow(/it is a folder/);
  expect(() => to(path('missing/out.svg'))).toThrow(/no such file or folder/);
  expect(() => to(`${path('missing')}/`)).toThrow(/no such folder/);
  expect(() => to(path('file/out.svg'))).toThrow(/cannot write/);
});

describe.skipIf(process.platform === 'win32')('on a POSIX file system', () => {
  test('a replaced file keeps its permissions', () => {
    const path = scratch({ 'out.svg': 'old' });
    chmodSync(path('out.svg'), 0o600);
    to(path('out.svg'))('new');
    expect(statSync(path('out.svg')).mode & 0o777).toBe(0o600);
  });

  test.skipIf(process.getuid?.() === 0)('a read-only file is refused', () => {
    const path = scratch({ 'out.svg': 'old' });
    chmodSync(path('out.svg'), 0o400);
    expect(() => to(path('out.svg'))).toThrow(/permission is denied/);
  });

  test.each(['old.svg', 'missing.svg'])('a link to %s is written through, and stays a link', (name) => {
    const path = scratch({ 'images/old.svg': 'old' });
    symlinkSync(`images/${name}`, path('link.svg'));
    to(path('link.svg'))('new');
    expect(lstatSync(path('link.svg')).isSymbolicLink()).toBe(true);
    expect(readFileSync(path(`images/${name}`), 'utf8')).toBe('new');
  });

  test('a loop of links is an error', () => {
    const path = scratch();
    symlinkSync('loop', path('loop'));
    expect(() => to(path('loop'))).toThrow(/cannot write/);
  });

  test('an input is refused under any of its names', () => {
    const path = scratch({ 'in.net': '' });
    symlinkSync('in.net', path('soft.svg'));
    linkSync(path('in.net'), path('hard.svg'));
    for (const name of ['in.net', 'soft.svg', 'hard.svg']) {
      expect(() => to(path(name), [path('in.net')])).toThrow(/it is an input/);
    }
  });
});
