// Region discovery with binary decision diagrams (BDDs). All the checks of a group are conjoined into one BDD over the
// sources: the group's table, which may be small though its rows are too many to list. Simulating a sample of those
// rows shows that most values occur. For each other value, the pass builds the BDD of "this signal has this value", and
// removes the value if that is disjoint from the tables. Signals that are equal or opposite share one BDD.
//
// An operation that runs out of steps gives `TOO_LARGE`. The check or the value is then skipped, so a table can only
// have too many rows, and a removal is always sound.

import { randomWords } from '../../../base/random.js';
import { only, type Value, valuesOf } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import { randomise } from '../../../simulation/stimuli.js';
import type { ConeGroup } from '../live-cones.js';
import type { Finding, Pass, RegionContext } from '../pass.js';
import { CircuitDiagrams, leafOrder } from './circuit-diagrams.js';
import { ALL_ROWS, type Bdd, BddManager, NO_ROWS, TOO_LARGE } from './diagrams.js';

/** The steps allowed at the default effort: a fixed number, plus a number for each cell. */
const BASE_STEPS = 500_000;
const STEPS_PER_CELL = 6;
/** What ordering and sampling cost for each cell, in steps. */
const SETUP_PER_CELL = 4;
/** The share of the steps that may go into the groups' tables. The rest is kept for asking about values. */
const JOINING_SHARE = 0.8;
const SAMPLE_WORDS = 8;

export class DiagramPass implements Pass {
  #stepsLeft: number;

  constructor(
    readonly context: RegionContext,
    share: number,
  ) {
    this.#stepsLeft = share * context.scale * (BASE_STEPS + STEPS_PER_CELL * context.live.residuals.length);
  }

  *findings(): Generator<Finding, boolean> {
    const { context } = this;
    this.#stepsLeft -= SETUP_PER_CELL * context.live.cells.length;
    if (context.live.cells.length === 0 || this.#stepsLeft <= 0) return false;
    const diagrams = new BddManager(context.deadline);
    const circuit = new CircuitDiagrams(context.cones, leafOrder(context.cones), diagrams);
    context.deadline.check();
    diagrams.allow(JOINING_SHARE * this.#stepsLeft);
    const tables = new Map<ConeGroup, Bdd>();
    for (const group of context.cones.groups.toSorted((a, b) => a.cells.length - b.cells.length)) {
      const { table, isWhole } = join(circuit, group);
      tables.set(group, table);
      if (isWhole) context.joined.add(group);
      if (table === NO_ROWS) yield { signal: group.leaves[0], keep: 0, parts: [group.cells] };
    }
    diagrams.allow(this.#stepsLeft - diagrams.steps);
    for (const [signal, value] of this.#unseen(circuit, tables)) {
      if (diagrams.isSpent) break;
      if ((context.engine.domains[signal] & only(value)) === 0) continue;
      context.deadline.check();
      const parts = refutation(circuit, tables, signal, value);
      if (parts) yield { signal, keep: ~only(value), parts };
    }
    this.#stepsLeft -= diagrams.steps;
    return !diagrams.hasGivenUp && !diagrams.isSpent;
  }

  /** The values that a sample of the tables' rows does not have, those nearest the sources first. */
  #unseen(circuit: CircuitDiagrams, tables: ReadonlyMap<ConeGroup, Bdd>): [Signal, Value][] {
    const { simulator, cones, live } = this.context;
    const random = randomWords();
    // Some words are biased towards 0 or towards 1, as those of `randomise` are.
    const draws = [random, random, () => random() & random() & random(), () => random() | random() | random()];
    simulator.layOut(cones.leaves, cones.cells, SAMPLE_WORDS);
    randomise(simulator, cones.leaves, random);
    for (let word = 0; word < SAMPLE_WORDS; word++) {
      const bits = new Int32Array(circuit.bitCount).map(draws[word % draws.length]);
      for (const [{ leaves }, table] of tables) {
        for (let lane = 0; lane < 32; lane++) circuit.diagrams.satisfyLane(table, bits, lane);
        for (const leaf of leaves) circuit.load(simulator, leaf, word, bits);
      }
    }
    this.context.deadline.check();
    simulator.run(cones.cells);
    simulator.revive();
    const unseen: [Signal, Value][] = [];
    const look = (signal: Signal): void => {
      const missing = live.domains[signal] & ~simulator.occurring(signal, live.domains[signal]);
      if (missing !== 0) for (const value of valuesOf(missing)) unseen.push([signal, value]);
    };
    cones.leaves.forEach(look);
    for (const cell of cones.cells) if (live.residuals[cell]?.computes) look(live.output(cell));
    return unseen.sort(([a], [b]) => cones.depthOf(a) - cones.depthOf(b));
  }
}

/** A check that would make the table too large is left out, so the table may keep rows that the check rejects. */
function join(circuit: CircuitDiagrams, { checks }: ConeGroup): { table: Bdd; isWhole: boolean } {
  let table = ALL_ROWS;
  let isWhole = true;
  // From the bottom up, so that each check adds to the top of what is there.
  for (const check of checks.toSorted((a, b) => circuit.lastBitOf(b) - circuit.lastBitOf(a))) {
    const joined = circuit.diagrams.and(table, circuit.accepted(check));
    if (joined === TOO_LARGE) isWhole = false;
    else table = joined;
  }
  return { table, isWhole };
}

/** The cells of a signal's cone and of the groups that it touches, if their table has no row with `value`. */
function refutation(
  circuit: CircuitDiagrams,
  tables: ReadonlyMap<ConeGroup, Bdd>,
  signal: Signal,
  value: Value,
): Finding['parts'] | undefined {
  const { cones, diagrams } = circuit;
  const rows = circuit.plane(signal, value);
  if (rows === TOO_LARGE) return undefined;
  const groups = new Set<ConeGroup>();
  const outside = cones.coneOf([signal], (behind) => {
    const group = cones.groupOf[behind];
    if (group) groups.add(group);
    return !group && !cones.isLeaf(behind);
  });
  diagrams.steps += outside.length >>> 2;
  const [largest = ALL_ROWS, ...others] = [...groups]
    .sort((a, b) => b.cells.length - a.cells.length)
    .map((group) => tables.get(group) as Bdd);
  const left = others.reduce((some, table) => diagrams.and(some, table), rows);
  if (!diagrams.areDisjoint(left, largest)) return undefined;
  return [...[...groups].map(({ cells }) => cells), outside.map((output) => cones.driver(output))];
}
