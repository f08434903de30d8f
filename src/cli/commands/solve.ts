import type { Query } from '../../analysis/query.js';
import { LEVELS } from '../../analysis/query.js';
import { countSolutions, type SolveOptions, solve, type Tally } from '../../analysis/solve.js';
import { Names } from '../../netlist/names.js';
import { toJson } from '../../report/json/fields.js';
import { assignmentOf, countAnswer } from '../../report/json/solve.js';
import { SolutionPrinter, tallyLine } from '../../report/text/solve.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT, type Invocation } from '../command.js';
import { loadQuery } from '../load.js';
import { GIVING, READING, singleLevel, TIMING } from '../options.js';

type Search = Omit<SolveOptions, 'onSolution'>;

export const solveCommand: Command = {
  usage: 'solve <file>',
  summary: 'Which full assignments exist? One, unless you ask for more',
  examples: [
    ['solve adder.net --inputs i1=1,o2=0 --all', 'both ways to get that sum'],
    ['solve ripple.net --inputs s=100,cout=1 --count', 'how many ways there are'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: [...GIVING, ...TIMING, 'all', 'limit', 'count', 'show', ...READING, 'level', 'rules', 'timeout', 'json'],

  async run(invocation) {
    const { args } = invocation;
    if ([args.all, args.count, args.limit].filter(Boolean).length > 1) {
      throw new InputError({ message: '--all, --limit and --count exclude each other', hint: 'keep one of them' });
    }
    // Every level has the same solutions. A stronger one only prunes the search with more rules.
    const level = (singleLevel(args, LEVELS) ?? 'basic') === 'basic' ? 'basic' : 'compound';
    const search: Search = { level, limit: args.all ? Infinity : (args.limit ?? 1) };
    const query = loadQuery(invocation);
    const answer = args.count ? printCount : args.json ? streamJson : streamText;
    const { count, timedOut } = await invocation.interruptibly(() => answer(query, search, invocation));
    if (timedOut) return EXIT.timeout;
    return count > 0n ? EXIT.done : EXIT.no;
  },
};

async function printCount(query: Query, { level }: Search, { args, out }: Invocation): Promise<Tally> {
  const tally = await countSolutions(query, level);
  if (args.json) out.json(countAnswer(tally));
  else out.print([tallyLine(tally)]);
  return tally;
}

async function streamText(query: Query, search: Search, { args, out }: Invocation): Promise<Tally> {
  const printer = new SolutionPrinter(query.model.netlist, args.show);
  const onSolution = (domains: Int32Array): void => {
    out.print(printer.solution(domains));
    out.flushSoon();
  };
  const tally = await solve(query, { ...search, onSolution });
  out.print(printer.end(tally));
  return tally;
}

/** One object, written as it grows: the solutions come first, since their count is known last. */
async function streamJson(query: Query, search: Search, { out }: Invocation): Promise<Tally> {
  const { netlist } = query.model;
  const signals = Names.of(netlist).all();
  let separator = '';
  const onSolution = (domains: Int32Array): void => {
    out.write(`${separator}\n${toJson(assignmentOf(signals, domains, netlist))}`);
    out.flushSoon();
    separator = ',';
  };
  out.write('{"solutions":[');
  const tally = await solve(query, { ...search, onSolution });
  out.write(`\n],${toJson(countAnswer(tally)).slice(1)}\n`);
  return tally;
}
