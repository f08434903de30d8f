// Finds a minimal set of gates that force a claim: a minimal unsatisfiable subset (MUS) of the gates' clauses, given
// the claim's negation. Each gate's clauses depend on a selector literal, so one incremental solver can try any subset.
// The search grows a set of the nearest gates until it is unsatisfiable, and then deletes gates one at a time.
//
// Invariant: the needed and the doubtful gates together force the claim, so the search can stop at any time.

import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { counted } from '../../base/words.js';
import type { Model } from '../../compile/model.js';
import { type Domain, isOpen, valuesOf } from '../../logic/domain.js';
import { graphOf } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import { ANY } from '../../rules/rule.js';
import { Cnf } from '../../search/cnf.js';
import { Sat, type SatVerdict } from '../../search/sat.js';
import { gatesOf } from './library-cells.js';
import type { Literal } from './step.js';

/** The claim that every solution within the `givens` lies within the `targets`. No targets means no solution. */
interface Claim {
  readonly givens: readonly Literal[];
  readonly targets: readonly Literal[];
}

export interface ForcingGates {
  /** A library cell is one gate, however many of these it has. */
  readonly cells: readonly number[];
  /** False if the search was cut short. The cells then force the claim all the same. */
  readonly isMinimal: boolean;
}

/** The cells of one gate. */
type Gate = readonly number[];

type SatCalls<T> = Generator<{ readonly sat: Sat; readonly assumptions: readonly number[] }, T, SatVerdict>;

/** How many of the nearest gates the search starts with, and the factor by which that grows until they suffice. */
const FIRST_GATES = 32;
const GROWTH = 4;

/** The search yields its SAT calls, so that the caller chooses how long each may take. */
export class GateSearch {
  readonly #domains: Int32Array;
  readonly #needed: Gate[] = [];
  #doubtful: Gate[];

  constructor(
    readonly model: Model,
    readonly cells: readonly number[],
    readonly claim: Claim,
  ) {
    this.#domains = model.searchNetwork().domains.slice();
    for (const { signal, domain } of claim.givens) this.#domains[signal] &= domain;
    const contradicts = claim.givens.some(({ signal }) => this.#domains[signal] === 0);
    this.#doubtful = contradicts ? [] : gatesOf(model.netlist, this.#nearestFirst());
  }

  get gateCount(): number {
    return this.#needed.length + this.#doubtful.length;
  }

  /** The smallest set so far, in the order of `cells`. */
  result(): ForcingGates {
    const kept = new Set([...this.#needed, ...this.#doubtful].flat());
    return { cells: this.cells.filter((cell) => kept.has(cell)), isMinimal: this.#doubtful.length === 0 };
  }

  /** Each call must be answered with a verdict other than `unknown`, or else the search ended with `return`. */
  *satCalls(openSat: () => Sat, deadline: Deadline): SatCalls<void> {
    for (let count = FIRST_GATES; this.#doubtful.length > 0; count *= GROWTH) {
      const sat = openSat();
      try {
        const nearest = this.#doubtful.slice(0, count);
        const selectors = this.#encode(sat, nearest, deadline);
        const core = yield* coreOf(sat, nearest, selectors);
        if (core) yield* this.#shrink(sat, core, selectors);
        else if (count >= this.#doubtful.length) throw new Error('the gates do not force what was claimed');
      } finally {
        sat.close();
      }
    }
  }

  /** The farthest gates go first. Each success may drop many, since the solver says which ones it used. */
  *#shrink(sat: Sat, gates: Gate[], selectors: ReadonlyMap<Gate, number>): SatCalls<void> {
    for (this.#doubtful = gates; this.#doubtful.length > 0; ) {
      const farthest = this.#doubtful[this.#doubtful.length - 1];
      const rest = this.#doubtful.slice(0, -1);
      const core = yield* coreOf(sat, rest, selectors);
      const on = selectors.get(farthest) as number;
      sat.add([core ? -on : on]);
      if (!core) this.#needed.push(farthest);
      this.#doubtful = core ?? rest;
    }
  }

  /** Adds the clauses of the claim's negation and of each gate. Returns each gate's selector. */
  #encode(sat: Sat, gates: readonly Gate[], deadline: Deadline): Map<Gate, number> {
    const { targets } = this.claim;
    let off: number[] = [];
    const cnf = new Cnf(this.model.searchNetwork(), this.#domains, (clause) => sat.add([...clause, ...off]));
    const literals = (signal: Signal, domain: Domain): number[] =>
      valuesOf(cnf.domains[signal] & domain).map((value) => cnf.literal(signal, value));
    // A signal's own clauses, which say that it has one value, come first so that they depend on no selector.
    for (const cell of gates.flat()) for (const signal of cnf.network.signals.at(cell)) literals(signal, ANY);
    if (targets.length > 0) sat.add(targets.flatMap(({ signal, domain }) => literals(signal, ~domain)));
    return new Map(
      gates.map((gate) => {
        const on = ++cnf.variableCount;
        off = [-on];
        for (const cell of gate) cnf.addCell(cell, deadline);
        return [gate, on];
      }),
    );
  }

  /** Breadth first from the targets, or from the givens if they clash. The walk stops at known signals. */
  #nearestFirst(): number[] {
    const { givens, targets } = this.claim;
    const { signals, watchers } = this.model.searchNetwork();
    const left = new Set(this.cells);
    const reached = new Set((targets.length > 0 ? targets : givens).map(({ signal }) => signal));
    const nearest: number[] = [];
    for (const signal of reached) {
      for (const cell of watchers.at(signal)) {
        if (!left.delete(cell)) continue;
        nearest.push(cell);
        for (const pin of signals.at(cell)) if (isOpen(this.#domains[pin])) reached.add(pin);
      }
    }
    return [...nearest, ...left];
  }
}

/** The gates in the unsatisfiable core, if `gates` and the gates already known to be needed force the claim. */
function* coreOf(sat: Sat, gates: readonly Gate[], selectors: ReadonlyMap<Gate, number>): SatCalls<Gate[] | undefined> {
  const assumptions = gates.map((gate) => selectors.get(gate) as number);
  if ((yield { sat, assumptions }) === 'satisfiable') return undefined;
  const used = new Set(sat.core());
  return gates.filter((_, i) => used.has(assumptions[i]));
}

/**
 * Gates that make a true claim hold whatever the rest of the circuit does, and of which none can be left out. They
 * come in the order of the dataflow.
 */
export async function minimalGates(model: Model, claim: Claim, deadline: Deadline): Promise<ForcingGates> {
  const search = new GateSearch(model, relevantCells(model, claim), claim);
  const calls = search.satCalls(await Sat.opener(), deadline);
  const status = (): string => `looking for fewer than ${counted(search.gateCount, 'gate')}`;
  try {
    for (let next = calls.next(); !next.done; )
      next = calls.next(await next.value.sat.decide(next.value.assumptions, deadline, status));
  } catch (error) {
    rethrowUnlessTimeout(error);
  } finally {
    calls.return();
  }
  return search.result();
}

/** A gate that only computes constrains nothing, unless the claim or a check depends on it. */
function relevantCells({ netlist }: Model, { givens, targets }: Claim): number[] {
  const graph = graphOf(netlist);
  const roots = [...givens, ...targets].map(({ signal }) => signal);
  return [...graph.checks, ...graph.cone(graph.checkedSignals.concat(roots)).gates];
}
