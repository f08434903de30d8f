import { NONE } from '../../base/lists.js';
import { quoted } from '../../base/words.js';
import { optionSource } from '../../query/caller.js';
import type { Loader } from '../../query/loader.js';
import { type OptionValues, readChoice } from '../../query/option.js';
import { OUTPUT, READING, SHOW } from '../../query/options.js';
import type { Body } from '../../render/answer.js';
import { toJson } from '../../render/json.js';
import { type Envelope, envelopeAnswer, type Report } from '../../render/report.js';
import { decode, sourceOf } from '../../source/files.js';
import { host } from '../../source/host.js';
import { option, phrase } from '../../source/message.js';
import type { Source } from '../../source/source.js';
import {
  EXIT,
  type LiveOutput,
  NETLIST_HELP,
  type OutputFile,
  question,
  type Request,
  refuseUsage,
} from '../question.js';
import { ATPG_OPTIONS, type AtpgAnswer, type FaultAnswer, type GradeAnswer, type PatternSet } from './api.js';
import { assumptionsFor } from './assumptions.js';
import { namesOfFaults } from './facts.js';
import { Certainty } from './faults/certainty.js';
import { Detections } from './faults/detections.js';
import { findFault } from './faults/fault-names.js';
import { faultsThatAre, generateTests } from './generation/generate.js';
import { gradePatterns } from './grade.js';
import { holding } from './held.js';
import { atpgAnswer, faultAnswer, gradeAnswer } from './json.js';
import { testFault } from './one-fault/one-fault.js';
import { faultSchematic } from './one-fault/picture.js';
import { faultText } from './one-fault/text.js';
import { patternsIn, placesIn } from './patterns/columns.js';
import type { Vector } from './patterns/pattern.js';
import { readPatterns, testFile } from './patterns/pattern-file.js';
import { vectorsOf } from './patterns/vectors.js';
import { type ScanCircuit, scanCircuitOf } from './scan-circuit.js';
import { Testbench } from './testbench/testbench.js';
import { atpgText, gradeText, unseenLines } from './text.js';

const COMMAND_OPTIONS = { output: OUTPUT, show: SHOW, ...READING };

/** Tri-state drivers and buses are tested as such, whatever the logic would make of them. */
const AS_WIRED = { needsZ: true };

type AtpgRequest = Request<OptionValues<typeof ATPG_OPTIONS & typeof COMMAND_OPTIONS>>;

/** `atpg` has three forms: it generates patterns, grades them, or looks at one fault. This is what each comes to. */
interface Outcome extends Envelope {
  readonly circuit: ScanCircuit;
  /** Whether the fault has no test, or the patterns expect a wrong value. */
  readonly isNo?: boolean;
  /** None where there is nothing to write. */
  readonly vectors?: readonly Vector[];
  /** The faults that count as detected. */
  detected(): readonly number[];
  /** Where a testbench is to be written. */
  readonly testbench?: () => string;
  answer(): Body<AtpgAnswer | GradeAnswer | FaultAnswer>;
  text(): Report;
  picture?(): Promise<string | undefined>;
}

export const ATPG = question({
  usage: 'atpg <file>',
  summary: 'A test for every stuck-at fault, or the reason that there is none',
  examples: [
    ['atpg adder.net', 'a few patterns that detect every fault'],
    ['atpg ripple.net -o ripple.test', "the patterns in Atalanta's format; .v is a testbench"],
    ['atpg adder.net --inputs i3=0', 'patterns that hold a pin at one value'],
    ['atpg adder.net --fault a2/0', "one fault's test, and the path of d to an output"],
  ],
  positionals: { file: NETLIST_HELP },
  options: ATPG_OPTIONS,
  commandOptions: COMMAND_OPTIONS,

  async run(request): Promise<Outcome> {
    const { options, load, caller } = request;
    const { fault, grade } = options;
    if (fault !== undefined && grade !== undefined)
      refuseUsage(
        phrase`${option('fault')} and ${option('grade')} ask different questions`,
        phrase`to see which pattern detects a fault, use ${option('grade')} alone`,
      );

    const loader = load();
    const free = scanCircuitIn(loader);
    const holds = options.inputs.length + options.inputsFile.length > 0;
    const circuit = holds ? holding(free, loader.query(options, AS_WIRED)) : free;
    const writesTestbench = options.output !== undefined && endingOf(options.output, request.stdout) === '.v';
    const testbench = writesTestbench ? new Testbench(circuit) : undefined;
    const outcome = { ...(await caller.interruptibly(() => outcomeFor(circuit, request))), circuit };
    return testbench ? withTestbench(outcome, testbench, options.show) : outcome;
  },
  answer: (outcome) => outcome.answer(),
  text: (outcome) => outcome.text(),
  output: patternFile,
  exitCode: ({ isNo }) => (isNo ? EXIT.no : undefined),
});

function scanCircuitIn(loader: Loader): ScanCircuit {
  const netlist = loader.netlist(AS_WIRED);
  return loader.caller.deadline.prepare(() => scanCircuitOf(netlist));
}

