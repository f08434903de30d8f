/** Disjoint sets of small integers. The least member of a set stands for it. */
export class UnionFind {
  readonly #parents: number[] = [];

  find(member: number): number {
    const parents = this.#parents;
    let root = member;
    while (root < parents.length && parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  union(a: number, b: number): void {
    const parents = this.#parents;
    while (parents.length <= Math.max(a, b)) parents.push(parents.length);
    const rootA = this.find(a);
    const rootB = this.find(b);
    parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }
}
