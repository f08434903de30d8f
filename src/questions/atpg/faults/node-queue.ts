/** Nodes that wait to be evaluated, each once and the earliest first: a binary heap. */
export class NodeQueue {
  size = 0;
  readonly #heap: Int32Array;
  readonly #isWaiting: Uint8Array;

  constructor(nodeCount: number) {
    this.#heap = new Int32Array(nodeCount);
    this.#isWaiting = new Uint8Array(nodeCount);
  }

  add(node: number): void {
    if (this.#isWaiting[node]) return;
    this.#isWaiting[node] = 1;
    const heap = this.#heap;
    let hole = this.size++;
    for (; hole > 0 && heap[(hole - 1) >> 1] > node; hole = (hole - 1) >> 1) heap[hole] = heap[(hole - 1) >> 1];
    heap[hole] = node;
  }

  take(): number {
    const heap = this.#heap;
    const first = heap[0];
    const size = --this.size;
    const last = heap[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    this.#isWaiting[first] = 0;
    return first;
  }

  clear(): void {
    while (this.size > 0) this.#isWaiting[this.#heap[--this.size]] = 0;
  }
}
