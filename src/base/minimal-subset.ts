/**
 * Shrinks `items`, which suffice for something, to a subset from which none can be dropped. It yields subsets, and
 * is told whether each suffices. Earlier items are dropped first, in runs that double while they succeed.
 */
export function* shrink<T>(items: readonly T[]): Generator<T[], T[], boolean> {
  const kept: T[] = [];
  for (let next = 0, run = 1; next < items.length; ) {
    run = Math.min(run, items.length - next);
    if (yield [...kept, ...items.slice(next + run)]) {
      next += run;
      run *= 2;
    } else if (run > 1) run >>= 1;
    else kept.push(items[next++]);
  }
  return kept;
}

export function minimalSubset<T>(items: readonly T[], suffices: (subset: readonly T[]) => boolean): T[] {
  const search = shrink(items);
  let step = search.next();
  while (!step.done) step = search.next(suffices(step.value));
  return step.value;
}
