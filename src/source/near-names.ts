import { listed, quoted } from '../base/words.js';

const MAX_SUGGESTIONS = 3;
/** Comparing is quadratic in a name's length, and nobody mistypes a name this long. */
const MAX_LENGTH = 200;

/** A hint that offers the names nearest to a mistyped one, if any is near. */
export function didYouMean(typed: string, names: Iterable<string>): string | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const wanted = typed.toLowerCase();
  let least = Math.min(3, Math.max(1, Math.floor(typed.length / 3)));
  let nearest: string[] = [];
  for (const name of names) {
    if (name === typed || Math.abs(name.length - typed.length) > least) continue;
    const distance = editDistance(wanted, name.toLowerCase());
    if (distance > least || distance >= typed.length) continue;
    if (distance < least) nearest = [];
    least = distance;
    if (nearest.length < MAX_SUGGESTIONS && !nearest.includes(name)) nearest.push(name);
  }
  return nearest.length > 0 ? `did you mean ${listed(nearest.map(quoted), 'or')}?` : undefined;
}

/** Insertions, deletions, substitutions and swaps of neighbours each cost one. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last: number[] = [];
  for (let j = 0; j <= b.length; j++) last.push(j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    beforeLast = last;
    last = row;
  }
  return last[b.length];
}
