import type { Cadical, CadicalModule, SolverOptions } from 'cadical-wasm';
import type { Deadline } from '../base/deadline.js';
import { MORE_MEMORY, OutOfMemoryError } from '../base/memory.js';
import { host } from '../source/host.js';

/** `unknown` means that the budget of conflicts ran out. */
export type SatVerdict = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** Every model is run through the circuit, and this is thrown if it is not what was asked for. */
export class WrongModel extends Error {
  constructor() {
    super("simulation does not confirm the SAT solver's model");
  }
}

/** Most questions end within this many conflicts. */
const QUICK_CONFLICTS = 300;
/** Each slice starts the search afresh from what is learnt. At this length, that costs next to nothing. */
const LONGEST_SLICE = 5000;

/** CaDiCaL's `lucky` phase tries trivial assignments before each search, which costs a pass over the formula. */
const INCREMENTAL: SolverOptions = { lucky: false };

/** An incremental SAT solver, on CaDiCaL. Literals are numbered as in DIMACS. */
export class Sat {
  readonly #solver: Cadical;
  #deadline: Deadline | undefined;

  /** The first call takes some 30 ms, and later calls take microseconds. */
  static async open(): Promise<Sat> {
    return new Sat(await CadicalRuntime.load());
  }

  /** Loads the module now, so that synchronous code can open solvers later. */
  static async opener(): Promise<() => Sat> {
    const runtime = await CadicalRuntime.load();
    return () => new Sat(runtime);
  }

  private constructor(private readonly runtime: CadicalRuntime) {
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
   * Like `attempt`, for any budget. It works in slices, between which progress is shown and events are handled. Slices
   * are counted in conflicts, so that a question always gets the same model, unless they must shrink to meet
   * `reactionMs`.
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

  /** Whether each of `wanted` is true in some model of the assumptions. Nothing if there is no model. */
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

/** Timing its own phases, for statistics that nobody reads, is most of the cost of a small question. */
const SILENT: SolverOptions = { quiet: true, profile: 0 };

let loading: Promise<CadicalRuntime> | undefined;

/** CaDiCaL's WebAssembly module, whose one heap all solvers share. */
class CadicalRuntime {
  /** A module that has aborted stopped in the middle of its work, so no solver of it can be trusted again. */
  #failure: Error | undefined;

  /** It is loaded on first use, and again after a failure. */
  static load(): Promise<CadicalRuntime> {
    loading ??= CadicalRuntime.#instantiate().catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  }

  static async #instantiate(): Promise<CadicalRuntime> {
    const { Cadical } = await import('cadical-wasm');
    const errorLines: string[] = [];
    const module = await host().loadSolver((line) => errorLines.push(line));
    return new CadicalRuntime(module, Cadical, errorLines);
  }

  private constructor(
    private readonly module: CadicalModule,
    private readonly Solver: typeof Cadical,
    private readonly errorLines: readonly string[],
  ) {}

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  solver(options: SolverOptions): Cadical {
    return this.run(() => new this.Solver(this.module, { ...SILENT, ...options }));
  }

  /** Wraps every call that may allocate, and turns an abort of the module into an error that says why. */
  run<T>(call: () => T): T {
    if (this.#failure) throw this.#failure;
    try {
      return call();
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'RuntimeError') throw error;
      loading = undefined;
      // CaDiCaL says why before it aborts on a fault. Only a failed allocation aborts without a word.
      const reasons = this.errorLines.filter((line) => !line.startsWith('Aborted('));
      this.#failure =
        reasons.length === 0 && error.message.startsWith('Aborted(')
          ? new OutOfMemoryError('the SAT solver can get no more, and never has more than 2 GB', MORE_MEMORY)
          : new Error(`the SAT solver failed: ${reasons.join(' ')}`, { cause: error });
      throw this.#failure;
    }
  }
}
