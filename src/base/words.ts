/** A number with its thousands set off. `toLocaleString` would spend 15 ms loading its locale. */
export function figure(count: number | bigint): string {
  const digits = String(count);
  const head = digits.length % 3 || 3;
  return digits.slice(0, head) + digits.slice(head).replace(/.../g, ',$&');
}

/** `1 gate`, `2,000 gates`. */
export function counted(count: number | bigint, one: string, many = `${one}s`): string {
  return `${figure(count)} ${Number(count) === 1 ? one : many}`;
}

/** `a, b and c`; past `most` items, `a, b and 7 more`. */
export function listed(items: readonly string[], conjunction = 'and', most = 12): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${figure(items.length - most + 1)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** For a list inside a sentence that has more to say, such as an assumption. */
export function listedBriefly(items: readonly string[], conjunction = 'and'): string {
  return listed(items, conjunction, 6);
}

/** A user's word inside one of our messages, cut short if it would swamp it. */
export function quoted(word: string): string {
  return `'${word.length > 60 ? `${word.slice(0, 59)}…` : word}'`;
}
