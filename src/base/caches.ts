import { latin1 } from './bytes.js';

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** What `cache` holds for `key`, made on first use. */
export function remember<K, V>(cache: Cache<K, V>, key: K, make: (key: K) => V): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make(key);
    cache.set(key, value);
  }
  return value;
}

/**
 * Remembers a function's result for as long as its first argument lives. With `keyOf`, there is a result for each key of
 * the second argument too. Further arguments must make no difference to the result.
 */
export function memoised<Owner extends object, Rest extends unknown[], Result>(
  make: (owner: Owner, ...rest: Rest) => Result,
  keyOf?: (second: NoInfer<Rest>[0]) => unknown,
): (owner: Owner, ...rest: Rest) => Result {
  const results = new WeakMap<Owner, Map<unknown, Result>>();
  return (owner, ...rest) => {
    const known = remember(results, owner, () => new Map<unknown, Result>());
    const key = keyOf?.(rest[0]);
    if (!known.has(key)) known.set(key, make(owner, ...rest));
    return known.get(key) as Result;
  };
}

/** Things by their keys, both in the order of first appearance. `Map.groupBy` needs Node 21. */
export function groupBy<K, T>(things: Iterable<T>, keyOf: (thing: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const thing of things) remember(groups, keyOf(thing), (): T[] => []).push(thing);
  return groups;
}

/** Remembers a pure function's last few results, by the identity of its arguments. */
export function recent<Arguments extends unknown[], Result>(
  size: number,
  make: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  let calls: { args: Arguments; result: Result }[] = [];
  return (...args) => {
    const isSame = (earlier: Arguments): boolean => earlier.every((argument, i) => argument === args[i]);
    const call = calls.find((earlier) => isSame(earlier.args)) ?? { args, result: make(...args) };
    calls = [call, ...calls.filter((other) => other !== call)].slice(0, size);
    return call.result;
  };
}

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
