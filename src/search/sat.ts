import type { Cadical, SolverOptions } from 'cadical-wasm';
import type { Deadline } from '../base/deadline.js';
import { Runtime } from './cadical.js';

/** `unknown` means that the budget of conflicts ran out. */
export type SatVerdict = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** Every model is run through the circuit, and this is thrown if it is not what was asked for. */
export class WrongModel extends Error {
  constructor() {
    super("simulation does not confirm the SAT solver's model");
  }
}

/** Most questions end within so many conflicts. */
const QUICK_CONFLICTS = 300;
/** Each slice starts the search afresh from what is learnt. At this length, that costs next to nothing. */
const LONGEST_SLICE = 5000;

/** Guessing at whole assignments before each search, as `lucky` does, is a pass over the formula for every question. */
const INCREMENTAL: SolverOptions = { lucky: false };

/** An incremental SAT solver, on CaDiCaL. Literals are numbered as in DIMACS. */
export class Sat {
  readonly #solver: Cadical;
  #deadline: Deadline | undefined;

  /** The first takes some 30 ms, and any other microseconds. */
  static async open(): Promise<Sat> {
    return new Sat(await Runtime.load());
  }

  /** Loads the solver now, for work that cannot wait when it opens one. */
  static async opener(): Promise<() => Sat> {
    const runtime = await Runtime.load();
    return () => new Sat(runtime);
  }

  private constructor(private readonly runtime: Runtime) {
    this.#solver = runtime.solver(INCREMENTAL);
    this.#solver.setTerminate(() => this.#deadline?.expired === true);
  }

  add(clause: readonly number[]): void {
    this.runtime.run(() => this.#solver.addClause(clause));
  }

  /** Can the assumptions all hold? It blocks, so that neither Ctrl-C nor a key is heard: keep the budget small. */
  attempt(assumptions: readonly number[], conflicts: number, deadline?: Deadline): SatVerdict {
    this.#deadline = deadline;
    const verdict = this.runtime.run(() => this.#solver.solve({ assumptions, conflicts }));
    if (verdict === 'unknown') deadline?.check();
    return verdict;
  }

  /**
   * Like `attempt`, for any budget: it works in slices, between which progress is shown and events are heard. They are
   * counted in conflicts, so that the same question gets the same model, unless they have to shrink to stay brief.
   */
  async decide(
    assumptions: readonly number[],
    deadline: Deadline,
    status?: () => string,
    conflicts = Infinity,
  ): Promise<SatVerdict> {
    for (let slice = QUICK_CONFLICTS, left = conflicts; ; ) {
      await deadline.yieldAndCheck(status);
      const start = Date.now();
      const verdict = this.attempt(assumptions, Math.min(slice, left), deadline);
      left -= slice;
      if (verdict !== 'unknown' || left <= 0) return verdict;
      const fitting = (slice * deadline.reactionMs) / (Date.now() - start + 1);
      slice = Math.ceil(Math.min(2 * slice, fitting, LONGEST_SLICE));
    }
  }

  /** After `satisfiable`, and before any other clause or question: whether a literal is true in the model. */
  value(literal: number): boolean {
    return this.runtime.run(() => this.#solver.value(Math.abs(literal))) === literal > 0;
  }

  /** After `unsatisfiable`, likewise: some of the assumptions that cannot all hold. They need not be a minimal set. */
  core(): number[] {
    return this.runtime.run(() => this.#solver.failedAssumptions());
  }

  /** Looks for a model in which the assumptions hold. If there is one, returns whether each of `wanted` is true in it. */
  async solve(
    assumptions: readonly number[],
    wanted: readonly number[],
    deadline: Deadline,
    status?: () => string,
  ): Promise<boolean[] | undefined> {
    const verdict = await this.decide(assumptions, deadline, status);
    return verdict === 'satisfiable' ? wanted.map((literal) => this.value(literal)) : undefined;
  }

  close(): void {
    if (!this.runtime.hasFailed) this.#solver.dispose();
  }
}
