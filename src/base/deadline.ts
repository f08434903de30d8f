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
  /** How long `prepare` may overrun the limit, since ending it leaves no partial answer. By default, it is never ended. */
  readonly graceMs?: number;
}

const PROGRESS_INTERVAL_MS = 100;
const YIELD_INTERVAL_MS = 50;

const STEPS_BETWEEN_CHECKS = 2048;

/** When the preparation that is running must end. */
let preparationEnd = Infinity;
let stepsLeft = STEPS_BETWEEN_CHECKS;

/** The link between long work and whoever waits for it: a time limit and a stop button in, progress out. */
export class Deadline {
  readonly #end: number;
  #lastProgress = Date.now();
  #lastYield = Date.now();

  constructor(readonly options: DeadlineOptions = {}) {
    this.#end = Date.now() + (options.seconds ?? Infinity) * 1000;
  }

  get expired(): boolean {
    return Date.now() >= this.#end || this.options.signal?.aborted === true;
  }

  get millisecondsLeft(): number {
    return this.#end - Date.now();
  }

  get reactionMs(): number {
    return this.options.reactionMs ?? (this.options.signal ? YIELD_INTERVAL_MS : Infinity);
  }

  /** What was proved before a timeout is still worth drawing, so this deadline has no limit once time has run out. */
  forPicture(): Deadline {
    return this.expired ? new Deadline() : this;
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

  /**
   * Runs synchronous work, such as reading or compiling, and makes each `checkpoint` in it obey this time limit.
   * Nothing else can run meanwhile, so the loops inside need not be handed the deadline.
   */
  prepare<T>(work: () => T): T {
    const outer = preparationEnd;
    preparationEnd = Math.min(outer, this.#end + (this.options.graceMs ?? Infinity));
    try {
      stepsLeft = STEPS_BETWEEN_CHECKS;
      return work();
    } finally {
      preparationEnd = outer;
    }
  }
}

/**
 * For each turn of a loop over a file or a netlist. Inside `Deadline.prepare`, it throws a `TimeoutError` once time is
 * up, so it must not stand where that would leave anything half changed that outlives the work.
 */
export function checkpoint(): void {
  if (--stepsLeft > 0) return;
  stepsLeft = STEPS_BETWEEN_CHECKS;
  if (preparationEnd < Infinity && Date.now() >= preparationEnd) throw new TimeoutError();
}

/** For a `catch` that keeps partial results after a timeout, and must let anything else pass. */
export function rethrowUnlessTimeout(error: unknown): void {
  if (!(error instanceof TimeoutError)) throw error;
}
