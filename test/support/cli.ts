import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { main } from '../../src/cli/main.js';
import { Stream } from '../../src/cli/terminal.js';

/** The built command, for tests that need a real process. */
export const BIN = resolve('dist/circuit.cjs');

/** Runs a command line in this process. */
export async function run(...argv: string[]) {
  let stdout = '';
  let stderr = '';
  const out = new Stream((text) => {
    stdout += text;
  });
  const err = new Stream((text) => {
    stderr += text;
  });
  const code = await main(argv, { out, err });
  return { code, stdout, stderr };
}

/** Runs a command line with `--json`, and parses what it prints. */
export async function json(...argv: string[]) {
  const { stdout, stderr } = await run(...argv, '--json');
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Writes files into a folder that lasts for the current test, and returns a function from names to paths. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'circuit-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name = '') => join(folder, name);
}
