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

/** That every solution within the `givens` lies within the `targets` or, with no targets, that there is none. */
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

type Questions<T> = Generator<{ readonly sat: Sat; readonly assumptions: readonly number[] }, T, SatVerdict>;

/** The search starts with so many of the nearest gates, and takes in this many times more until they are enough. */
const FIRST_GATES = 32;
const GROWTH = 4;

/** Shrinks some cells that force a claim to a minimal set of gates. Its caller chooses how long the solver may take. */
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

  /** The fewest so far, in the order in which they were given. */
  result(): ForcingGates {
    const kept = new Set([...this.#needed, ...this.#doubtful].flat());
    return { cells: this.cells.filter((cell) => kept.has(cell)), isMinimal: this.#doubtful.length === 0 };
  }

  /** Each must be answered with a verdict other than `unknown`, or else the search ended with `return`. */
  *questions(openSat: () => Sat, deadline: Deadline): Questions<void> {
    for (let count = FIRST_GATES; this.#doubtful.length > 0; count *= GROWTH) {
      const sat = openSat();
      try {
        const nearest = this.#doubtful.slice(0, count);
        const switches = this.#deny(sat, nearest, deadline);
        const core = yield* coreOf(sat, nearest, switches);
        if (core) yield* this.#shrink(sat, core, switches);
        else if (count >= this.#doubtful.length) throw new Error('the gates do not force what was claimed');
      } finally {
        sat.close();
      }
    }
  }

  /** The farthest gates go first. Each success may drop many, since the solver says which ones it used. */
  *#shrink(sat: Sat, gates: Gate[], switches: ReadonlyMap<Gate, number>): Questions<void> {
    for (this.#doubtful = gates; this.#doubtful.length > 0; ) {
      const [farthest, rest] = [this.#doubtful[this.#doubtful.length - 1], this.#doubtful.slice(0, -1)];
      const core = yield* coreOf(sat, rest, switches);
      const on = switches.get(farthest) as number;
      sat.add([core ? -on : on]);
      if (!core) this.#needed.push(farthest);
      this.#doubtful = core ?? rest;
    }
  }

  /** Adds the clauses of the claim's denial, and those of each gate behind a switch. */
  #deny(sat: Sat, gates: readonly Gate[], deadline: Deadline): Map<Gate, number> {
    const { targets } = this.claim;
    let off: number[] = [];
    const cnf = new Cnf(this.model.searchNetwork(), this.#domains, (clause) => sat.add([...clause, ...off]));
    const literals = (signal: Signal, domain: Domain): number[] =>
      valuesOf(cnf.domains[signal] & domain).map((value) => cnf.literal(signal, value));
    // A signal's own clauses, which say that it has one value, come first so that no switch is on them.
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

  /** Breadth first from the targets, or from the givens if they clash. Nothing passes through a signal that is known. */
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

/** If some gates force the claim, with those that are on for good, the ones that the proof used. */
function* coreOf(sat: Sat, gates: readonly Gate[], switches: ReadonlyMap<Gate, number>): Questions<Gate[] | undefined> {
  const assumptions = gates.map((gate) => switches.get(gate) as number);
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
  const questions = search.questions(await Sat.opener(), deadline);
  const status = (): string => `looking for fewer than ${counted(search.gateCount, 'gate')}`;
  try {
    for (let next = questions.next(); !next.done; )
      next = questions.next(await next.value.sat.decide(next.value.assumptions, deadline, status));
  } catch (error) {
    rethrowUnlessTimeout(error);
  } finally {
    questions.return();
  }
  return search.result();
}

/** A gate that only computes constrains nothing, unless the claim or a check depends on it. */
function relevantCells({ netlist }: Model, { givens, targets }: Claim): number[] {
  const { checks } = graphOf(netlist);
  const roots = [...givens, ...targets].map(({ signal }) => signal);
  return [...checks, ...graphOf(netlist).cone(graphOf(netlist).checkedSignals.concat(roots)).gates];
}
