import type { Alphabet } from '../../logic/alphabet.js';

/** The key that sets each value: its spelling or an alias of one character, or else a digit, as far as those go. */
export function valueKeys(alphabet: Alphabet, taken: ReadonlySet<string>): (string | undefined)[] {
  const spare = [...'1234567890'].filter((digit) => alphabet.parse(digit) === undefined);
  return alphabet.values.map((value) => {
    const aliases = [...alphabet.aliases].flatMap(([alias, meant]) => (meant === value ? alias : []));
    const spellings = [value, ...aliases].flatMap((name) => [name, name.toLowerCase(), name.toUpperCase()]);
    return spellings.find((key) => [...key].length === 1 && !taken.has(key)) ?? spare.shift();
  });
}
