import type { Cadical, CadicalModule, SolverOptions } from 'cadical-wasm';
import { MORE_MEMORY, OutOfMemoryError } from '../base/memory.js';
import { host } from '../source/host.js';

/** Timing its own phases, for statistics that nobody reads, is most of the cost of a small question. */
const SILENT: SolverOptions = { quiet: true, profile: 0 };

let loading: Promise<Runtime> | undefined;

/** CaDiCaL's WebAssembly module, whose one heap all solvers share. */
export class Runtime {
  /** A module that has aborted stopped in the middle of its work, so no solver of it can be trusted again. */
  #failure: Error | undefined;

  /** It is loaded on first use, and again after a failure. */
  static load(): Promise<Runtime> {
    loading ??= Runtime.#instantiate().catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  }

  static async #instantiate(): Promise<Runtime> {
    const { Cadical } = await import('cadical-wasm');
    const complaints: string[] = [];
    const module = await host().loadSolver((line) => complaints.push(line));
    return new Runtime(module, Cadical, complaints);
  }

  private constructor(
    private readonly module: CadicalModule,
    private readonly Solver: typeof Cadical,
    private readonly complaints: readonly string[],
  ) {}

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  solver(options: SolverOptions): Cadical {
    return this.run(() => new this.Solver(this.module, { ...SILENT, ...options }));
  }

  /** For every call that may allocate. */
  run<T>(call: () => T): T {
    if (this.#failure) throw this.#failure;
    try {
      return call();
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'RuntimeError') throw error;
      loading = undefined;
      // CaDiCaL says why before it aborts on a fault. Only a failed allocation aborts without a word.
      const reasons = this.complaints.filter((line) => !line.startsWith('Aborted('));
      this.#failure =
        reasons.length === 0 && error.message.startsWith('Aborted(')
          ? new OutOfMemoryError('the SAT solver can get no more, and never has more than 2 GB', MORE_MEMORY)
          : new Error(`the SAT solver failed: ${reasons.join(' ')}`, { cause: error });
      throw this.#failure;
    }
  }
}
