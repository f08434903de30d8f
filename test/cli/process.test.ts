import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { BIN, scratch } from '../support/cli.js';
import { multiplier, rippleAdder } from '../support/generated.js';

const file = (text: string) => scratch({ 'c.net': text })('c.net');
const long = () => file(rippleAdder(60_000));
const SMALL_HEAP = { ...process.env, NODE_OPTIONS: '--max-old-space-size=32' };

const circuit = (argv: string[], env = process.env) =>
  spawnSync(process.execPath, [BIN, ...argv], { encoding: 'utf8', env });

test('a time limit ends the reading of a long file', () => {
  expect(circuit(['check', file(rippleAdder(300_000)), '--level', 'basic', '--timeout', '0.001'])).toMatchObject({
    status: 3,
    stdout: '',
    stderr: 'Incomplete: the work was stopped before it had an answer.\n',
  });
});

describe.runIf(process.platform === 'linux')('where memory is tight', () => {
  const limited = (kilobytes: number, line: string) =>
    spawnSync('bash', ['-c', `ulimit -v ${kilobytes}; exec "$0" "$1" ${line}`, process.execPath, BIN], {
      encoding: 'utf8',
    });

  test('a full heap gets a plain message', () => {
    const { status, stderr } = circuit(['check', long()], SMALL_HEAP);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: out of memory: Node's heap is full\n {2}hint: .*\n$/);
  });

  test('the solver still starts under ulimit -v, and a pipe from the shell is still read', () => {
    const first = file(multiplier(5));
    const swapped = `<(sed 's/and(a\\[\\([0-9]*\\)\\], b\\[/and(b[\\1], a[/' ${first})`;
    const { status, stdout } = limited(4_000_000, `equiv ${first} ${swapped} --from net`);
    expect(stdout).toMatch(/^Equivalent.*by exhaustive search/ms);
    expect(status).toBe(0);
  });

  test('Ctrl-C still ends a search with its partial result', async () => {
    const argv = [BIN, 'solve', file(multiplier(12)), '--all'];
    const child = spawn(process.execPath, argv, { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=500' } });
    await once(child.stdout, 'data');
    child.stdout.resume();
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([3, null]);
  });
});
