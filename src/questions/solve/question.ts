import { quoted } from '../../base/words.js';
import { withDistinctSolutions } from '../../deduction/derive.js';
import { countSolutions, findSolutions, type Tally } from '../../deduction/solutions.js';
import { firstValue } from '../../logic/domain.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { type OptionValues, switchOption } from '../../query/option.js';
import { levelOption, OUTPUT, READING, REASONING, SHOW } from '../../query/options.js';
import type { Assignment, Body } from '../../render/answer.js';
import { closeJson, put, timeAnswer, toJson } from '../../render/json.js';
import { fileText } from '../../render/lines.js';
import type { Envelope } from '../../render/report.js';
import { vcdLines } from '../../render/vcd.js';
import { host } from '../../source/host.js';
import { NETLIST_HELP, type OutputFile, question, type Request, refuseUsage } from '../question.js';
import { type CountAnswer, SOLVE_OPTIONS } from './api.js';
import { SolutionPrinter, tallyLine } from './text.js';

const COMMAND_OPTIONS = {
  all: switchOption('List every solution, as it is found'),
  count: switchOption('Count the solutions, and list none'),
  show: SHOW,
  output: OUTPUT,
  level: levelOption('basic'),
  rules: REASONING.rules,
  ...READING,
};

type SolveRequest = Request<OptionValues<typeof SOLVE_OPTIONS & typeof COMMAND_OPTIONS>>;

/** Takes each solution as it is found. There may be too many to keep, so the command prints them at once. */
interface Collector {
  add(domains: Int32Array): void;
  /** For the library. */
  readonly solutions?: Assignment[];
  /** For the command's text. */
  readonly printer?: SolutionPrinter;
  /** Whether the command's JSON has been written up to the end of the solutions. */
  readonly hasOpenJson?: boolean;
}

interface Solved extends Tally, Envelope {
  readonly netlist: Netlist;
  /** Undefined for a count. */
  readonly collector?: Collector;
  readonly first?: Int32Array;
}

export const SOLVE = question({
  usage: 'solve <file>',
  summary: 'Which full assignments exist? One, unless you ask for more',
  examples: [
    ['solve adder.net --inputs i1=1,o2=0 --all', 'both ways to get that sum'],
    ['solve ripple.net --inputs s=100,cout=1 --count', 'how many ways there are'],
    ['solve lock.net --cycles 6 --inputs open@5=1 -o lock.vcd', 'the keys that open it, also as a waveform'],
  ],
  positionals: { file: NETLIST_HELP },
  options: SOLVE_OPTIONS,
  commandOptions: COMMAND_OPTIONS,
  run: solveOrCount,
  answer: (solved) => ({ ...countAnswer(solved), ...(solved.collector && { solutions: solved.collector.solutions }) }),
  writeJson(solved, envelope, write) {
    const members = { ...countAnswer(solved), ...envelope };
    write(solved.collector?.hasOpenJson ? `\n]${closeJson(members)}` : `${toJson(members)}\n`);
  },
  text: (solved) => ({ lines: solved.collector ? (solved.collector.printer?.end(solved) ?? []) : [tallyLine(solved)] }),
  output: dumpFile,
});

async function solveOrCount(request: SolveRequest): Promise<Solved> {
  const { options, load, caller } = request;
  if ([options.all, options.count, options.limit].filter(Boolean).length > 1)
    refuseUsage('--all, --limit and --count exclude each other', 'keep one of them');
  // Every level has the same solutions. A stronger one only prunes the search with more rules.
  const level = options.level === 'basic' ? 'basic' : 'compound';
  const query = withDistinctSolutions(load().query(options));
  const { netlist } = query.model;
  const solved = (tally: Tally): Solved => {
    const status = tally.timedOut ? 'timeout' : tally.count > 0n ? 'ok' : 'conflict';
    return { ...tally, netlist, status, assumptions: assumptionsOf(netlist) };
  };
  if (options.count) return solved(await caller.interruptibly(() => countSolutions(query, level)));

  const collector = collectorFor(request, netlist);
  let first: Int32Array | undefined;
  const onSolution = (domains: Int32Array): void => {
    first ??= domains.slice();
    collector.add(domains);
  };
  const limit = options.all ? Infinity : (options.limit ?? 1);
  const tally = await caller.interruptibly(() => findSolutions(query, { level, limit, onSolution }));
  return { ...solved(tally), collector, first };
}

function collectorFor({ options, stdout }: SolveRequest, netlist: Netlist): Collector {
  if (options.output === '-') return { add() {} };
  if (stdout && !stdout.isJson) {
    const printer = new SolutionPrinter(netlist, options.show, stdout.width);
    return { printer, add: (domains) => stdout.print(printer.solution(domains)) };
  }
  const signals = Names.of(netlist).all();
  const assignmentIn = (domains: Int32Array): Assignment => {
    const assignment: Assignment = {};
    for (const { name, signal } of signals)
      put(assignment, name, netlist.alphabets[signal].values[firstValue(domains[signal])]);
    return assignment;
  };
  const solutions: Assignment[] = [];
  if (!stdout) return { solutions, add: (domains) => solutions.push(assignmentIn(domains)) };

  // The solutions come first in the object, since their count is known last.
  stdout.write('{"solutions":[');
  let count = 0;
  return {
    hasOpenJson: true,
    add: (domains) => stdout.write(`${count++ > 0 ? ',' : ''}\n${toJson(assignmentIn(domains))}`),
  };
}

function countAnswer({ count, complete, timedOut, netlist }: Solved): Body<CountAnswer> {
  return { count: count > 2n ** 53n ? String(count) : Number(count), complete, timedOut, ...timeAnswer(netlist) };
}

function dumpFile({ options, stdout }: SolveRequest): OutputFile<Solved> | undefined {
  const { output: path, all, count, limit = 1 } = options;
  if (path === undefined) return undefined;
  if (all || count || limit > 1) refuseUsage('-o writes a single solution', 'leave out --all, --limit and --count');
  if (path === '-' && stdout?.isJson)
    refuseUsage('-o - and --json cannot share standard output', 'name a file, such as -o run.vcd');
  if (!/^$|^\.vcd$/i.test(host().path.extname(path)))
    refuseUsage(`solve writes VCD, and ${quoted(path)} does not end in .vcd`, 'name a file such as run.vcd');
  return { path, content: ({ netlist, first }) => first && fileText(vcdLines(netlist, first)) };
}
