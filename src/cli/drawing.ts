import type { Query } from '../analysis/query.js';
import { counted, figure } from '../base/words.js';
import { readSignals } from '../formats/inputs/signals.js';
import type { NamedSignal } from '../netlist/buses.js';
import { Names } from '../netlist/names.js';
import { baseOf, type Netlist } from '../netlist/netlist.js';
import { coneOf } from '../report/schematic/cones.js';
import { wholeOf } from '../report/schematic/piece.js';
import type { View } from '../report/schematic/schematic.js';
import { levelsToOpen } from '../report/schematic/size.js';
import { gatherBuses, listPorts, listShown, type SignalRow } from '../report/signal-rows.js';
import { sourceOf } from '../source/decode.js';
import { InputError } from '../source/diagnostic.js';
import type { Arguments } from './options.js';

/** Past these a timing diagram is no use to a reader. */
const MAX_WAVES = 400;
const MAX_CYCLES = 1000;

/** Whether the options ask for waves, and not for gates. */
export function wantsWaves(args: Arguments): boolean {
  const cutting = (['why', 'depth', 'expand'] as const).filter((option) => args[option] !== undefined);
  const [first, second] = [...(args.cone.length > 0 ? ['cone'] : []), ...cutting];
  const refuse = (message: string, hint: string): never => {
    throw new InputError({ message, hint });
  };
  if (args.show !== undefined && first)
    refuse(`--show is for a timing diagram, and --${first} for a schematic`, 'leave one of them out');
  if (args.show !== undefined && args.cycles === undefined && args.vcd === undefined)
    refuse('--show is for a timing diagram', 'add --cycles N or --vcd DUMP, or cut a schematic with --cone SIGNAL');
  if (args.why !== undefined && (first === 'cone' || second === 'depth'))
    refuse('--why chooses the gates by itself', `leave out --${first === 'cone' ? first : second}`);
  return args.show !== undefined || (args.cycles !== undefined && !first);
}

/** The rows of a timing diagram: by default the ports and the registers. */
export function rowsOf({ model }: Query, { show, cycles = 1 }: Arguments): SignalRow[] {
  const base = baseOf(model.netlist);
  const rows = gatherBuses(base, show === undefined || show === 'diff' ? listPorts(base) : listShown(base, show));
  if (rows.length > MAX_WAVES) {
    const message = `the diagram would have ${counted(rows.length, 'wave')}, past the limit of ${figure(MAX_WAVES)}`;
    throw new InputError({ message, hint: 'choose some with --show, by names or patterns split by commas' });
  }
  if (cycles > MAX_CYCLES) {
    const message = `the diagram would have ${counted(cycles, 'cycle')}, past the limit of ${figure(MAX_CYCLES)}`;
    throw new InputError({ message, hint: 'solve -o FILE.vcd writes a longer run for a waveform viewer' });
  }
  return rows;
}

/** The piece that `--cone` and `--depth` cut. Over several cycles there is always a cone. */
export function viewOf(netlist: Netlist, args: Arguments): View {
  const { depth, expand, cycles } = args;
  // An imported name may hold a comma itself.
  const cone = args.cone.flatMap((list) => (Names.of(netlist).find(list) === undefined ? list.split(/\s*,\s*/) : list));
  const roots = cone.flatMap((name) => signalsNamed(name, '--cone', netlist)).map(({ signal }) => signal);
  const isCut = roots.length > 0 || depth !== undefined || cycles !== undefined;
  const piece = isCut ? coneOf(netlist, roots, depth) : wholeOf(netlist);
  // Whoever cuts a cone wants to see its gates.
  return { piece, cone, depth, levels: levelsToOpen(piece, expand ?? (isCut ? Infinity : undefined)) };
}

export function signalsNamed(name: string, flag: string, netlist: Netlist): NamedSignal[] {
  return readSignals(name, netlist, sourceOf(flag, name).at(0, name.length));
}
