/** Thrown through long work when its time is up or the user stops it. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';

  constructor() {
    super('the time limit ended the work');
  }
}

export interface DeadlineOptions {
  readonly seconds?: number;
  readonly signal?: AbortSignal;
  /** How soon a long search should let the event loop run, and so hear the `signal`. Sooner costs more. */
  readonly reactionMs?: number;
  readonly onProgress?: (status: string) => void;
}

const PROGRESS_INTERVAL_MS = 100;
const YIELD_INTERVAL_MS = 50;

/** The link between long work and whoever waits for it: a time limit and a stop button in, progress out. */
export class Deadline {
  /** Whether the work has found that it must end, and so is on its way to a partial result. */
  isHeeded = false;
  readonly #end: number;
  #lastProgress = Date.now();
  #lastYield = Date.now();

  constructor(readonly options: DeadlineOptions = {}) {
    this.#end = Date.now() + (options.seconds ?? Infinity) * 1000;
  }

  get expired(): boolean {
    this.isHeeded ||= Date.now() >= this.#end || this.options.signal?.aborted === true;
    return this.isHeeded;
  }

  get reactionMs(): number {
    return this.options.reactionMs ?? (this.options.signal ? YIELD_INTERVAL_MS : Infinity);
  }

  /** Throws a `TimeoutError` if the work must end. `status` is asked for only when it will be shown. */
  check(status?: () => string): void {
    if (this.expired) throw new TimeoutError();
    if (status) this.report(status);
  }

  report(status: () => string): void {
    if (!this.options.onProgress || Date.now() - this.#lastProgress < PROGRESS_INTERVAL_MS) return;
    this.#lastProgress = Date.now();
    this.options.onProgress(status());
  }

  /** Like `check`, and now and then lets the event loop run, without which no stop button is heard. */
  async yieldAndCheck(status?: () => string): Promise<void> {
    if (Date.now() - this.#lastYield >= YIELD_INTERVAL_MS) {
      // A browser has no `setImmediate`, and Node's timers would wait a millisecond.
      await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
      this.#lastYield = Date.now();
    }
    this.check(status);
  }
}

/** For a `catch` that keeps partial results after a timeout, and must let anything else pass. */
export function rethrowUnlessTimeout(error: unknown): void {
  if (!(error instanceof TimeoutError)) throw error;
}
