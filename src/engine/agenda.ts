/** The constraints that wait to be revised: first in, first out, and none twice. */
export class Agenda {
  readonly #ring: Int32Array;
  readonly #waiting: Uint8Array;
  #head = 0;
  #tail = 0;

  constructor(constraintCount: number) {
    this.#ring = new Int32Array(constraintCount + 1);
    this.#waiting = new Uint8Array(constraintCount);
  }

  get isEmpty(): boolean {
    return this.#head === this.#tail;
  }

  add(constraint: number): void {
    if (this.#waiting[constraint]) return;
    this.#waiting[constraint] = 1;
    this.#ring[this.#tail++] = constraint;
    if (this.#tail === this.#ring.length) this.#tail = 0;
  }

  take(): number {
    const constraint = this.#ring[this.#head++];
    if (this.#head === this.#ring.length) this.#head = 0;
    this.#waiting[constraint] = 0;
    return constraint;
  }

  clear(): void {
    while (!this.isEmpty) this.take();
  }
}
