import { extname } from 'node:path';
import { quoted } from '../../base/words.js';
import { LEVELS, type Query, withDistinctSolutions } from '../../deduction/query.js';
import { countSolutions, findSolutions, type SolveOptions, type Tally } from '../../deduction/solutions.js';
import { Names } from '../../netlist/naming/names.js';
import { assignmentOf, countAnswer } from '../../questions/solve/json.js';
import { SolutionPrinter, tallyLines } from '../../questions/solve/text.js';
import { toJson } from '../../render/json/fields.js';
import { vcdLines } from '../../render/vcd.js';
import { InputError } from '../../source/diagnostic.js';
import { columnsOf } from '../columns.js';
import { type Command, EXIT, type Invocation } from '../command.js';
import { destinationAt, filesRead } from '../destination.js';
import { loadQuery } from '../load.js';
import { GIVING, READING, singleLevel, TIMING } from '../options.js';

export const solveCommand: Command = {
  usage: 'solve <file>',
  summary: 'Which full assignments exist? One, unless you ask for more',
  examples: [
    ['solve adder.net --inputs i1=1,o2=0 --all', 'both ways to get that sum'],
    ['solve ripple.net --inputs s=100,cout=1 --count', 'how many ways there are'],
    ['solve lock.net --cycles 6 --inputs open@5=1 -o lock.vcd', 'the keys that open it, also as a waveform'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: [
    ...GIVING,
    ...TIMING,
    'all',
    'limit',
    'count',
    'show',
    'output',
    ...READING,
    'level',
    'rules',
    'timeout',
    'json',
  ],

  async run(invocation) {
    const { args } = invocation;
    if ([args.all, args.count, args.limit].filter(Boolean).length > 1) {
      throw new InputError({ message: '--all, --limit and --count exclude each other', hint: 'keep one of them' });
    }
    // Every level has the same solutions. A stronger one only prunes the search with more rules.
    const level = (singleLevel(args, LEVELS) ?? 'basic') === 'basic' ? 'basic' : 'compound';
    const query = withDistinctSolutions(loadQuery(invocation));
    const onSolution = args.output === undefined ? () => {} : dumpWriter(args.output, query, invocation);
    const search = { level, limit: args.all ? Infinity : (args.limit ?? 1), onSolution } as const;
    const answer = args.output === '-' ? findSolutions : args.count ? printCount : args.json ? streamJson : streamText;
    const { count, timedOut } = await invocation.interruptibly(() => answer(query, search, invocation));
    if (timedOut) return EXIT.timeout;
    return count > 0n ? EXIT.done : EXIT.no;
  },
};

function dumpWriter(path: string, { model }: Query, invocation: Invocation): SolveOptions['onSolution'] {
  const { args } = invocation;
  if (args.all || args.count || (args.limit ?? 1) > 1)
    throw new InputError({ message: '-o writes a single solution', hint: 'leave out --all, --limit and --count' });
  if (path === '-' && args.json)
    throw new InputError({
      message: '-o - and --json cannot share standard output',
      hint: 'name a file, such as -o run.vcd',
    });
  if (!/^$|^\.vcd$/i.test(extname(path)))
    throw new InputError({
      message: `solve writes VCD, and ${quoted(path)} does not end in .vcd`,
      hint: 'name a file such as run.vcd',
    });
  const write = destinationAt(path, filesRead(args), invocation);
  return (domains) => write(`${Array.from(vcdLines(model.netlist, domains)).join('\n')}\n`);
}

async function printCount(query: Query, { level }: SolveOptions, { args, out }: Invocation): Promise<Tally> {
  const tally = await countSolutions(query, level);
  if (args.json) out.json(countAnswer(tally, query.model.netlist));
  else out.print(tallyLines(tally, query.model.netlist));
  return tally;
}

async function streamText(query: Query, search: SolveOptions, { args, out }: Invocation): Promise<Tally> {
  const printer = new SolutionPrinter(query.model.netlist, args.show, columnsOf(out));
  const onSolution = (domains: Int32Array): void => {
    search.onSolution(domains);
    out.print(printer.solution(domains));
    out.flushSoon();
  };
  const tally = await findSolutions(query, { ...search, onSolution });
  out.print(printer.end(tally));
  return tally;
}

/** One object, written as it grows: the solutions come first, since their count is known last. */
async function streamJson(query: Query, search: SolveOptions, { out }: Invocation): Promise<Tally> {
  const { netlist } = query.model;
  const signals = Names.of(netlist).all();
  let separator = '';
  const onSolution = (domains: Int32Array): void => {
    search.onSolution(domains);
    out.write(`${separator}\n${toJson(assignmentOf(signals, domains, netlist))}`);
    out.flushSoon();
    separator = ',';
  };
  out.write('{"solutions":[');
  const tally = await findSolutions(query, { ...search, onSolution });
  out.write(`\n],${toJson(countAnswer(tally, netlist)).slice(1)}\n`);
  return tally;
}
