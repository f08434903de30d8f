/** A list of 32-bit integers that grows at its end. */
export class IntList {
  length = 0;
  /** The list, and then room to grow. Hot loops index it themselves. */
  items = new Int32Array(16);

  push(item: number): void {
    if (this.length === this.items.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.items);
      this.items = grown;
    }
    this.items[this.length++] = item;
  }

  /** The list as it is now, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
