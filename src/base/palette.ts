/** Numbers a few things that many entries share, so that a typed array can refer to them. */
export class Palette<T> {
  readonly things: T[] = [];
  readonly #indexes = new Map<T, number>();
  #latest = 0;

  indexOf(thing: T): number {
    if (this.things[this.#latest] === thing) return this.#latest;
    this.#latest = this.#indexes.get(thing) ?? this.things.length;
    if (this.#latest === this.things.length) this.#indexes.set(thing, this.things.push(thing) - 1);
    return this.#latest;
  }
}
