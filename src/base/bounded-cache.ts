import { latin1 } from './bytes.js';

/** A cache is emptied when its keys reach this many bytes. */
const MAX_BYTES = 32 * 2 ** 20;
/** Roughly what an entry costs besides its key. */
const OVERHEAD_BYTES = 64;

/** A cache whose keys are lists of integers, and whose memory is bounded. */
export class BoundedCache<V> {
  readonly #entries = new Map<string, V>();
  #bytes = 0;

  static keyOf(words: ArrayLike<number>): string {
    return latin1(new Uint8Array(new Int32Array(words).buffer));
  }

  get(key: string): V | undefined {
    return this.#entries.get(key);
  }

  set(key: string, value: V): void {
    this.#bytes += key.length + OVERHEAD_BYTES;
    if (this.#bytes > MAX_BYTES) {
      this.#entries.clear();
      this.#bytes = key.length + OVERHEAD_BYTES;
    }
    this.#entries.set(key, value);
  }
}
