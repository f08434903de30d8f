import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export interface Measurement {
  readonly seconds: number;
  /** Nothing where GNU time is not installed. */
  readonly megabytes?: number;
  readonly output: string;
}

/** No run should come near this. */
const TIME_LIMIT_MS = 120_000;
const GNU_TIME = '/usr/bin/time';
const folder = mkdtempSync(join(tmpdir(), 'circuit-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const EMPTY_NODE = [process.execPath, '-e', ''];

export function circuit(...argv: string[]): string[] {
  return [process.execPath, resolve('dist/circuit.cjs'), ...argv];
}

/** Writes a file that lasts for this run, and returns its path. */
export function scratchFile(name: string, content: string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function isInstalled(program: string): boolean {
  return spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** One whole process, with its output going to a file. */
export function runOnce(command: readonly string[], exitCode = 0, limitMs = TIME_LIMIT_MS): Measurement {
  const [outputPath, memoryPath] = [join(folder, 'output'), join(folder, 'memory')];
  const hasTime = process.platform === 'linux' && existsSync(GNU_TIME);
  const [program, ...argv] = hasTime ? [GNU_TIME, '-f', '%M', '-o', memoryPath, ...command] : command;
  const output = openSync(outputPath, 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(program, argv, {
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
    timeout: limitMs,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (status !== exitCode) throw new Error(`${command.join(' ')} ended with ${status}:\n${stderr}`);
  const megabytes = hasTime ? Number(readFileSync(memoryPath, 'utf8').trim().split('\n').at(-1)) / 1024 : undefined;
  return { seconds, megabytes, output: readFileSync(outputPath, 'utf8') };
}

/** Medians of some commands. They take turns, so that a change in the machine's load falls on all alike. */
export function measure(rounds: number, ...commands: (readonly string[])[]): Measurement[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => runOnce(command)));
  return commands.map((_, i) => ({
    ...runs[0][i],
    seconds: median(runs.map((round) => round[i].seconds)),
    megabytes: runs[0][i].megabytes && Math.max(...runs.map((round) => round[i].megabytes)),
  }));
}
