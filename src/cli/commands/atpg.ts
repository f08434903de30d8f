import { extname } from 'node:path';
import { quoted } from '../../base/words.js';
import { requireOneQuestion } from '../../library/atpg.js';
import { generateTests } from '../../questions/atpg/coverage.js';
import { findFault } from '../../questions/atpg/faults/fault-names.js';
import { grade } from '../../questions/atpg/grade.js';
import { gradeText } from '../../questions/atpg/grade-text.js';
import { atpgAnswer, faultAnswer, gradeAnswer } from '../../questions/atpg/json.js';
import { testFault } from '../../questions/atpg/one-fault/one-fault.js';
import { faultSchematic } from '../../questions/atpg/one-fault/picture.js';
import { faultText } from '../../questions/atpg/one-fault/text.js';
import { readPatterns } from '../../questions/atpg/patterns/read-patterns.js';
import { testFile } from '../../questions/atpg/patterns/test-file.js';
import { testbench } from '../../questions/atpg/patterns/testbench.js';
import type { Vector } from '../../questions/atpg/patterns/vectors.js';
import { type ScanCircuit, scanCircuitOf } from '../../questions/atpg/scan-circuit.js';
import { atpgText } from '../../questions/atpg/text.js';
import { noteLine } from '../../render/diagnostics.js';
import { toJson } from '../../render/json/fields.js';
import type { Line } from '../../render/lines.js';
import { decode, sourceOf } from '../../source/decode.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT, EXIT_FOR, type ExitCode, type Invocation } from '../command.js';
import { destinationAt, filesRead } from '../destination.js';
import { callerOf, readingOf } from '../load.js';
import { type Arguments, READING } from '../options.js';

/** What each of the three questions comes to. One with no `vectors` or no `picture` has none to write. */
interface Outcome {
  readonly code: ExitCode;
  readonly vectors?: readonly Vector[];
  answer(): object;
  text(): Line[];
  picture?(): Promise<string | undefined>;
}

export const atpgCommand: Command = {
  usage: 'atpg <file>',
  summary: 'A test for every stuck-at fault, or the reason that there is none',
  examples: [
    ['atpg adder.net', 'a few patterns that detect every fault'],
    ['atpg ripple.net -o ripple.test', "the patterns in Atalanta's format; .v is a testbench"],
    ['atpg adder.net --fault a2/0', "one fault's test, and the path of d to an output"],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: ['output', 'grade', 'fault', 'show', ...READING, 'timeout', 'json'],

  async run(invocation) {
    const { args, out, err } = invocation;
    requireOneQuestion(args, callerOf(invocation));
    const ending = endingOf(args);
    const inputs = [...filesRead(args), ...(args.grade === undefined ? [] : [args.grade])];
    const write = args.output === undefined ? undefined : destinationAt(args.output, inputs, invocation);
    const circuit = scanCircuitOf(readingOf(invocation).netlist({ needsZ: true }));
    const outcome = await invocation.interruptibly(() => ask(circuit, invocation));

    const { vectors } = outcome;
    const contents = {
      '.test': () => vectors && testFile(circuit, vectors),
      '.v': () => vectors && testbench(circuit, vectors),
      '.json': () => `${toJson(outcome.answer())}\n`,
      '.svg': () => outcome.picture?.(),
    };
    const content = ending && (await contents[ending]());
    if (content) write?.(content);
    else if (write) err.print([noteLine({ severity: 'note', message: `there is nothing to write to ${args.output}` })]);
    if (!args.json) (args.output === '-' ? err : out).print(outcome.text());
    else if (args.output !== '-') out.json(outcome.answer());
    return outcome.code;
  },
};

async function ask(circuit: ScanCircuit, invocation: Invocation): Promise<Outcome> {
  const { args, deadline } = invocation;
  if (args.fault !== undefined) {
    const report = await testFault(circuit, findFault(circuit, sourceOf('--fault', args.fault)), deadline);
    return {
      code: report.status === 'ok' && report.fate !== 'detected' ? EXIT.no : EXIT_FOR[report.status],
      vectors: report.fate === 'detected' ? [report.vector] : undefined,
      answer: () => faultAnswer(report),
      text: () => faultText(report, args.show === 'all'),
      picture: () => faultSchematic(report),
    };
  }
  if (args.grade !== undefined) {
    const source = decode(callerOf(invocation).open(args.grade));
    const grading = await grade(circuit, readPatterns(source), deadline);
    return {
      code: grading.mismatches.length > 0 ? EXIT.no : EXIT_FOR[grading.status],
      vectors: grading.vectors,
      answer: () => gradeAnswer(grading),
      text: () => gradeText(grading, source.name, args.show),
    };
  }
  const coverage = await generateTests(circuit, deadline);
  return {
    code: EXIT_FOR[coverage.status],
    vectors: coverage.vectors,
    answer: () => atpgAnswer(coverage),
    text: () => atpgText(coverage, args.show, args.output),
  };
}

/** The format to write in, by its ending. */
function endingOf({ output, json, fault, grade, positionals }: Arguments) {
  if (grade === '-' && positionals.file === '-') {
    const message = 'the netlist and the patterns cannot both come from standard input';
    throw new InputError({ message, hint: 'name a file for one of them' });
  }
  if (output === undefined) return undefined;
  if (output === '-' || output.startsWith('/dev/')) return json ? '.json' : '.test';
  const ending = extname(output)
    .toLowerCase()
    .replace(/^\.sv$/, '.v');
  if (ending === '.test' || ending === '.json' || ending === '.v') return ending;
  if (ending === '.svg' && fault !== undefined) return ending;
  throw new InputError({
    message: ending === '.svg' ? 'a schematic shows one fault' : `cannot tell what to write to ${quoted(output)}`,
    hint:
      ending === '.svg'
        ? "name it with --fault, as in --fault 'n7/0'"
        : "end it with .test for Atalanta's format, .json, .v for a testbench, or with --fault, .svg",
  });
}
