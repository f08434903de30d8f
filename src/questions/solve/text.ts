import { counted } from '../../base/words.js';
import type { Tally } from '../../deduction/solutions.js';
import { formatName } from '../../formats/inputs/givens.js';
import type { Netlist } from '../../netlist/netlist.js';
import { isUnrolled, type Unrolled } from '../../netlist/timeline.js';
import { cycleTable, shownOverTime } from '../../render/cycle-table.js';
import { circuitHeading } from '../../render/heading.js';
import { alignRow, COLUMN_GAP, fillLines, type Line, toned, widthOf } from '../../render/lines.js';
import { incomplete } from '../../render/report.js';
import {
  formatNumber,
  formatRow,
  formatRowBriefly,
  gatherBuses,
  listShown,
  type SignalRow,
} from '../../render/signal-rows.js';

/** Unless `--show` says otherwise, a circuit with more signals than this shows only its ports. */
const SMALL_CIRCUIT = 12;

/** How solutions are laid out: what stands above the first, and each one's lines. */
interface Layout {
  readonly header: readonly Line[];
  lines(domains: Int32Array): Line[];
}

/**
 * Prints solutions as they come. Over time, each is a table with a column for each cycle. Otherwise each is a row of
 * one table if that fits, or else a list that `--inputs` accepts.
 */
export class SolutionPrinter {
  readonly #layout: Layout;
  #started = false;

  constructor(
    readonly netlist: Netlist,
    show: string | undefined,
    width: number,
  ) {
    this.#layout = isUnrolled(netlist) ? cycleLayout(netlist, show, width) : instantLayout(netlist, show, width);
  }

  solution(domains: Int32Array): Line[] {
    const lines = this.#layout.lines(domains);
    if (this.#started) return lines.length > 1 ? ['', ...lines] : lines;
    this.#started = true;
    return [circuitHeading(this.netlist), '', ...this.#layout.header, ...lines];
  }

  end(tally: Tally): Line[] {
    const hint =
      tally.complete || tally.timedOut ? '' : ' There may be more: --all lists them, and --count counts them.';
    return [...(this.#started ? [] : [circuitHeading(this.netlist)]), '', tallyLine(tally, hint)];
  }
}

function cycleLayout(netlist: Unrolled, show: string | undefined, width: number): Layout {
  const shown = shownOverTime(netlist, show);
  const lines = (domains: Int32Array): Line[] =>
    cycleTable(shown, netlist, width, (row) => formatRowBriefly(row, netlist, domains));
  return { header: [], lines };
}

function instantLayout(netlist: Netlist, show: string | undefined, width: number): Layout {
  const isSmall = netlist.alphabets.length <= SMALL_CIRCUIT || netlist.top.ports.length === 0;
  const rows = gatherBuses(netlist, listShown(netlist, show ?? (isSmall ? 'all' : 'ports')));
  const valuesIn = (domains: Int32Array): string[] => rows.map((row) => formatRow(row, netlist, domains));
  const widths = rows.map((row) => Math.max(widthOf(row.name), valueWidth(row, netlist)));
  if (widths.reduce((sum, column) => sum + column + COLUMN_GAP, 0) <= width) {
    const names = rows.map(({ name }) => toned('strong', name));
    return { header: [alignRow(names, widths)], lines: (domains) => [alignRow(valuesIn(domains), widths)] };
  }
  const names = rows.map(({ name }) => formatName(name));
  const itemsIn = (domains: Int32Array): string[] => valuesIn(domains).map((value, i) => `${names[i]}=${value}`);
  return { header: [], lines: (domains) => commaLines(itemsIn(domains), width) };
}

function valueWidth({ bits }: SignalRow, { alphabets }: Netlist): number {
  const { values } = alphabets[bits[0].signal];
  if (bits.length === 1) return Math.max(...values.map(widthOf));
  return values.join() === '0,1' ? formatNumber(2n ** BigInt(bits.length) - 1n, bits.length).length : bits.length + 2;
}

/** Items joined by commas. A line that is continued ends in a comma. */
function commaLines(items: readonly string[], width: number): string[] {
  const texts = items.map((item, i) => (i < items.length - 1 ? `${item},` : item));
  return fillLines(texts, width, widthOf).map((line) => line.join(''));
}

export function tallyLine({ count, timedOut }: Tally, hint = ''): Line {
  if (timedOut) return incomplete(`the search was stopped early, with ${counted(count, 'solution')} found.`);
  return [count === 0n ? toned('error', 'No solution.') : `${counted(count, 'solution')}.`, toned('faint', hint)];
}
