import { check } from '../../analysis/check.js';
import { LEVELS, type Level } from '../../analysis/query.js';
import { Deadline } from '../../base/deadline.js';
import { formatByEnding } from '../../formats/detect.js';
import { readSignals } from '../../formats/inputs/signals.js';
import { Names } from '../../netlist/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { verdictOf } from '../../report/schematic/caption.js';
import { withElk } from '../../report/schematic/elk.js';
import { Findings } from '../../report/schematic/findings.js';
import { coneOf, wholeOf } from '../../report/schematic/piece.js';
import { schematic, type View } from '../../report/schematic/schematic.js';
import { levelsToOpen } from '../../report/schematic/size.js';
import { sourceOf } from '../../source/decode.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT_FOR, type Invocation } from '../command.js';
import { destinationAt, filesRead } from '../destination.js';
import { loadQuery } from '../load.js';
import { type Arguments, GIVING, READING, REASONING } from '../options.js';

export const drawCommand: Command = {
  usage: 'draw <file>',
  summary: 'What follows from these values, as a schematic in SVG',
  examples: [
    ['draw adder.net --inputs i1=1,o2=0 -o adder.svg', 'the carry that compound finds, marked on its wire'],
    ['draw ripple.net --inputs a=200,s=44 --expand 1 -o ripple.svg', 'the full adders as boxes'],
    ['draw ripple.net --cone cout --depth 4 -o carry.svg', 'only the gates nearest to one signal'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: ['output', ...GIVING, 'cone', 'depth', 'expand', 'level', ...READING, ...REASONING, 'timeout'],

  async run(invocation) {
    const { args, err } = invocation;
    const write = destinationAt(outputPath(invocation), filesRead(args), invocation);
    const query = loadQuery(invocation);
    const view = viewOf(query.model.netlist, args);

    const levels = levelsUpTo(args.level);
    const work = () => check(query, levels);
    const findings = new Findings(await (levels.includes('exact') ? invocation.interruptibly(work) : work()));
    // What was proved before a timeout is still worth drawing.
    const deadline = query.deadline.expired ? new Deadline() : query.deadline;
    write(await withElk(deadline, (layOut) => schematic(view, findings, layOut)));
    err.print(verdictOf(findings));
    return EXIT_FOR[findings.last.status];
  },
};

function outputPath({ args: { output }, out }: Invocation): string {
  if (output === '' || (output === undefined && out.isTerminal)) {
    throw new InputError({ message: 'draw needs a file to write', hint: 'add -o OUT.svg, or -o - to print the SVG' });
  }
  const format = /\.(png|pdf|jpe?g|gif|webp|e?ps)$/i.exec(output ?? '')?.[1];
  if (format) {
    const hint = 'write OUT.svg, and convert it with a tool such as rsvg-convert';
    throw new InputError({ message: `draw writes SVG, not ${format.toUpperCase()}`, hint });
  }
  if (output && formatByEnding(output)) {
    throw new InputError({ message: `cannot write '${output}': that is a netlist's name`, hint: 'end it with .svg' });
  }
  return output ?? '-';
}

function viewOf(netlist: Netlist, args: Arguments): View {
  const { depth, expand } = args;
  // An imported name may hold a comma itself.
  const cone = args.cone.flatMap((list) => (Names.of(netlist).find(list) === undefined ? list.split(/\s*,\s*/) : list));
  const roots = cone.flatMap((name) => readSignals(name, netlist, sourceOf('--cone', name).at(0, name.length)));
  const isCut = roots.length > 0 || depth !== undefined;
  const piece = isCut ? coneOf(netlist, roots, depth) : wholeOf(netlist);
  // Whoever cuts a cone wants to see its gates.
  return { piece, cone, depth, levels: levelsToOpen(piece, expand ?? (isCut ? Infinity : undefined)) };
}

/** A gain shows only against the levels below it. */
function levelsUpTo(named: readonly Level[]): Level[] {
  const strongest = LEVELS.findLast((level) => named.includes(level)) ?? 'compound';
  return LEVELS.slice(0, LEVELS.indexOf(strongest) + 1);
}
