/** A list as a left-recursive rule builds it, last item first. Appending to an array would copy it at every step. */
export interface LinkedList<T> {
  readonly before: LinkedList<T> | null;
  readonly item: T;
}

/** Call this only in a rule that has also matched what ends the list, or it runs once for every prefix. */
export function unchain<T>(chain: LinkedList<T> | null): T[] {
  const items: T[] = [];
  for (let link = chain; link; link = link.before) items.push(link.item);
  return items.reverse();
}
