import type { Signal } from '../../../netlist/module.js';
import type { LiveCircuit } from '../../../simulation/live-circuit.js';
import { type ConeGroup, LiveCones } from '../live-cones.js';
import type { Finding, Pass, RegionContext } from '../pass.js';
import { Sieve } from './sieve.js';
import type { SieveRows } from './sieve-rows.js';

/** A sieve may keep this many times the rows of a cut, and have at most `MAX_LEAVES` leaves. */
const ROWS_FACTOR = 128;
const MAX_LEAVES = 64;
/** A table over hubs with up to this many times the rows of a cut is worth starting from. */
const SEED_FACTOR = 4;
/** The work allowed at the default effort, in words of rows times cells. */
const WORK = 60_000_000;
/** What choosing leaves and stages costs for each cell, in those units. */
const WORK_PER_CELL = 200;

/** The fewest readers that a hub has, and the fewest paths into it from sources and other hubs. */
const HUB_READERS = 6;
const HUB_PATHS = 16;

/** Sieves each group of checks that the diagrams could not join. */
export class SievePass implements Pass {
  readonly #sieve: Sieve;

  constructor(readonly context: RegionContext) {
    this.#sieve = new Sieve(context.simulator, ROWS_FACTOR * context.rows, context.deadline);
  }

  *findings(): Generator<Finding, boolean> {
    const { live, cones, joined } = this.context;
    const groups = cones.groups.filter((group) => !joined.has(group) && group.leaves.length <= MAX_LEAVES);
    if (groups.length === 0 || !this.#affords(0)) return false;
    // Cutting at hubs gives a table with every row of the table over sources, and may be a much quicker start.
    const seeds = new Map<ConeGroup, SieveRows>();
    const hubs = new Set(hubsOf(live));
    this.context.deadline.check();
    for (const group of hubs.size > 0 ? new LiveCones(live, [...hubs]).groups : []) {
      const first = group.leaves.filter((leaf) => hubs.has(leaf));
      const whole = cones.groupOf[group.leaves[0]] as ConeGroup;
      const table = first.length > 0 && groups.includes(whole) ? yield* this.#sift(group, first) : undefined;
      if (table && table.rows.count <= SEED_FACTOR * this.context.rows) seeds.set(whole, table.rows);
    }
    for (const group of groups) {
      const table = yield* this.#sift(group, [], seeds.get(group)?.only(group.leaves, live.domains));
      if (table?.cells.length === live.cells.length) return true;
    }
    return false;
  }

  *#sift(
    { leaves, cells }: ConeGroup,
    first: readonly Signal[],
    seed?: SieveRows,
  ): Generator<Finding, { rows: SieveRows; cells: readonly number[] } | undefined> {
    if (leaves.length > MAX_LEAVES || !this.#affords(cells.length)) return undefined;
    const window = this.context.finder.grow(leaves);
    const rows = this.#sieve.rowsOf(window, first, seed);
    if (!rows) return undefined;
    const supports = this.#sieve.supports(window, rows);
    const parts = [window.cells];
    for (const [column, signal] of window.signals.entries()) yield { signal, keep: supports[column], parts };
    return { rows, cells: window.cells };
  }

  #affords(cells: number): boolean {
    this.#sieve.work += WORK_PER_CELL * cells;
    return this.#sieve.work < this.context.scale * WORK;
  }
}

/**
 * Hubs: signals with both a large fan-in and a large fan-out, such as an error corrector's syndrome. Taken as the first
 * leaves, they split the logic after them into pieces that each need few more leaves.
 */
function hubsOf(live: LiveCircuit): Signal[] {
  const { cells, inputs, residuals } = live;
  const readers = new Int32Array(live.domains.length);
  for (let i = cells.length - 1; i >= 0; i--) {
    const first = live.firstInput(cells[i]);
    const end = live.endOfInputs(cells[i]);
    // A buffer or an inverter only passes its readers on.
    const count = end - first === 1 && residuals[cells[i]]?.computes ? readers[live.output(cells[i])] : 1;
    for (let pin = first; pin < end; pin++) readers[inputs[pin]] += count;
  }
  const paths = new Uint8Array(live.domains.length).fill(1);
  const hubs: Signal[] = [];
  for (const cell of cells) {
    if (!residuals[cell]?.computes) continue;
    const output = live.output(cell);
    let count = 0;
    for (let pin = live.firstInput(cell); pin < live.endOfInputs(cell); pin++) count += paths[inputs[pin]];
    if (count >= HUB_PATHS && readers[output] >= HUB_READERS) hubs.push(output);
    else paths[output] = Math.min(count, HUB_PATHS);
  }
  return hubs;
}
