import { basename } from 'node:path';
import { Deadline } from '../../base/deadline.js';
import { explainSignals } from '../../deduction/explain/explain.js';
import { solverFor } from '../../deduction/explain/region-cause.js';
import { checkLevels } from '../../deduction/levels.js';
import { LEVELS, type Level, type Query } from '../../deduction/query.js';
import { formatByEnding } from '../../formats/detect.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { dumpOf } from '../../query/dump.js';
import { type Recording, SIMULATED } from '../../query/recording.js';
import {
  dumpedRowsOf,
  dumpRemarks,
  pieceToDraw,
  signalsNamed,
  wantsWaves,
  wavesOf,
} from '../../questions/draw/selection.js';
import { groundsOf } from '../../questions/draw/why.js';
import { captionOf, verdictOf } from '../../render/schematic/caption.js';
import { Findings } from '../../render/schematic/findings.js';
import { schematic, type View } from '../../render/schematic/schematic.js';
import { levelsToOpen } from '../../render/schematic/size.js';
import { cycleDiagram } from '../../render/timing/cycle-diagram.js';
import { dumpDiagram } from '../../render/timing/dump.js';
import { timingDiagram } from '../../render/timing/timing-diagram.js';
import { InputError } from '../../source/diagnostic.js';
import { host } from '../../source/host.js';
import { type Command, EXIT, EXIT_FOR, type Invocation } from '../command.js';
import { destinationAt, filesRead } from '../destination.js';
import { readingOf } from '../load.js';
import { loadDumpedQuery } from '../load-dumped.js';
import { DUMPED, GIVING, READING, REASONING, TIMING } from '../options.js';

/** A picture, and the findings that it shows. */
type Picture = readonly [string, Findings];

export const drawCommand: Command = {
  usage: 'draw <file>',
  summary: 'What follows from these values, as a schematic or a timing diagram in SVG',
  examples: [
    ['draw adder.net --inputs i1=1,o2=0 -o adder.svg', 'the carry that compound finds, marked on its wire'],
    ['draw ripple.net --inputs a=200,s=44 --expand 1 -o ripple.svg', 'the full adders as boxes'],
    ['draw ripple.net --cone cout --depth 4 -o carry.svg', 'only the gates nearest to one signal'],
    ['draw adder.net --inputs i1=1,o2=0 --why o1 -o why.svg', 'only the gates that force a value'],
    ['draw counter.net --cycles 8 --inputs count@7=5,en=1 -o waves.svg', 'a timing diagram'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: [
    'output',
    ...GIVING,
    'cone',
    'depth',
    'why',
    'expand',
    ...TIMING,
    ...DUMPED,
    'show',
    'level',
    ...READING,
    ...REASONING,
    'timeout',
  ],

  async run(invocation) {
    const { args, err } = invocation;
    const write = destinationAt(outputPath(invocation), filesRead(args).concat(args.vcd ?? []), invocation);
    const draw = wantsWaves(args) ? drawWaves : drawGates;
    if (draw === drawWaves && args.cycles === undefined) {
      write(await drawDump(invocation));
      return EXIT.done;
    }
    const query = await loadDumpedQuery(invocation);
    const [svg, findings] = await draw(query, invocation);
    write(svg);
    err.print(verdictOf(findings));
    return EXIT_FOR[findings.last.status];
  },
};

async function drawDump(invocation: Invocation): Promise<string> {
  const { args } = invocation;
  const reading = readingOf(invocation);
  const netlist = reading.netlist(SIMULATED);
  const rows = dumpedRowsOf(netlist, args);
  const dump = (await dumpOf(reading, args, reading.caller)) as Recording;
  try {
    const subtitle = `${dump.scope} in ${basename(args.vcd as string)}, up to ${dump.formatTime(dump.at)}`;
    return timingDiagram(dumpDiagram({ title: netlist.top.name, subtitle }, rows, dump));
  } finally {
    dump.close();
  }
}

async function drawWaves(query: Query, invocation: Invocation): Promise<Picture> {
  const findings = await findingsOf(query, invocation);
  const shown = wavesOf(query.model.netlist as Unrolled, invocation.args.show, findings);
  return [
    timingDiagram(cycleDiagram(captionOf(findings, undefined, dumpRemarks(invocation.args)), shown, findings)),
    findings,
  ];
}

async function drawGates(query: Query, invocation: Invocation): Promise<Picture> {
  const { args } = invocation;
  const view =
    args.why === undefined ? pieceToDraw(query.model.netlist, args) : await viewOfGrounds(args.why, query, invocation);
  const findings = await findingsOf(query, invocation);
  const remarks = [...dumpRemarks(args), ...(view.remarks ?? [])];
  // What was proved before a timeout is still worth drawing.
  const deadline = query.deadline.expired ? new Deadline() : query.deadline;
  return [await host().withLayout(deadline, (layOut) => schematic({ ...view, remarks }, findings, layOut)), findings];
}

async function viewOfGrounds(name: string, query: Query, invocation: Invocation): Promise<View> {
  const signals = signalsNamed(name, '--why', query.model.netlist);
  const { piece, remarks } = groundsOf(
    await atLevels(invocation, (levels) => explainSignals(query, signals, levels[levels.length - 1])),
  );
  return { piece, remarks, cone: [], levels: levelsToOpen(piece, invocation.args.expand ?? Infinity) };
}

async function findingsOf(query: Query, invocation: Invocation): Promise<Findings> {
  const result = await atLevels(invocation, (levels) => checkLevels(query, levels));
  const failed = result.levels.find(({ status }) => status === 'conflict');
  return new Findings(result, failed && (await solverFor(failed.derivation)));
}

/** A gain shows only against the levels below it, so `work` gets those too. */
function atLevels<T>(invocation: Invocation, work: (levels: Level[]) => Promise<T>): Promise<T> {
  const strongest = LEVELS.findLast((level) => invocation.args.level.includes(level)) ?? 'compound';
  const levels = LEVELS.slice(0, LEVELS.indexOf(strongest) + 1);
  return strongest === 'exact' ? invocation.interruptibly(() => work(levels)) : work(levels);
}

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
