import type { Loader } from '../query/loader.js';
import type { OptionValues } from '../query/option.js';
import type { DUMPED, GIVING, READING } from '../query/options.js';
import { EXIT, type ExitCode, type LiveOutput, type Question, type Result } from '../questions/question.js';
import { envelopeAnswer, reportLines } from '../render/report.js';
import { type Command, type Invocation, JSON_OPTION } from './command.js';
import { destinationAt } from './destination.js';
import { loadFile, loadFileOrGate } from './files.js';
import type { Stream } from './terminal.js';

/** The options that this adapter itself acts on, where a question has them. */
type Common = Partial<OptionValues<typeof GIVING & typeof DUMPED>> &
  OptionValues<typeof READING> & { readonly json?: boolean; readonly grade?: unknown };

/** A question as a command. */
export function commandFor(asked: Question): Command {
  const { timeout, ...others } = asked.options;
  const options = { ...others, ...asked.commandOptions, timeout, ...(asked.answer && { json: JSON_OPTION }) };
  return { ...asked, options, run: (invocation) => ask(asked, invocation as Invocation<Common>) };
}

async function ask(asked: Question, invocation: Invocation<Common>): Promise<ExitCode> {
  const { options, positionals, caller, out, err } = invocation;
  const load = (positional = 'file'): Loader =>
    (asked.takesGate ? loadFileOrGate : loadFile)(positionals[positional] as string, invocation);
  const request = { options, positionals, caller, load, stdout: liveOutput(out, options.json === true) };
  const file = asked.output?.(request);
  const write = file && destinationAt(file.path, filesRead(invocation), invocation);
  const result = await asked.run(request);
  try {
    const content = await file?.content(result);
    if (content) write?.(content);
    else if (file?.ifNothing) caller.report([file.ifNothing]);

    const isOutTaken = file?.path === '-';
    if (options.json && !isOutTaken) printJson(asked, result, out);
    else if (!options.json && asked.text)
      (isOutTaken ? err : out).print(reportLines(asked.text(result, options, out.width), result));
    out.flush();
    err.print(asked.remarks?.(result) ?? []);
    return asked.exitCode?.(result) ?? { ok: EXIT.done, conflict: EXIT.no, timeout: EXIT.timeout }[result.status];
  } finally {
    result.close?.();
  }
}

function printJson(asked: Question, result: Result, out: Stream): void {
  const envelope = envelopeAnswer(result);
  if (asked.writeJson) asked.writeJson(result, envelope, (text) => out.write(text));
  else out.json({ ...asked.answer?.(result), ...envelope });
}

function liveOutput(out: Stream, isJson: boolean): LiveOutput {
  return {
    isTerminal: out.isTerminal,
    isJson,
    width: out.width,
    print(lines) {
      out.print(lines);
      out.flushSoon();
    },
    write(text) {
      out.write(text);
      out.flushSoon();
    },
  };
}

/** What `-o` must not overwrite. Imported and included files are left to the check on netlists' names. */
function filesRead({ positionals: { signal, ...files }, options }: Invocation<Common>): string[] {
  const { lib, inputsFile, vcd, grade } = options;
  return [Object.values(files), lib, inputsFile, vcd, grade].flat().filter((path) => typeof path === 'string');
}
