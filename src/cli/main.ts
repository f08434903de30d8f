import { Deadline, TimeoutError } from '../base/deadline.js';
import { asOutOfMemory } from '../base/memory.js';
import { NODE_HOST } from '../node/host.js';
import type { Caller } from '../query/caller.js';
import { EXIT, type ExitCode } from '../questions/question.js';
import { errorLines, noteLine } from '../render/diagnostics.js';
import { toned } from '../render/lines.js';
import { incomplete } from '../render/report.js';
import { InputError, type Note } from '../source/diagnostic.js';
import { setHost } from '../source/host.js';
import type { ParsedLine } from './command.js';
import { parsePlainly } from './commands.js';
import { locateFile, openFile } from './files.js';
import { ClosedPipe, ProgressTerminal, processTerminal, type Terminal } from './terminal.js';

setHost(NODE_HOST);

const CTRL_C_MS = 400;
const GRACE_MS = 200;
/** A supervisor passes on the Ctrl-C that the terminal has sent to both. Only a later one kills. */
const ECHO_MS = 100;

/** Runs a command line as the whole of a process, which it may end. `errors` is the descriptor for standard error. */
export async function runProcess(argv: readonly string[], errors?: number): Promise<void> {
  process.exitCode = await main(argv, processTerminal(errors));
}

/** Runs one command line, and returns its exit code. */
export async function main(argv: readonly string[], terminal: Terminal = processTerminal()): Promise<ExitCode> {
  const screen = new ProgressTerminal(terminal);
  let code: ExitCode = EXIT.done;
  try {
    code = await run(argv, screen).catch((error) => reportFailure(error, screen));
    screen.close();
  } catch (error) {
    if (error instanceof ClosedPipe) return code;
    // The output itself cannot be written, as on a full disk.
    code = reportFailure(error, screen);
    screen.close();
  }
  return code;
}

async function run(argv: readonly string[], screen: ProgressTerminal): Promise<ExitCode> {
  const line = await parseCommandLine(argv);
  const { out, err } = screen;
  if ('text' in line) {
    out.write(`${line.text.trimEnd()}\n`);
    return EXIT.done;
  }
  const { command, options, positionals } = line;
  const seconds = command.isInteractive ? undefined : (options.timeout as number | undefined);
  return command.run({ options, positionals, out, err, caller: commandCaller(seconds, screen) });
}

export async function parseCommandLine(argv: readonly string[]): Promise<ParsedLine> {
  return parsePlainly(argv) ?? (await import('./full-parser.js')).parseFully(argv);
}

export function commandCaller(seconds: number | undefined, screen: ProgressTerminal): Caller {
  const stop = new AbortController();
  const onProgress = (status: string): void => screen.progress(status);
  const report = (notes: readonly Note[]): void => {
    screen.err.print(notes.map(noteLine));
    screen.err.flush();
  };
  return {
    audience: 'command',
    deadline: new Deadline({ seconds, signal: stop.signal, reactionMs: CTRL_C_MS, graceMs: GRACE_MS, onProgress }),
    open: (path) => openFile(path, locateFile(path, report)),
    locate: (path) => locateFile(path, report),
    report,
    async interruptibly(work) {
      const abort = (): void => {
        stop.abort();
        setTimeout(() => process.off('SIGINT', abort), ECHO_MS).unref();
      };
      process.on('SIGINT', abort);
      try {
        return await work();
      } finally {
        if (!stop.signal.aborted) process.off('SIGINT', abort);
      }
    },
  };
}

function reportFailure(error: unknown, { err }: Terminal): ExitCode {
  if (error instanceof TimeoutError) {
    err.print([incomplete('the work was stopped before it had an answer.')]);
    return EXIT.timeout;
  }
  if (error instanceof ClosedPipe) throw error;
  const shortage = asOutOfMemory(error);
  if (shortage) {
    err.print(errorLines({ message: `out of memory: ${shortage.message}`, hint: shortage.hint }));
    return EXIT.badInput;
  }
  if (!(error instanceof InputError)) {
    // Node's own exit code for a crash is 1, which a script would take for an answer.
    const trace = error instanceof Error && error.stack ? error.stack : String(error);
    err.print([
      [toned('error', 'internal error:'), ' this is a fault in circuit, not in your input.'],
      ...trace.split('\n'),
    ]);
    return EXIT.bug;
  }
  err.print(error.diagnostics.flatMap((fault, i) => (i > 0 ? ['', ...errorLines(fault)] : errorLines(fault))));
  return EXIT.badInput;
}
