import type { Deadline } from '../../../base/deadline.js';
import { Marks } from '../../../base/lists.js';
import { Sat, type SatVerdict } from '../../../search/sat.js';
import type { Aig, AigLiteral } from './aig.js';
import { TruthTableProver } from './truth-tables.js';

/** The limits of the first try with the solver, which sees only the nodes nearest the pair. */
const NEAR_NODES = 500;
const NEAR_CONFLICTS = 100;

/** Compares two literals of a growing graph: by truth tables, then by SAT on nearby nodes, then on whole cones. */
export class SweepProver {
  /** The conflicts that went to pairs which stayed undecided. */
  wasted = 0;
  readonly #truthTables: TruthTableProver;
  readonly #near: ConeSolver;
  readonly #whole: ConeSolver;

  constructor(aig: Aig, capacity: number, deadline: Deadline, status: () => string) {
    this.#truthTables = new TruthTableProver(aig, capacity);
    this.#near = new ConeSolver(aig, capacity, deadline, status, NEAR_NODES);
    this.#whole = new ConeSolver(aig, capacity, deadline, status);
  }

  /** With no `conflicts` to spend, the solver is not asked. A model is one in which the literals differ. */
  async compare(a: AigLiteral, b: AigLiteral, conflicts: number): Promise<'equal' | 'undecided' | InputModel> {
    if (a === b || this.#truthTables.showEqual(a, b)) return 'equal';
    if (conflicts === 0) return 'undecided';
    if ((await this.#near.canDiffer(a, b, NEAR_CONFLICTS)) === 'unsatisfiable') return 'equal';
    const verdict = await this.#whole.canDiffer(a, b, conflicts);
    if (verdict !== 'unknown') return verdict === 'unsatisfiable' ? 'equal' : this.#whole.model();
    this.wasted += conflicts;
    return 'undecided';
  }

  close(): void {
    this.#near.close();
    this.#whole.close();
  }
}

/** The inputs that a question depends on, each as the literal that is true. */
export type InputModel = readonly AigLiteral[];

/** A model assigns every variable, so a solver is replaced once it has this many times the variables of a question. */
const MAX_VARIABLE_RATIO = 2;
const SPARE_VARIABLES = 1000;

/** A SAT solver that holds the cones of the latest questions about a graph. */
class ConeSolver {
  #sat: Sat | undefined;
  #variableCount = 0;
  readonly #variables: Int32Array;
  readonly #numbered: Marks;
  readonly #defined: Marks;
  #cone: readonly number[] = [];

  /** A question sees the nearest `reach` nodes of its cones. The rest are free, so only `unsatisfiable` is sure. */
  constructor(
    readonly aig: Aig,
    capacity: number,
    readonly deadline: Deadline,
    readonly status: () => string,
    readonly reach = Infinity,
  ) {
    this.#variables = new Int32Array(capacity);
    this.#numbered = new Marks(capacity);
    this.#defined = new Marks(capacity);
  }

  async canDiffer(a: AigLiteral, b: AigLiteral, conflicts: number): Promise<SatVerdict> {
    const sat = await this.#load(this.aig.cone([a, b], this.reach));
    const x = this.#literal(a);
    const y = this.#literal(b);
    for (const sign of [1, -1]) {
      const verdict = await sat.decide([sign * x, -sign * y], this.deadline, this.status, conflicts);
      if (verdict !== 'unsatisfiable') return verdict;
      sat.add([-sign * x, sign * y]);
    }
    return 'unsatisfiable';
  }

  /** After `satisfiable`. */
  model(): InputModel {
    const inputs = this.#cone.filter((node) => node > 0 && !this.aig.isGate(node));
    return inputs.map((input) => 2 * input + (this.#sat?.value(this.#variables[input]) ? 0 : 1));
  }

  close(): void {
    this.#sat?.close();
  }

  async #load(cone: readonly number[]): Promise<Sat> {
    if (!this.#sat || this.#variableCount > MAX_VARIABLE_RATIO * cone.length + SPARE_VARIABLES) {
      this.close();
      this.#sat = await Sat.open();
      this.#variableCount = 0;
      this.#numbered.clear();
      this.#defined.clear();
      this.#sat.add([-this.#literal(0)]);
    }
    this.#cone = cone;
    // CaDiCaL first decides the variables that it met last, and the nearest are the likeliest to matter.
    for (let i = Math.min(cone.length, this.reach) - 1; i >= 0; i--) {
      const node = cone[i];
      if (i % 4096 === 4095) await this.deadline.yieldAndCheck(this.status);
      if (this.aig.isGate(node) && this.#defined.add(node)) this.#define(this.#sat, node);
    }
    return this.#sat;
  }

  #define(sat: Sat, gate: number): void {
    const a = this.#literal(this.aig.left[gate]);
    const b = this.#literal(this.aig.right[gate]);
    const output = this.#literal(2 * gate);
    sat.add([-output, a]);
    sat.add([-output, b]);
    sat.add([output, -a, -b]);
  }

  #literal(literal: AigLiteral): number {
    const node = literal >> 1;
    if (this.#numbered.add(node)) this.#variables[node] = ++this.#variableCount;
    return literal & 1 ? -this.#variables[node] : this.#variables[node];
  }
}
