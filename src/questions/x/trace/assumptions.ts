import { listed, quoted } from '../../../base/words.js';
import { supplyPorts } from '../../../formats/linking/topics.js';
import { assumptionsOf } from '../../../netlist/black-boxes.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import type { Audit } from './audit.js';
import type { TracedSignal } from './finding.js';

const MAX_NAMED = 4;

/** What the verdicts take for granted, each worded to follow "that". */
export function assumptionsBehind(
  findings: readonly TracedSignal[],
  history: DumpHistory,
  { skipped }: Audit,
  racers: readonly Signal[],
): string[] {
  const { fabric, dump, supplies, dumped } = history;
  const { netlist } = fabric;
  const format = (time: number): string => dump.timescale.format(time);
  const named = (signals: readonly Signal[]): string =>
    listed(
      [...new Set(signals)].map((signal) => quoted(Names.of(netlist).name(signal))),
      'and',
      MAX_NAMED,
    );
  const shown = supplies.every(({ signal }) => dumped.has(signal)) && supplyPorts(netlist.top, {})?.assumption;
  const real = findings.filter(({ verdict }) => verdict.x === 'real').flatMap(({ roots }) => roots);
  const boxPins = real.filter(({ kind }) => kind === 'black-box').map(({ signal }) => signal);
  const beginsLate = dump.start > 0 && real.some(({ kind }) => kind === 'power-up');
  return [
    ...assumptionsOf(netlist).filter((assumption) => assumption !== shown),
    beginsLate && `each register that is X when the dump begins, at ${format(dump.start)}, may be 0 or 1`,
    boxPins.length > 0 && `a black box may give 0 or 1 on ${named(boxPins)}`,
    racers.length > 0 && `the race between a divided clock and the data of ${named(racers)} always goes the same way`,
    skipped && `the dump fits the netlist from ${skipped.map(format).join(' to ')}, as it does before and after`,
  ].filter((assumption) => typeof assumption === 'string');
}
