import { Deadline, TimeoutError } from '../base/deadline.js';
import { asOutOfMemory } from '../base/memory.js';
import { errorLines } from '../report/diagnostics.js';
import { toned } from '../report/lines.js';
import { InputError } from '../source/diagnostic.js';
import { EXIT, type ExitCode } from './command.js';
import { parseCommandLine } from './parse.js';
import { Screen } from './screen.js';
import { ClosedPipe, processTerminal, type Terminal } from './terminal.js';

const CTRL_C_MS = 400;

/** Runs one command line, and returns its exit code. */
export async function main(argv: readonly string[], terminal: Terminal = processTerminal()): Promise<ExitCode> {
  const screen = new Screen(terminal);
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

async function run(argv: readonly string[], screen: Screen): Promise<ExitCode> {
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
    const abort = (): void => stop.abort();
    process.once('SIGINT', abort);
    return work().finally(() => process.off('SIGINT', abort));
  };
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