async function outcomeFor(circuit: ScanCircuit, { options, caller }: AtpgRequest): Promise<Omit<Outcome, 'circuit'>> {
  const { fault, grade, show, output } = options;
  const { deadline } = caller;
  if (fault !== undefined) {
    const index = findFault(circuit, optionSource('fault', fault, caller));
    const report = await testFault(circuit, index, deadline);
    const ifSo = (isSo: boolean | undefined): number[] => (isSo ? [index] : []);
    const assumptions = assumptionsFor(
      circuit,
      ifSo(report.verdict === 'redundant'),
      ifSo(report.verdict === 'untestable' && report.isUnproved),
    );
    return {
      assumptions,
      status: report.status,
      isNo: report.status === 'ok' && report.verdict !== 'detected',
      vectors: report.verdict === 'detected' ? [report.vector] : undefined,
      detected: () => ifSo(report.verdict === 'detected'),
      answer: () => faultAnswer(report),
      text: () => faultText(report, show === 'all'),
      picture: () => faultSchematic(report, assumptions, deadline),
    };
  }
  if (grade !== undefined) {
    const source = typeof grade === 'string' ? decode(caller.open(grade)) : asSource('grade', grade);
    const file = deadline.prepare(() => readPatterns(source));
    const grading = await gradePatterns(circuit, file, deadline);
    return {
      status: grading.status,
      assumptions: assumptionsFor(circuit, [], []),
      isNo: grading.mismatches.length > 0,
      vectors: grading.vectors,
      detected: () => faultsThatAre('detected', grading),
      answer: () => gradeAnswer(grading),
      text: () => ({ lines: gradeText(grading, source.name, show) }),
    };
  }
  const coverage = await generateTests(circuit, deadline);
  const { status, vectors, classOf } = coverage;
  const givenUp = new Set(coverage.unproved);
  const unproved = faultsThatAre('untestable', coverage).filter((fault) => givenUp.has(classOf[fault]));
  const assumptions = assumptionsFor(circuit, faultsThatAre('redundant', coverage), unproved);
  return {
    status,
    assumptions,
    vectors,
    detected: () => faultsThatAre('detected', coverage),
    answer: () => atpgAnswer(coverage),
    text: () => atpgText(coverage, show, output),
  };
}

/** Adds the testbench, and to the text and the JSON what it cannot see. */
function withTestbench(outcome: Outcome, testbench: Testbench, show: string | undefined): Outcome {
  const { circuit, vectors } = outcome;
  if (!vectors) return outcome;
  const unseen = testbench.unseen(vectors, outcome.detected());
  return {
    ...outcome,
    testbench: () => testbench.text(vectors, unseen),
    answer: () => ({
      ...outcome.answer(),
      ...(unseen.length > 0 && { unseenByTestbench: namesOfFaults(outcome, unseen) }),
    }),
    text() {
      const report = outcome.text();
      return { ...report, footer: [...unseenLines(circuit, unseen, show), ...(report.footer ?? [])] };
    },
  };
}

/** The format is told by the file's ending. */
function endingOf(path: string, stdout: LiveOutput | undefined): string {
  if (path === '-' || path.startsWith('/dev/')) return stdout?.isJson ? '.json' : '.test';
  const ending = host().path.extname(path).toLowerCase();
  return ending === '.sv' ? '.v' : ending;
}

function patternFile({ options: { output: path, fault }, stdout }: AtpgRequest): OutputFile<Outcome> | undefined {
  if (path === undefined) return undefined;
  const writers: Readonly<Record<string, OutputFile<Outcome>['content'] | undefined>> = {
    '.test': ({ circuit, vectors }) => vectors && testFile(circuit, vectors),
    '.v': (outcome) => outcome.testbench?.(),
    '.json': (outcome) => `${toJson({ ...outcome.answer(), ...envelopeAnswer(outcome) })}\n`,
    '.svg': (outcome) => outcome.picture?.(),
  };
  const ending = endingOf(path, stdout);
  if (ending === '.svg' && fault === undefined)
    refuseUsage('a schematic shows one fault', "name it with --fault, as in --fault 'n7/0'");
  const content =
    writers[ending] ??
    refuseUsage(
      `cannot tell what to write to ${quoted(path)}`,
      "end it with .test for Atalanta's format, .json, .v for a testbench, or with --fault, .svg",
    );
  return { path, content, ifNothing: { severity: 'note', message: `there is nothing to write to ${path}` } };
}

/**
 * A program's patterns as the text of a file, with the outputs of the good circuit. This cannot wait for the solver, so a
 * value that rests on unknowns that cancel stays only if the patterns expect it and no filling tells against it.
 */
export function patternText(loader: Loader, given: PatternSet, format: unknown): string {
  const isTest = readChoice(format, 'format', ['test', 'verilog']) === 'test';
  const circuit = scanCircuitIn(loader);
  const file = readPatterns(asSource('patterns', given));
  const places = placesIn(file, circuit);
  const patterns = patternsIn(file, places, circuit);
  const [plain, certainty] = [vectorsOf(circuit, patterns), Certainty.unconfirmed(circuit.graph)];
  if (isTest) {
    const vectors = vectorsOf(circuit, patterns, certainty).map(({ in: inputs, out }, i) => {
      const isExpected = (column: number): boolean =>
        file.patterns[i].out?.text[places.output[column] ?? NONE] === out[column];
      return { in: inputs, out: plain[i].out.replace(/x/g, (x, column) => (isExpected(column) ? out[column] : x)) };
    });
    return testFile(circuit, vectors);
  }
  const testbench = new Testbench(circuit);
  const missed = testbench.unseen(plain, [...circuit.faults.keys()]);
  const faults = missed.map((fault) => circuit.faults[fault]);
  const firsts = new Detections(circuit.graph, faults, patterns, certainty).findNow();
  return testbench.text(
    plain,
    missed.filter((_, i) => firsts[i] !== NONE),
  );
}

/** A pattern to a line, so that an error's line finds it. */
function asSource(name: string, given: PatternSet): Source {
  const { inputs, outputs, patterns } = given ?? {};
  const rows = Array.isArray(patterns) ? patterns.map((pattern) => ({ in: pattern?.in, out: pattern?.out })) : patterns;
  return sourceOf(name, JSON.stringify({ inputs, outputs, patterns: rows }).replaceAll('},{"in"', '},\n{"in"'));
}
