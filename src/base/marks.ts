/** A set of small integers that is emptied in constant time. */
export class Marks {
  readonly #stamps: Int32Array;
  #stamp = 1;

  constructor(bound: number) {
    this.#stamps = new Int32Array(bound);
  }

  has(member: number): boolean {
    return this.#stamps[member] === this.#stamp;
  }

  /** Returns whether the member is new. */
  add(member: number): boolean {
    if (this.#stamps[member] === this.#stamp) return false;
    this.#stamps[member] = this.#stamp;
    return true;
  }

  delete(member: number): void {
    this.#stamps[member] = 0;
  }

  clear(): void {
    if (++this.#stamp < 2 ** 31) return;
    this.#stamps.fill(0);
    this.#stamp = 1;
  }
}
