import { bitsOf, dumpScopePath } from '../../../../formats/dump/header.js';
import type { Match } from '../../../../formats/dump/net-names.js';
import type { Signal } from '../../../../netlist/module.js';
import { printable } from '../../../../render/lines.js';
import { host } from '../../../../source/host.js';
import type { TracedSignal } from '../finding.js';
import type { TraceReport } from '../trace.js';
import { TraceLabels } from './labels.js';

/** GTKWave's named markers are A to Z. */
const MARKERS = 26;
/** The flags of the lines that follow: bits, or a comment. */
const [BITS, COMMENT] = ['@28', '@200'];

/** A GTKWave save file with the clocks, a path's signals in order, and a marker at each of its times. */
export function saveFile(report: TraceReport, finding: TracedSignal): string {
  const { history, placement, time } = report;
  const { file, timescale } = history.dump;
  const labels = new TraceLabels(history);
  const matches = new Map(placement.matches.toReversed().map((match) => [match.signal, match]));
  const trace = (signal: Signal): string[] => {
    const match = matches.get(signal);
    return match ? [BITS, traceName(match)] : [COMMENT, `-${labels.name(signal)} is not in the dump`];
  };
  // GTKWave counts in the timescale's unit, and not in ticks.
  const units = (ticks: number): number => ticks * timescale.count;
  const times = [...new Set(finding.path.map((step) => units(step.time)))];
  const marked = times.length > MARKERS ? [...times.slice(0, MARKERS / 2), ...times.slice(-MARKERS / 2)] : times;
  const margin = Math.ceil((units(time) - times[0]) / 8 + 1);
  const from = Math.max(0, times[0] - margin);
  // At zoom -z, a frame of 200 pixels is 2^z units long.
  const zoom = -Math.log2(Math.max(1, (units(time) + margin - from) / 4));
  const lines = [
    `[*] The path of the X on ${finding.name}, root first`,
    `[dumpfile] "${host().path.resolve(file)}"`,
    `[timestart] ${from}`,
    '[size] 1400 700',
    `*${zoom.toFixed(6)} ${units(time)} ${Array.from({ length: MARKERS }, (_, i) => marked[i] ?? -1).join(' ')}`,
    ...history.clocks.flatMap(trace),
    COMMENT,
    `-Path to ${finding.name}`,
    ...[...new Set(finding.path.map(({ signal }) => signal))].flatMap(trace),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}

/** One bit of a vector goes by its place from the left: `(7)tb.dut.y[7:0]`. */
function traceName({ scope, variable, bit }: Match): string {
  const { stem, indexes = [] } = bitsOf(variable);
  const name = [dumpScopePath(scope), stem.replace(/\s+/g, '')].filter(Boolean).join('.');
  if (indexes.length < 2) return indexes.length === 1 ? `${name}[${indexes[0]}]` : name;
  return `(${bit})${name}[${indexes[0]}:${indexes.at(-1)}]`;
}
