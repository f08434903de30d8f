import type { Query } from '../../deduction/derive.js';
import { solverFor } from '../../deduction/explain/causes.js';
import { explainSignals } from '../../deduction/explain/explain.js';
import { LEVELS, type Level } from '../../deduction/level.js';
import { checkLevels } from '../../deduction/levels.js';
import { formatByEnding } from '../../formats/detect.js';
import { signalsNamedBy } from '../../formats/inputs/signals.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { SIMULATED } from '../../query/loader.js';
import { OUTPUT, READING } from '../../query/options.js';
import type { Recording } from '../../query/recording.js';
import type { Envelope } from '../../render/report.js';
import { captionOf, verdictOf } from '../../render/schematic/caption.js';
import { Findings } from '../../render/schematic/findings.js';
import { levelsToOpen } from '../../render/schematic/piece.js';
import { schematic, type View } from '../../render/schematic/schematic.js';
import { cycleDiagram } from '../../render/timing/cycle-diagram.js';
import { dumpDiagram } from '../../render/timing/dump.js';
import { timingDiagram } from '../../render/timing/timing-diagram.js';
import { sourceOf } from '../../source/files.js';
import { host } from '../../source/host.js';
import { atLevels, NETLIST_HELP, question, type Request, refuseUsage } from '../question.js';
import {
  DRAW_OPTIONS,
  type DrawValues,
  dumpedRowsOf,
  dumpRemarks,
  pieceForExplanation,
  pieceToDraw,
  wantsWaves,
  wavesOf,
} from './selection.js';

export const DRAW = question({
  usage: 'draw <file>',
  summary: 'What follows from these values, as a schematic or a timing diagram in SVG',
  examples: [
    ['draw adder.net --inputs i1=1,o2=0 -o adder.svg', 'the carry that compound finds, marked on its wire'],
    ['draw ripple.net --inputs a=200,s=44 --expand 1 -o ripple.svg', 'the full adders as boxes'],
    ['draw ripple.net --cone cout --depth 4 -o carry.svg', 'only the gates nearest to one signal'],
    ['draw adder.net --inputs i1=1,o2=0 --why o1 -o why.svg', 'only the gates that force a value'],
    ['draw counter.net --cycles 8 --inputs count@7=5,en=1 -o waves.svg', 'a timing diagram'],
  ],
  positionals: { file: NETLIST_HELP },
  options: DRAW_OPTIONS,
  commandOptions: { output: OUTPUT, ...READING },

  async run(request): Promise<Picture> {
    const { options, load } = request;
    const draw = wantsWaves(options) ? drawWaves : drawGates;
    if (draw === drawWaves && options.cycles === undefined) return drawDump(request);
    const query = await load().queryWithDump(options);
    const { svg, findings } = await draw(query, request);
    return { svg, findings, status: findings.last.status, assumptions: assumptionsOf(query.model.netlist) };
  },
  remarks: ({ findings }) => (findings ? verdictOf(findings) : []),
  output: ({ options, stdout }) => ({
    path: outputPath(options.output, stdout?.isTerminal),
    content: ({ svg }) => svg,
  }),
});

type DrawRequest = Request<DrawValues>;

interface Picture extends Envelope {
  readonly svg: string;
  /** Undefined for a dump's own waves, where nothing is derived. */
  readonly findings?: Findings;
}

async function drawDump({ options, load }: DrawRequest): Promise<Picture> {
  const loader = load();
  const netlist = loader.netlist(SIMULATED);
  const rows = dumpedRowsOf(netlist, options);
  const dump = (await loader.recording(options)) as Recording;
  try {
    const subtitle = `${dump.scope} in ${host().path.basename(options.vcd as string)}, up to ${dump.formatTime(dump.at)}`;
    const svg = timingDiagram(dumpDiagram({ title: netlist.top.name, subtitle }, rows, dump));
    return { svg, status: 'ok', assumptions: [] };
  } finally {
    dump.close();
  }
}

async function drawWaves(query: Query, request: DrawRequest): Promise<{ svg: string; findings: Findings }> {
  const { options } = request;
  const findings = await findingsFor(query, request);
  const shown = wavesOf(query.model.netlist as Unrolled, options.show, findings);
  const caption = captionOf(findings, undefined, dumpRemarks(options));
  return { svg: timingDiagram(cycleDiagram(caption, shown, findings)), findings };
}

async function drawGates(query: Query, request: DrawRequest): Promise<{ svg: string; findings: Findings }> {
  const { options } = request;
  const view =
    options.why === undefined
      ? query.deadline.prepare(() => pieceToDraw(query.model.netlist, options))
      : await pieceThatForces(options.why, query, request);
  const findings = await findingsFor(query, request);
  const remarks = [...dumpRemarks(options), ...(view.remarks ?? [])];
  const deadline = query.deadline.forPicture();
  const svg = await host().withLayout(deadline, (layOut) => schematic({ ...view, remarks }, findings, layOut));
  return { svg, findings };
}

async function pieceThatForces(name: string, query: Query, { options, caller }: DrawRequest): Promise<View> {
  const signals = signalsNamedBy(sourceOf('--why', name), query.model.netlist);
  const levels = levelsShown(options);
  const explanation = await atLevels(levels, caller, () => explainSignals(query, signals, levels[levels.length - 1]));
  const { piece, remarks } = pieceForExplanation(explanation);
  return { piece, remarks, cone: [], levels: levelsToOpen(piece, options.expand ?? Infinity) };
}

async function findingsFor(query: Query, { options, caller }: DrawRequest): Promise<Findings> {
  const levels = levelsShown(options);
  const result = await atLevels(levels, caller, () => checkLevels(query, levels));
  const failed = result.levels.find(({ status }) => status === 'conflict');
  return new Findings(result, failed && (await solverFor(failed.derivation)));
}

/** A gain shows only against the weaker levels, so those are worked out too. */
function levelsShown({ levels }: DrawValues): Level[] {
  return LEVELS.slice(0, LEVELS.findLastIndex((level) => levels.includes(level)) + 1);
}

function outputPath(output: string | undefined, isTerminal = false): string {
  if (output === '' || (output === undefined && isTerminal))
    refuseUsage('draw needs a file to write', 'add -o OUT.svg, or -o - to print the SVG');
  const format = /\.(png|pdf|jpe?g|gif|webp|e?ps)$/i.exec(output ?? '')?.[1];
  if (format)
    refuseUsage(
      `draw writes SVG, not ${format.toUpperCase()}`,
      'write OUT.svg, and convert it with a tool such as rsvg-convert',
    );
  if (output && formatByEnding(output))
    refuseUsage(`cannot write '${output}': that is a netlist's name`, 'end it with .svg');
  return output ?? '-';
}
