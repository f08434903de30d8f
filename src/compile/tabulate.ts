import type { Deadline } from '../base/deadline.js';
import { counted } from '../base/words.js';
import { Engine } from '../engine/engine.js';
import { Labelling } from '../engine/labelling.js';
import { firstValue, type Value } from '../logic/domain.js';
import { Relation } from '../logic/relation.js';
import type { Given } from '../netlist/given.js';
import { graphOf } from '../netlist/graph.js';
import type { NamedSignal } from '../netlist/module.js';
import type { Netlist } from '../netlist/netlist.js';
import { networkOf } from './constraints.js';

/** Work is counted in revisions of a constraint, and in entries written. */
export interface Budget {
  readonly rows: number;
  readonly work: number;
}

export type Tabulation = { readonly work: number } & (
  | { readonly table: Relation; readonly exceeded?: undefined }
  | { readonly table?: undefined; readonly exceeded: keyof Budget }
);

interface TabulateOptions {
  readonly budget: Budget;
  readonly givens?: readonly Given[];
  readonly deadline?: Deadline;
}

const WORK_BETWEEN_CHECKS = 100_000;
/** Passing over a signal that is already fixed is this much cheaper than a revision. */
const SCANS_PER_STEP = 16;

/** The tuples that a netlist's solutions have on some signals, in counting order, found by enumeration. */
export function tabulate(netlist: Netlist, ports: readonly NamedSignal[], options: TabulateOptions): Tabulation {
  const { budget, givens = [], deadline } = options;
  const engine = new Engine(networkOf(netlist, { kind: 'inclusion' }));
  const signals = ports.map(({ signal }) => signal);
  const entries: Value[] = [];
  let rowCount = 0;
  let scanned = 0;
  let checkAt = 0;
  const spent = (): number => engine.work + entries.length + scanned / SCANS_PER_STEP;

  /** Whether the search has a next assignment, or `undefined` if the budget runs out first. */
  const advance = (search: Labelling): boolean | undefined => {
    while (spent() <= budget.work) {
      const outcome = search.next(WORK_BETWEEN_CHECKS);
      if (spent() >= checkAt) {
        checkAt = spent() + WORK_BETWEEN_CHECKS;
        deadline?.check(() => `tabulating ${netlist.top.name}: ${counted(rowCount, 'row')}`);
      }
      if (outcome !== 'paused') return outcome === 'found';
    }
    return undefined;
  };
  /** Propagation may leave inner signals open, and then only a search shows that they have values. */
  const extendsToSolution = (): boolean | undefined => {
    scanned += netlist.alphabets.length;
    const inner = new Labelling(engine, graphOf(netlist).signals);
    const found = advance(inner);
    inner.retract();
    return found;
  };

  engine.enable();
  const search = new Labelling(engine, signals);
  let more =
    givens.every(({ signal, domain }) => engine.narrow(signal, domain)) && engine.propagate() && advance(search);
  for (; more; more = advance(search)) {
    const isRow = extendsToSolution();
    if (isRow === undefined) return { exceeded: 'work', work: spent() };
    if (!isRow) continue;
    if (++rowCount > budget.rows) return { exceeded: 'rows', work: spent() };
    for (const signal of signals) entries.push(firstValue(engine.domains[signal]));
  }
  if (more === undefined) return { exceeded: 'work', work: spent() };
  const columns = ports.map(({ name, signal }) => ({ name, alphabet: netlist.alphabets[signal] }));
  return { table: new Relation(netlist.top.name, columns, new Uint8Array(entries), rowCount), work: spent() };
}
