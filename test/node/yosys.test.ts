import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { run, scratch } from '../support/cli.js';

const RTL = 'module m(input a, output y);\n  assign y = a + a;\nendmodule';

afterEach(() => vi.unstubAllEnvs());

/** Runs the command with a shell script in place of Yosys. */
async function withYosys(script: string | undefined, ...options: string[]) {
  const path = scratch({ 'my; design.v': RTL, 'tmp/.keep': '', ...(script && { yosys: `#!/bin/sh\n${script}` }) });
  if (script) chmodSync(path('yosys'), 0o755);
  vi.stubEnv('PATH', path());
  vi.stubEnv('TMPDIR', path('tmp'));
  const result = await run('check', path('my; design.v'), '--yosys', ...options);
  expect(readdirSync(path('tmp'))).toEqual(['.keep']);
  return { ...result, path };
}

test('without Yosys, the error says how to install it', async () => {
  expect(await withYosys(undefined)).toMatchObject({ code: 2, stderr: expect.stringContaining('apt install yosys') });
});

test("no file name, folder or macro is in the script, and a failure is shown in Yosys's words", async () => {
  const script = 'echo "$@" > "$PATH/arguments"; echo "ERROR: Out of luck." >&2; exit 1';
  const { code, stderr, path } = await withYosys(script, '-D', 'SECRET=1; stat', '-I', 'my folder');
  expect([code, stderr]).toEqual([2, expect.stringContaining('yosys: Out of luck.')]);
  expect(readFileSync(path('arguments'), 'utf8')).toMatch(/^(?!.*(?:design|SECRET|my folder)).*read_verilog/);
});

test('--timeout stops it', async () => {
  expect(await withYosys('exec /bin/sleep 10', '--timeout', '0.1')).toMatchObject({ code: 3 });
});
