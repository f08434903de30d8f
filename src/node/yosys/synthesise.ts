import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Deadline, TimeoutError } from '../../base/deadline.js';
import { InputError } from '../../source/diagnostic.js';
import { decode, readFile } from '../../source/files.js';
import type { Synthesised, SynthesisJob } from '../../source/host.js';
import { option, phrase } from '../../source/message.js';
import type { Source } from '../../source/source.js';
import { fileError } from '../files.js';
import { Origins } from './origins.js';
import { macroText, type ScriptFiles, scriptFor } from './script.js';

/** Runs the user's Yosys on copies of a design's files, in a folder that lasts as long as the run. */
export function synthesise(job: SynthesisJob): Synthesised {
  const origins = new Origins();
  const json = inScratchFolder((folder) => {
    const files = prepare(folder, job, origins);
    const run = (isSystemVerilog: boolean): string | undefined =>
      runYosys(scriptFor(files, job, isSystemVerilog), job.deadline);
    // Older Verilog may use SystemVerilog's keywords as names.
    const failure = run(true);
    if (failure && (!failure.includes('syntax error') || run(false))) throw origins.failure(failure);
    return decode(readFile(files.output));
  });
  return { json, locate: (src) => origins.locate(src) };
}

/** Yosys gets copies, since it reads neither gzip nor UTF-16, and standard input has been read already. */
function prepare(folder: string, job: SynthesisJob, origins: Origins): ScriptFiles {
  const { main, format, libraries, define = [], include = [] } = job;
  const write = (name: string, textFor: (path: string) => string): string => {
    const path = join(folder, name);
    const text = textFor(path);
    try {
      writeFileSync(path, text);
    } catch (error) {
      throw fileError('write', path, error);
    }
    return path;
  };
  const copy = (source: Source, index: number): string =>
    write(`${index}.v`, (path) => `\`file_push "${origins.add(source, path)}"\n${source.text}\n\`file_pop\n`);
  const copies = (withModules: boolean): string[] =>
    libraries.flatMap((library, index) =>
      /\bendmodule\b|`include\b/.test(library.text) === withModules ? copy(library, index + 1) : [],
    );
  const folders = new Set([...include, ...[main, ...libraries].map(({ directory }) => directory)]);
  return {
    preludes: [write('macros.v', () => macroText(define)), ...copies(false)],
    main: format === 'verilog' ? copy(main, 0) : write('netlist', () => main.text),
    libraries: copies(true),
    includes: [...folders].map((target, index) => {
      const link = join(folder, `${index}.include`);
      symlinkSync(resolve(target), link, 'junction');
      origins.addLink(link, target);
      return link;
    }),
    output: join(folder, 'gates.json'),
  };
}

const INSTALL =
  "install it (apt install yosys, brew install yosys, or YosysHQ's OSS CAD Suite), and put it on the PATH";
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const MAX_LOG_BYTES = 2 ** 26;

/** Lends some work a folder whose path can stand in a script as it is, and removes it however the work ends. */
function inScratchFolder<T>(work: (folder: string) => T): T {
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
function runYosys(commands: readonly string[], deadline?: Deadline): string | undefined {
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
