import { counted, figure, listed } from '../../base/words.js';
import type { Explanation } from '../../deduction/explain/explain.js';
import { gatesOf } from '../../deduction/explain/library-cells.js';
import type { Step } from '../../deduction/explain/step.js';
import { signalsNamedBy } from '../../formats/inputs/signals.js';
import type { NamedSignal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { countOption, listOption, type OptionValues, refuseValue, textOption } from '../../query/option.js';
import { DUMPED, GIVING, LEVEL_LIST, REASONING, SHOW, TIMING, WORK } from '../../query/options.js';
import { liesWithin } from '../../render/components/component.js';
import { framesOf } from '../../render/components/frames.js';
import { type ShownOverTime, shownOverTime } from '../../render/cycle-table.js';
import { formatGivenRuns } from '../../render/heading.js';
import { coneOf, pieceOf } from '../../render/schematic/cones.js';
import type { Findings } from '../../render/schematic/findings.js';
import { levelsToOpen, type Piece, wholeOf } from '../../render/schematic/piece.js';
import type { View } from '../../render/schematic/schematic.js';
import { gatherBuses, listShown, type SignalRow } from '../../render/signal-rows.js';
import { formatLiteral } from '../../render/steps.js';
import { InputError } from '../../source/diagnostic.js';
import { sourceOf } from '../../source/files.js';
import { host } from '../../source/host.js';
import { refuseUsage } from '../question.js';

export const DRAW_OPTIONS = {
  ...GIVING,
  cone: listOption('Draw only what drives these signals or buses'),
  depth: countOption('Draw only this many gates back from --cone, or from the outputs', { least: 1 }),
  why: textOption("Draw only the gates that force this signal's or bus's value"),
  expand: {
    ...textOption('Open this many levels of instances, or all; the rest are boxes'),
    read(given: string | undefined, name: string): number | undefined {
      if (given === undefined || /^\d+$/.test(given)) return given === undefined ? undefined : Number(given);
      return given === 'all' ? Infinity : refuseValue(name, given, 'it takes a whole number, or all');
    },
  },
  ...TIMING,
  ...DUMPED,
  show: SHOW,
  levels: LEVEL_LIST,
  ...REASONING,
  ...WORK,
};

export type DrawValues = OptionValues<typeof DRAW_OPTIONS>;

/** Past these a timing diagram is no use to a reader. */
const MAX_WAVES = 400;
const MAX_CYCLES = 1000;

/** Whether the options ask for waves, and not for gates. */
export function wantsWaves(options: DrawValues): boolean {
  const cutting = (['why', 'depth', 'expand'] as const).filter((option) => options[option] !== undefined);
  const [first, second] = [...(options.cone.length > 0 ? ['cone'] : []), ...cutting];

  if (options.show !== undefined && first)
    refuseUsage(`--show is for a timing diagram, and --${first} for a schematic`, 'leave one of them out');
  if (options.show !== undefined && options.cycles === undefined && options.vcd === undefined)
    refuseUsage(
      '--show is for a timing diagram',
      'add --cycles N or --vcd DUMP, or cut a schematic with --cone SIGNAL',
    );
  if (options.why !== undefined && (first === 'cone' || second === 'depth'))
    refuseUsage('--why chooses the gates by itself', `leave out --${first === 'cone' ? first : second}`);
  return options.show !== undefined || (options.cycles !== undefined && !first);
}

/** The rows and the cycles of a timing diagram: the clocks, and then the rows of `check`. */
export function wavesOf(netlist: Unrolled, show: string | undefined, findings: Findings): ShownOverTime {
  const { base, time } = netlist;
  const { rows, cycles } = shownOverTime(netlist, show === 'diff' ? 'all' : show, findings.result.givens);
  const isGained = ({ signal }: NamedSignal): boolean =>
    time.frames.some((frame) => findings.at(frame[signal]).before.length > 0);
  const ticking = time.clocks.map((signal) => ({ name: Names.of(base).address(signal), signal, port: 'clock' }));
  const clocks = show === undefined ? gatherBuses(base, ticking) : [];
  const span = cycles[cycles.length - 1] - cycles[0] + 1;
  refusePast(MAX_CYCLES, span, 'cycle', 'choose some, as in --show ports@100..199');
  const shown = show === 'diff' ? rows.filter(({ bits }) => bits.some(isGained)) : rows;
  return { rows: withinLimit([...clocks, ...shown]), cycles };
}

/** The rows of a dump's own waves, which show nothing given or derived. */
export function dumpedRowsOf(netlist: Netlist, { show = 'ports', inputs, inputsFile }: DrawValues): SignalRow[] {
  if (inputs.length + inputsFile.length > 0 || show === 'diff') {
    const message = `${show === 'diff' ? '--show diff' : 'a given value'} means nothing among a dump's own waves`;
    const hint = 'add --cycles N to reason on from the dump, or leave out --show for a schematic';
    throw new InputError({ message, hint });
  }
  return withinLimit(gatherBuses(netlist, listShown(netlist, show)));
}

export function dumpRemarks({ vcd, at, cycles }: DrawValues): string[] {
  if (vcd === undefined) return [];
  const what = `The inputs and registers${cycles === undefined ? '' : ' of cycle 0'}`;
  return [`${what} are given by ${host().path.basename(vcd)}, at ${at ?? 'its end'}.`];
}

function withinLimit(rows: SignalRow[]): SignalRow[] {
  refusePast(MAX_WAVES, rows.length, 'wave', 'choose some with --show, by names or patterns split by commas');
  return rows;
}

function refusePast(limit: number, count: number, noun: string, hint: string): void {
  if (count <= limit) return;
  const message = `the diagram would have ${counted(count, noun)}, past the limit of ${figure(limit)}`;
  throw new InputError({ message, hint });
}

/** The piece that `--cone` and `--depth` cut. Over several cycles there is always a cone. */
export function pieceToDraw(netlist: Netlist, options: DrawValues): View {
  const { depth, expand, cycles } = options;
  // An imported name may hold a comma itself.
  const cone = options.cone.flatMap((list) =>
    Names.of(netlist).find(list) === undefined ? list.split(/\s*,\s*/) : list,
  );
  const roots = cone.flatMap((name) => signalsNamedBy(sourceOf('--cone', name), netlist)).map(({ signal }) => signal);
  const isCut = roots.length > 0 || depth !== undefined || cycles !== undefined;
  const piece = isCut ? coneOf(netlist, roots, depth) : wholeOf(netlist);
  // Whoever cuts a cone wants to see its gates.
  return { piece, cone, depth, levels: levelsToOpen(piece, expand ?? (isCut ? Infinity : undefined)) };
}

const MAX_NAMED = 12;

/** The gates that an explanation rests on, and a few words on what they show. */
export function pieceForExplanation(explanation: Explanation): { piece: Piece; remarks: string[] } {
  const { netlist } = explanation.query.model;
  const cells = [...new Set(explanation.steps.flatMap((step) => cellsOf(step, netlist)))];
  const signals = [...explanation.targets, ...explanation.givens].map(({ signal }) => signal);
  return { piece: pieceOf(netlist, cells, signals), remarks: remarksOn(explanation, gatesOf(netlist, cells).length) };
}

/** An instance's rule rests on all its gates, in the cycle of the step. */
function cellsOf({ origin, removals }: Step, netlist: Netlist): readonly number[] {
  if (origin.kind !== 'compound') return origin.kind === 'cell' ? [origin.cell] : origin.cells;
  const { locate, occurrenceOf } = framesOf(netlist);
  const { cycle } = locate(removals[0].signal);
  const cells = [...netlist.cellScopes.keys()].filter((cell) =>
    liesWithin(netlist.scopes[netlist.cellScopes[cell]], origin.scope),
  );
  return cells.filter((cell) => occurrenceOf(cell)?.cycle === cycle);
}

function remarksOn({ query, level, targets, givens, steps }: Explanation, gates: number): string[] {
  const { netlist } = query.model;
  const narrowed = targets.filter(({ signal, domain }) => domain !== netlist.alphabets[signal].full);
  if (targets.length > 0 && narrowed.length === 0) {
    const advice = level === 'exact' ? '' : '; --level exact may';
    const names = targets.map(({ name }) => name);
    return [`Nothing is forced: ${level} does not narrow ${listed(names, 'or', MAX_NAMED)}${advice}.`];
  }
  const facts = narrowed.map((target) => formatLiteral(target, netlist));
  const outcome = listed(facts, 'and', MAX_NAMED) || 'the conflict';
  if (steps.length === 0) return [`No gate is needed: ${outcome} is in the given values.`];
  const premise =
    givens.length > 0 ? `Given ${listed(formatGivenRuns(givens, netlist), 'and', MAX_NAMED)}` : 'Whatever is given';
  const claim = `${premise}, ${gates === 1 ? 'this gate forces' : `these ${counted(gates, 'gate')} force`} ${outcome}.`;
  const [{ origin }] = steps;
  if (origin.kind !== 'search') return [claim];
  const caveat = origin.isMinimal ? 'No gate can be left out.' : 'Time ran out, so fewer may do.';
  return [`${claim} It takes exact to find that. ${caveat}`];
}
