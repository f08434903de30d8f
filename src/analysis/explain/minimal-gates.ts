import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { counted } from '../../base/words.js';
import type { Model } from '../../compile/model.js';
import { isOpen, valuesOf } from '../../logic/domain.js';
import { Cones } from '../../netlist/cones.js';
import { dataflowOf } from '../../netlist/dataflow.js';
import { Cnf } from '../../search/cnf.js';
import { Sat } from '../../search/sat.js';
import { gatesOf } from './library-cells.js';
import type { Literal } from './step.js';

/** That every solution within the `givens` lies within the `targets` or, with no targets, that there is none. */
export interface Claim {
  readonly givens: readonly Literal[];
  readonly targets: readonly Literal[];
}

export interface ForcingGates {
  /** In the order of the dataflow. A library cell is one gate, however many of these it has. */
  readonly cells: readonly number[];
  /** False if time ran out. The cells then force the claim all the same. */
  readonly isMinimal: boolean;
}

/** The search starts with so many of the nearest gates, and takes in this many times more until they are enough. */
const FIRST_GATES = 32;
const GROWTH = 4;

/** Gates that make a true claim hold whatever the rest of the circuit does, and of which none can be left out. */
export async function minimalGates(model: Model, claim: Claim, deadline: Deadline): Promise<ForcingGates> {
  const domains = model.searchNetwork().domains.slice();
  for (const { signal, domain } of claim.givens) domains[signal] &= domain;
  if (domains.includes(0)) return { cells: [], isMinimal: true };
  const relevant = relevantCells(model, claim);
  const inOrder = (gates: readonly number[][]): number[] => {
    const kept = new Set(gates.flat());
    return relevant.filter((cell) => kept.has(cell));
  };
  const open = (gates: readonly number[][]): Promise<Trial> => Trial.open(model, domains, claim, gates, deadline);

  let doubtful = gatesOf(model.netlist, nearestFirst(model, relevant, claim, domains));
  const needed: number[][] = [];
  const status = (): string => `looking for fewer than ${counted(needed.length + doubtful.length, 'gate')}`;
  let trial: Trial | undefined;
  try {
    for (let count = FIRST_GATES, core: number[][] | undefined; !core; count *= GROWTH) {
      const nearest = doubtful.slice(0, count);
      trial?.close();
      trial = undefined;
      trial = await open(nearest);
      core = await trial.core(nearest, status);
      if (!core && count >= doubtful.length) throw new Error('the whole circuit does not force what was claimed');
      doubtful = core ?? doubtful;
    }
    // The farthest gates go first. Each success may drop many, since the solver says which ones it used.
    while (trial && doubtful.length > 0) {
      const [gate, rest] = [doubtful[doubtful.length - 1], doubtful.slice(0, -1)];
      const core = await trial.core(rest, status);
      if (!core) needed.push(trial.keep(gate));
      doubtful = core ?? rest;
    }
  } catch (error) {
    rethrowUnlessTimeout(error);
  } finally {
    trial?.close();
  }
  return { cells: inOrder([...needed, ...doubtful]), isMinimal: doubtful.length === 0 };
}

/** A gate that only computes constrains nothing, unless the claim or a check depends on it. */
function relevantCells({ netlist }: Model, { givens, targets }: Claim): number[] {
  const { checks } = dataflowOf(netlist);
  const roots = [...givens, ...targets].map(({ signal }) => signal);
  const checked = checks.flatMap((cell) => [...netlist.pins.at(cell)]);
  return [...checks, ...new Cones(netlist).of(checked.concat(roots)).gates];
}

/** Breadth first from the targets, or from the givens if they clash. Nothing passes through a signal that is known. */
function nearestFirst(model: Model, cells: readonly number[], claim: Claim, domains: Int32Array): number[] {
  const { signals, watchers } = model.searchNetwork();
  const left = new Set(cells);
  const reached = new Set((claim.targets.length > 0 ? claim.targets : claim.givens).map(({ signal }) => signal));
  const nearest: number[] = [];
  for (const signal of reached) {
    for (const cell of watchers.at(signal)) {
      if (!left.delete(cell)) continue;
      nearest.push(cell);
      for (const pin of signals.at(cell)) if (isOpen(domains[pin])) reached.add(pin);
    }
  }
  return [...nearest, ...left];
}

/** The denial of a claim as clauses, with a switch on each of some gates. */
class Trial {
  readonly #switches = new Map<readonly number[], number>();

  static async open(
    model: Model,
    domains: Int32Array,
    { targets }: Claim,
    gates: readonly number[][],
    deadline: Deadline,
  ): Promise<Trial> {
    const trial = new Trial(await Sat.open(), deadline);
    let off: number[] = [];
    // A signal's own clauses, which say that it has one value, are declared first so that no switch is on them.
    const cnf = new Cnf(model.searchNetwork(), domains, (clause) => trial.sat.add([...clause, ...off]));
    try {
      const literals = ({ signal, domain }: Literal): number[] =>
        valuesOf(domains[signal] & domain).map((value) => cnf.literal(signal, value));
      for (const cell of gates.flat())
        for (const signal of cnf.network.signals.at(cell)) literals({ signal, domain: -1 });
      if (targets.length > 0)
        trial.sat.add(targets.flatMap(({ signal, domain }) => literals({ signal, domain: ~domain })));
      for (const gate of gates) {
        trial.#switches.set(gate, ++cnf.variableCount);
        off = [-cnf.variableCount];
        for (const cell of gate) cnf.addCell(cell, deadline);
      }
    } catch (error) {
      trial.close();
      throw error;
    }
    return trial;
  }

  private constructor(
    private readonly sat: Sat,
    private readonly deadline: Deadline,
  ) {}

  /** If these gates and the kept ones force the claim, those of them that the proof used. */
  async core(gates: readonly number[][], status: () => string): Promise<number[][] | undefined> {
    const switches = gates.map((gate) => this.#switches.get(gate) as number);
    if ((await this.sat.decide(switches, this.deadline, status)) === 'satisfiable') return undefined;
    const used = new Set(this.sat.core());
    return gates.filter((_, i) => used.has(switches[i]));
  }

  /** Switches a gate on for good. */
  keep(gate: number[]): number[] {
    this.sat.add([this.#switches.get(gate) as number]);
    return gate;
  }

  close(): void {
    this.sat.close();
  }
}
