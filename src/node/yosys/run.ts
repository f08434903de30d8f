import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Deadline, TimeoutError } from '../../base/deadline.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { fileError } from '../files.js';

const INSTALL =
  "install it (apt install yosys, brew install yosys, or YosysHQ's OSS CAD Suite), and put it on the PATH";
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const MAX_LOG_BYTES = 2 ** 26;

/** Lends some work a folder whose path can stand in a script as it is, and removes it however the work ends. */
export function inScratchFolder<T>(work: (folder: string) => T): T {
  const { tmpdir } = process.getBuiltinModule('node:os');
  const parent = /^[\w./\\:~-]+$/.test(tmpdir()) ? tmpdir() : '/tmp';
  let folder: string;
  try {
    folder = mkdtempSync(join(parent, 'circuit-'));
  } catch (error) {
    throw fileError('write', parent, error);
  }
  // Ctrl-C reaches Yosys too. Unheard, it would end us at once, and leave the folder behind.
  const outlive = (): void => {};
  for (const signal of SIGNALS) process.on(signal, outlive);
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
    for (const signal of SIGNALS) process.off(signal, outlive);
  }
}

/** Runs the user's Yosys, with no shell. Returns what it has to say if it fails, and nothing otherwise. */
export function runYosys(commands: readonly string[], deadline?: Deadline): string | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const left = deadline?.millisecondsLeft ?? Infinity;
  const { error, status, signal, stderr } = spawnSync('yosys', ['-q', '-q', '-p', commands.join('; ')], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: MAX_LOG_BYTES,
    timeout: left < 2 ** 31 ? Math.max(1, Math.ceil(left)) : undefined,
  });
  const { code } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === 'ETIMEDOUT' || (!error && SIGNALS.some((name) => name === signal))) throw new TimeoutError();
  if (error) {
    const message =
      code === 'ENOENT'
        ? phrase`${option('yosys')} needs Yosys, which was not found`
        : `cannot run yosys: ${error.message}`;
    throw new InputError({ message, hint: INSTALL });
  }
  return status === 0 ? undefined : stderr.trim() || `it ended with ${signal ?? `exit code ${status}`}`;
}
