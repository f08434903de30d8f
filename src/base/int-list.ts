/** Room that is never written takes no memory, whereas each outgrown array does until it is collected. */
const MAX_QUADRUPLED = 2 ** 24;

/** A list of 32-bit integers that grows at its end. */
export class IntList {
  length = 0;
  /** The list, and then room to grow. Hot loops index it themselves. */
  items = new Int32Array(16);

  push(item: number): void {
    if (this.length === this.items.length) this.reserve(this.length < MAX_QUADRUPLED ? 3 * this.length : this.length);
    this.items[this.length++] = item;
  }

  /** Makes room for so many more. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const grown = new Int32Array(this.length + count);
    grown.set(this.view());
    this.items = grown;
  }

  /** The list as it is now, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
