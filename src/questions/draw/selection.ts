import { counted, figure } from '../../base/words.js';
import { signalsNamedBy } from '../../formats/inputs/signals.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { countOption, listOption, type OptionValues, refuseValue, textOption } from '../../query/option.js';
import { DUMPED, GIVING, LEVEL_LIST, REASONING, SHOW, TIMING, WORK } from '../../query/options.js';
import { type ShownOverTime, shownOverTime } from '../../render/cycle-table.js';
import { coneOf } from '../../render/schematic/cones.js';
import type { Findings } from '../../render/schematic/findings.js';
import { wholeOf } from '../../render/schematic/piece.js';
import type { View } from '../../render/schematic/schematic.js';
import { levelsToOpen } from '../../render/schematic/size.js';
import { gatherBuses, type Listed, listShown, type SignalRow } from '../../render/signal-rows.js';
import { sourceOf } from '../../source/decode.js';
import { InputError } from '../../source/diagnostic.js';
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

/** The rows and the cycles of a timing diagram: the clocks, and then those of `check`. */
export function wavesOf(netlist: Unrolled, show: string | undefined, findings: Findings): ShownOverTime {
  const { base, time } = netlist;
  const named = (signal: Signal): Listed => ({ name: Names.of(base).address(signal), signal, port: '' });
  const givens = new Set(findings.result.givens.map(({ signal }) => time.baseSignals[signal]));
  const { rows, cycles } = shownOverTime(netlist, show === 'diff' ? 'all' : show, [...givens].map(named));
  const isGained = ({ signal }: NamedSignal): boolean =>
    time.frames.some((frame) => findings.at(frame[signal]).before.length > 0);
  const clocks =
    show === undefined
      ? gatherBuses(
          base,
          time.clocks.map((clock) => ({ ...named(clock), port: 'clock' })),
        )
      : [];
  refusePast(
    MAX_CYCLES,
    cycles[cycles.length - 1] - cycles[0] + 1,
    'cycle',
    'choose some, as in --show ports@100..199',
  );
  return {
    rows: withinLimit([...clocks, ...rows.filter(({ bits }) => show !== 'diff' || bits.some(isGained))]),
    cycles,
  };
}

/** The rows of a dump's own waves, which nothing that is given or derived has a part in. */
export function dumpedRowsOf(netlist: Netlist, { show = 'ports', inputs, inputsFile }: DrawValues): SignalRow[] {
  if (inputs.length + inputsFile.length > 0 || show === 'diff') {
    const message = `${show === 'diff' ? '--show diff' : 'a given value'} means nothing among a dump's own waves`;
    throw new InputError({
      message,
      hint: 'add --cycles N to reason on from the dump, or leave out --show for a schematic',
    });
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
  if (count > limit)
    throw new InputError({
      message: `the diagram would have ${counted(count, noun)}, past the limit of ${figure(limit)}`,
      hint,
    });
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
