import type { Deadline } from '../../../base/deadline.js';
import { Marks } from '../../../base/lists.js';
import { Sat, type SatVerdict } from '../../../search/sat.js';
import type { Aig, AigLiteral } from './aig.js';

/** The inputs that a question depends on, each as the literal that is true. */
export type InputModel = readonly AigLiteral[];

/** A model assigns every variable, so a solver is renewed once it has this many times those that a question needs. */
const CLOGGED = 2;
const ALWAYS_KEPT = 1000;

/** A SAT solver that holds the cones of the latest questions about a graph. */
export class ConeSolver {
  #sat: Sat | undefined;
  #variableCount = 0;
  readonly #variables: Int32Array;
  readonly #numbered: Marks;
  readonly #defined: Marks;
  #cone: readonly number[] = [];

  /** A question sees the nearest `reach` nodes of its cones. Those beyond are free, so only a refutation is sure. */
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
    const [x, y] = [this.#literal(a), this.#literal(b)];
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
    if (!this.#sat || this.#variableCount > CLOGGED * cone.length + ALWAYS_KEPT) {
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
