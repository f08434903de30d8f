import { Deadline, TimeoutError } from '../base/deadline.js';
import { asOutOfMemory } from '../base/memory.js';
import { NODE_HOST } from '../node/host.js';
import { errorLines } from '../render/diagnostics.js';
import { toned } from '../render/lines.js';
import { InputError } from '../source/diagnostic.js';
import { setHost } from '../source/host.js';
import { EXIT, type ExitCode, nameOf } from './command.js';
import { parseCommandLine } from './parse.js';
import { ProgressTerminal } from './screen.js';
import { ClosedPipe, processTerminal, type Terminal } from './terminal.js';
import { exitFromAlarm, setAlarm } from './watchdog.js';

setHost(NODE_HOST);

const CTRL_C_MS = 400;
/** A supervisor passes on the Ctrl-C that the terminal has sent to both. Only a later one kills. */
const ECHO_MS = 100;
/** How long after its time limit work may go on without having noticed. */
const GRACE_MS = 350;

/** Runs a command line as the whole of a process, which it may end. `errors` is the descriptor for standard error. */
export async function runProcess(argv: readonly string[], errors?: number): Promise<void> {
  process.exitCode = await main(argv, processTerminal(errors), true);
}

/** Runs one command line, and returns its exit code. */
export async function main(
  argv: readonly string[],
  terminal: Terminal = processTerminal(),
  mayExit = false,
): Promise<ExitCode> {
  const screen = new ProgressTerminal(terminal);
  let code: ExitCode = EXIT.done;
  try {
    code = await run(argv, screen, mayExit).catch((error) => reportFailure(error, screen));
    screen.close();
  } catch (error) {
    if (error instanceof ClosedPipe) return code;
    // The output itself cannot be written, as on a full disk.
    code = reportFailure(error, screen);
    screen.close();
  }
  return code;
}

async function run(argv: readonly string[], screen: ProgressTerminal, mayExit: boolean): Promise<ExitCode> {
  const request = await parseCommandLine(argv);
  const { out, err } = screen;
  if ('text' in request) {
    out.write(`${request.text.trimEnd()}\n`);
    return EXIT.done;
  }
  const { command, args } = request;
  const stop = new AbortController();
  const deadline = new Deadline({
    seconds: args.timeout,
    signal: stop.signal,
    reactionMs: CTRL_C_MS,
    onProgress: (status) => screen.progress(status),
  });
  const interruptibly = <T>(work: () => Promise<T>): Promise<T> => {
    const abort = (): void => {
      stop.abort();
      setTimeout(() => process.off('SIGINT', abort), ECHO_MS).unref();
    };
    process.on('SIGINT', abort);
    return work().finally(() => stop.signal.aborted || process.off('SIGINT', abort));
  };
  // The explorer's limit is for each of its searches.
  if (mayExit && args.timeout !== undefined && nameOf(command) !== 'explore') {
    const start = process.cpuUsage();
    // Reading, unrolling and compiling do not watch the clock, and have no partial result to lose.
    setAlarm(args.timeout * 1000 + GRACE_MS, () => {
      // On a busy machine a short run may not have had its turn yet.
      if (deadline.isHeeded || out.isUsed || process.cpuUsage(start).user < GRACE_MS * 1000) return;
      reportFailure(new TimeoutError(), screen);
      screen.close();
      exitFromAlarm(EXIT.timeout);
    });
  }
  return command.run({ args, out, err, deadline, interruptibly });
}

function reportFailure(error: unknown, { err }: Terminal): ExitCode {
  if (error instanceof TimeoutError) {
    err.print([[toned('warning', 'Incomplete:'), ' the work was stopped before it had an answer.']]);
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
