import type { Tally } from '../../analysis/solve.js';
import { counted } from '../../base/words.js';
import type { Netlist } from '../../netlist/netlist.js';
import { circuitHeading } from '../facts.js';
import { alignRow, type Line, type Span, toned, widthOf } from '../lines.js';
import { formatNumber, formatRow, gatherBuses, listShown, type SignalRow } from '../signal-rows.js';

const MAX_TABLE_WIDTH = 120;
/** Unless `--show` says otherwise, a circuit with more signals than this shows only its ports. */
const SMALL_CIRCUIT = 12;

/** Prints solutions as they come: as a table if one fits, or else each as a list that `--inputs` accepts. */
export class SolutionPrinter {
  readonly #rows: readonly SignalRow[];
  readonly #widths: readonly number[];
  readonly #isTable: boolean;
  #started = false;

  constructor(
    readonly netlist: Netlist,
    show: string | undefined,
  ) {
    const isSmall = netlist.alphabets.length <= SMALL_CIRCUIT || netlist.top.ports.length === 0;
    this.#rows = gatherBuses(netlist, listShown(netlist, show ?? (isSmall ? 'all' : 'ports')));
    this.#widths = this.#rows.map((row) => Math.max(widthOf(row.name), this.#valueWidth(row)));
    this.#isTable = this.#widths.reduce((sum, width) => sum + width + 2, 0) <= MAX_TABLE_WIDTH;
  }

  solution(domains: Int32Array): Line[] {
    const values = this.#rows.map((row) => formatRow(row, this.netlist, domains));
    const line = this.#isTable
      ? alignRow(values, this.#widths)
      : this.#rows.map(({ name }, i) => `${name}=${values[i]}`).join(',');
    if (this.#started) return [line];
    this.#started = true;
    const header = alignRow(
      this.#rows.map(({ name }) => toned('strong', name)),
      this.#widths,
    );
    return [circuitHeading(this.netlist), '', ...(this.#isTable ? [header] : []), line];
  }

  end(tally: Tally): Line[] {
    const hint =
      tally.complete || tally.timedOut ? '' : ' There may be more: --all lists them, and --count counts them.';
    return [...(this.#started ? [] : [circuitHeading(this.netlist)]), '', [...tallyLine(tally), toned('faint', hint)]];
  }

  #valueWidth({ bits }: SignalRow): number {
    const { values } = this.netlist.alphabets[bits[0].signal];
    if (bits.length === 1) return Math.max(...values.map(widthOf));
    return values.join() === '0,1' ? formatNumber(2n ** BigInt(bits.length) - 1n, bits.length).length : bits.length + 2;
  }
}

export function tallyLine({ count, timedOut }: Tally): Span[] {
  if (timedOut)
    return [
      toned('warning', 'Incomplete:'),
      ` the search was stopped early, with ${counted(count, 'solution')} found.`,
    ];
  return [count === 0n ? toned('error', 'No solution.') : `${counted(count, 'solution')}.`];
}
