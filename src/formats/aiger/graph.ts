import { checkpoint } from '../../base/deadline.js';
import { counted, figure, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';
import { readHeader } from './header.js';

/** A line of literals. Twice a variable stands for it, and one more for its negation; 0 and 1 are the constants. */
export interface AigerRow extends Place {
  readonly literals: readonly number[];
}

/** Each section by the letter that the symbol table has for it. */
export type Section = 'i' | 'l' | 'o' | 'b' | 'c' | 'j' | 'f';

export interface Graph {
  /** A justice property has several literals, and one row of them. */
  readonly sections: Readonly<Record<Section, readonly AigerRow[]>>;
  readonly ands: readonly AigerRow[];
  /** By section and position, such as `i0`. */
  readonly symbols: ReadonlyMap<string, string>;
}

const NEXT_LINE = /\S.*/g;
const CUT_SHORT = 'check the counts in the header, and whether the file has been cut short';

export function parseGraph(source: Source): Graph {
  const { text } = source;
  const start = text.search(/\S/);
  let next = text.indexOf('\n', start) + 1 || text.length;
  const header = readHeader(source, start, text.length - next);

  const line = (): Place & { text: string } => {
    NEXT_LINE.lastIndex = next;
    const match = NEXT_LINE.exec(text);
    if (!match) return { ...source.at(text.trimEnd().length, 0), text: '' };
    next = NEXT_LINE.lastIndex;
    const content = match[0].trimEnd();
    return { source, offset: match.index, length: content.length, text: content };
  };
  const row = (what: string, least: number, most: number, greatest = 2 * header.maxVariable + 1): AigerRow => {
    checkpoint();
    const at = line();
    const literals = /^[\d\s]+$/.test(at.text) ? at.text.split(/\s+/).map(Number) : [];
    if (literals.length < least || literals.length > most) {
      const found = at.text ? quoted(at.text) : 'the end of the file';
      const message = `expected ${what} (${counted(least, 'number')}), but found ${found}`;
      throw new InputError({ message, at, hint: CUT_SHORT });
    }
    if (literals.some((literal) => literal > greatest)) {
      const hint = `the header allows numbers up to ${figure(greatest)}`;
      throw new InputError({ message: `a number of ${what} is too great`, at, hint });
    }
    return { source, offset: at.offset, length: at.length, literals };
  };
  const rows = (count: number, what: string, least = 1, most = least, greatest?: number): AigerRow[] => {
    const all: AigerRow[] = [];
    while (all.length < count) all.push(row(what, least, most, greatest));
    return all;
  };
  const justice = (size: AigerRow): AigerRow => {
    return { ...size, literals: rows(size.literals[0], 'a justice literal').map(({ literals }) => literals[0]) };
  };

  const sections = {
    i: rows(header.inputs, 'an input'),
    l: rows(header.latches, 'a latch', 2, 3),
    o: rows(header.outputs, 'an output'),
    b: rows(header.bad, 'a bad-state property'),
    c: rows(header.constraints, 'a constraint'),
    j: rows(header.justice, 'the size of a justice property', 1, 1, text.length).map(justice),
    f: rows(header.fairness, 'a fairness constraint'),
  };
  const ands = rows(header.ands, 'an AND gate', 3);

  const symbols = new Map<string, string>();
  for (let at = line(); at.text !== '' && !/^c(?!\d+\s)/.test(at.text); at = line()) {
    const [, section, position, name] = /^([ilobcjf])(\d+)\s+(.+)$/.exec(at.text) ?? [];
    if (!name || Number(position) >= sections[section as Section].length) {
      const message = name
        ? `there is no ${section}${position} for this symbol to name`
        : `expected a symbol such as 'i0 name', but found ${quoted(at.text)}`;
      throw new InputError({
        message,
        at,
        hint: name ? 'remove the symbol, or mend the counts in the header' : CUT_SHORT,
      });
    }
    symbols.set(`${section}${Number(position)}`, name);
  }
  return { sections, ands, symbols };
}
