/** Breadth-first search back from `end`, to the nearest node that `isStart`. The path is returned start first. */
export function shortestPath<T>(
  end: T,
  before: (node: T) => Iterable<T>,
  isStart: (node: T) => boolean,
): T[] | undefined {
  const next = new Map<T, T | undefined>([[end, undefined]]);
  for (const node of next.keys()) {
    if (isStart(node)) {
      const path = [];
      for (let on: T | undefined = node; on !== undefined; on = next.get(on)) path.push(on);
      return path;
    }
    for (const earlier of before(node)) if (!next.has(earlier)) next.set(earlier, node);
  }
  return undefined;
}
