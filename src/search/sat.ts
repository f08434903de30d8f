import type { Worker } from 'node:worker_threads';
import type { Z3_ast, Z3_context, Z3_solver, Z3Core } from 'z3-solver';
import { type Deadline, TimeoutError } from '../base/deadline.js';

/** The parts of Z3's WebAssembly module that its own wrapper does not offer. */
interface Runtime {
  readonly PThread: { readonly unusedWorkers: Worker[]; readonly runningWorkers: Worker[] };
  _Z3_solver_check_assumptions(context: Z3_context, solver: Z3_solver, count: number, array: number): number;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  readonly HEAPU32: Uint32Array;
}

const UNSATISFIABLE = -1;
const UNDECIDED = 0;
const SATISFIABLE = 1;
/** Most questions end within so many conflicts, in less time than it takes to hand them to a thread. */
const QUICK_CONFLICTS = 300;
const NO_LIMIT = 2 ** 32 - 1;
const POLL_MS = 50;

let loaded: Promise<{ Z3: Z3Core; em: Runtime }> | undefined;
/** Z3 runs one question at a time, however many are being asked of us. */
let turn: Promise<unknown> = Promise.resolve();

/** An incremental SAT solver, on Z3. Literals are numbered as in DIMACS. */
export class Sat {
  readonly #context: Z3_context;
  readonly #solver: Z3_solver;
  readonly #variables: Z3_ast[] = [];
  readonly #negations: Z3_ast[] = [];

  /** Z3 is loaded on first use, which takes about half a second. */
  static async open(): Promise<Sat> {
    loaded ??= import('z3-solver').then(({ init }) => init());
    const { Z3, em } = await loaded;
    return new Sat(Z3, em);
  }

  private constructor(
    private readonly z3: Z3Core,
    private readonly runtime: Runtime,
  ) {
    const config = z3.mk_config();
    this.#context = z3.mk_context(config);
    z3.del_config(config);
    this.#solver = z3.mk_solver_for_logic(this.#context, z3.mk_string_symbol(this.#context, 'QF_FD'));
    z3.solver_inc_ref(this.#context, this.#solver);
  }

  add(clause: readonly number[]): void {
    const literals = clause.map((literal) => this.#term(literal));
    const formula = literals.length > 0 ? this.z3.mk_or(this.#context, literals) : this.z3.mk_false(this.#context);
    this.z3.solver_assert(this.#context, this.#solver, formula);
  }

  /** Looks for a model in which the assumptions hold. If there is one, returns whether each of `wanted` is true in it. */
  async solve(
    assumptions: readonly number[],
    wanted: readonly number[],
    deadline: Deadline,
    status: () => string,
  ): Promise<boolean[] | undefined> {
    const { z3 } = this;
    const context = this.#context;
    await deadline.breathe(status);
    const terms = assumptions.map((literal) => this.#term(literal));
    let answer = this.#checkHere(terms);
    if (answer === UNDECIDED) answer = await this.#checkInThread(terms, deadline, status);
    if (answer !== SATISFIABLE) return undefined;
    const model = z3.solver_get_model(context, this.#solver);
    z3.model_inc_ref(context, model);
    const truths = wanted.map((literal) => {
      const value = z3.model_eval(context, model, this.#term(literal), true) as Z3_ast;
      return z3.get_bool_value(context, value) === SATISFIABLE;
    });
    z3.model_dec_ref(context, model);
    return truths;
  }

  /** Whether a quick look shows that the assumptions cannot all hold. */
  refutes(assumptions: readonly number[]): boolean {
    return this.#checkHere(assumptions.map((literal) => this.#term(literal))) === UNSATISFIABLE;
  }

  close(): void {
    this.z3.solver_dec_ref(this.#context, this.#solver);
    this.z3.del_context(this.#context);
  }

  #checkHere(assumptions: readonly Z3_ast[]): number {
    const { runtime } = this;
    this.#limitConflicts(QUICK_CONFLICTS);
    const array = runtime._malloc(4 * assumptions.length + 4);
    runtime.HEAPU32.set(assumptions as unknown as number[], array >>> 2);
    const answer = runtime._Z3_solver_check_assumptions(this.#context, this.#solver, assumptions.length, array);
    runtime._free(array);
    return answer;
  }

  /** Leaves this thread free to show progress, and to interrupt the solver. */
  async #checkInThread(assumptions: Z3_ast[], deadline: Deadline, status: () => string): Promise<number> {
    this.#limitConflicts(NO_LIMIT);
    let stop = (): void => {};
    // Until its turn comes, a question is stopped by giving up its place. Its context may be closed by then.
    const waiting = new Promise<boolean>((resolve) => {
      stop = () => resolve(false);
      turn.then(() => resolve(true));
    });
    const poll = setInterval(() => (deadline.expired ? stop() : deadline.report(status)), POLL_MS);
    const check = waiting.then((isOurTurn) => {
      if (!isOurTurn) return UNDECIDED;
      stop = () => this.z3.interrupt(this.#context);
      return this.z3.solver_check_assumptions(this.#context, this.#solver, assumptions);
    });
    turn = Promise.allSettled([turn, check]).then(() => {});
    const answer = await check.finally(() => {
      clearInterval(poll);
      // Idle threads would keep the process alive. While one works, the poll does that.
      const { unusedWorkers, runningWorkers } = this.runtime.PThread;
      for (const worker of [...unusedWorkers, ...runningWorkers]) worker.unref();
    });
    if (answer !== UNDECIDED && !deadline.expired) return answer;
    // It was interrupted, or ran out of memory. Either way the work is incomplete.
    throw new TimeoutError();
  }

  #limitConflicts(limit: number): void {
    const { z3 } = this;
    const params = z3.mk_params(this.#context);
    z3.params_inc_ref(this.#context, params);
    z3.params_set_uint(this.#context, params, z3.mk_string_symbol(this.#context, 'max_conflicts'), limit);
    z3.solver_set_params(this.#context, this.#solver, params);
    z3.params_dec_ref(this.#context, params);
  }

  #term(literal: number): Z3_ast {
    const { z3 } = this;
    const context = this.#context;
    while (this.#variables.length < Math.abs(literal)) {
      const variable = z3.mk_const(
        context,
        z3.mk_int_symbol(context, this.#variables.length),
        z3.mk_bool_sort(context),
      );
      this.#variables.push(variable);
      this.#negations.push(z3.mk_not(context, variable));
    }
    return literal > 0 ? this.#variables[literal - 1] : this.#negations[-literal - 1];
  }
}
