import { quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place, Source } from '../../../source/source.js';
import type { SourceWord } from '../../parsing/tokens.js';

/** A `GATE` or a `LATCH`, with the lines that follow it. */
export interface GenlibEntry {
  readonly isLatch: boolean;
  readonly name: SourceWord;
  readonly output: SourceWord;
  readonly formula: Place;
  readonly pins: SourceWord[];
  /** What a latch's function calls the value that it holds. */
  state?: SourceWord;
  timing?: SourceWord;
  control?: SourceWord;
}

const FILLER = /\s+|#.*/y;
const WORD = /"[^"\n]*"|[^\s#]+/y;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?![^\s#;]);?/iy;
const OUTPUT = /[^\s=;#]+(?=\s*=)/y;

const FORMS: Readonly<Record<string, string>> = {
  GATE: 'GATE NAME AREA OUTPUT=FUNCTION;',
  LATCH: 'LATCH NAME AREA OUTPUT=FUNCTION;',
  PIN: 'PIN NAME PHASE, and six numbers',
  SEQ: 'SEQ OUTPUT STATE TYPE',
  CONTROL: 'CONTROL NAME, and six numbers',
  CONSTRAINT: 'CONSTRAINT NAME SETUP HOLD',
};

export function entriesOf(source: Source): GenlibEntry[] {
  const { text } = source;
  const entries: GenlibEntry[] = [];
  let next = 0;
  let keyword = 'GATE';

  const match = (pattern: RegExp): SourceWord | undefined => {
    for (FILLER.lastIndex = next; FILLER.test(text); ) next = FILLER.lastIndex;
    pattern.lastIndex = next;
    const [found] = pattern.exec(text) ?? [];
    if (found === undefined) return undefined;
    next += found.length;
    return { ...source.at(next - found.length, found.length), text: found };
  };
  const expected = (what: string, found = match(WORD)): never => {
    const message = `expected ${what}, but found ${found ? quoted(found.text) : 'the end of the file'}`;
    const hint = `write ${FORMS[keyword]}`;
    throw new InputError({ message, at: found ?? source.at(text.trimEnd().length, 0), hint });
  };
  const word = (what: string): SourceWord => match(WORD) ?? expected(what);
  const skipNumbers = (count: number): void => {
    for (let skipped = 0; skipped < count; skipped++) match(NUMBER) ?? expected('a number');
  };
  const entry = (): GenlibEntry => {
    const name = word('a name');
    skipNumbers(1);
    const output = match(OUTPUT) ?? expected("an output and '='");
    match(/=/y);
    const formula = match(/[^;=]+(?=;)/y) ?? expected("a function that ends with ';'");
    next++;
    return { isLatch: keyword === 'LATCH', name, output, formula, pins: [] };
  };

  for (let first = match(WORD); first; first = match(WORD)) {
    const last = entries.at(-1);
    const upper = first.text.toUpperCase();
    const isEntry = upper === 'GATE' || upper === 'LATCH';
    if (!isEntry && !(last && Object.hasOwn(FORMS, upper)))
      expected(last ? 'GATE, LATCH or PIN' : 'GATE or LATCH', first);
    keyword = upper;
    if (isEntry || !last) entries.push(entry());
    else if (keyword === 'SEQ') {
      word('an output');
      last.state = word('a state');
      last.timing = word('a type');
    } else {
      const name = word('a name');
      if (keyword === 'PIN') word('a phase');
      if (keyword === 'PIN') last.pins.push(name);
      if (keyword === 'CONTROL') last.control = name;
      skipNumbers(keyword === 'CONSTRAINT' ? 2 : 6);
    }
  }
  return entries;
}
