import { type Json, JsonObject, parseJson } from '../../../formats/yosys/json.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place, Source } from '../../../source/source.js';
import { type PatternFile, valuesIn, type Word } from './pattern-file.js';
import { readTest } from './read-test.js';

const FORM = 'write { "inputs": ["a", "b"], "outputs": ["y"], "patterns": [{ "in": "01", "out": "1" }] }';

/** Reads Atalanta's format or our JSON, whatever the file is called. */
export function readPatterns(source: Source): PatternFile {
  if (/^\s*[{[]/.test(source.text)) return readJson(source);
  const file = readTest(source);
  if (file.patterns.length > 0 || /^\s*\*\s*primary/im.test(source.text)) return file;
  const hint = 'write a line of 0, 1 and x for each, with a value for each input';
  throw new InputError({ message: 'this file has no patterns', at: source.at(0), hint });
}

function readJson(source: Source): PatternFile {
  const root = parseJson(source);
  const expected = (what: string, at: Place): InputError =>
    new InputError({ message: `expected ${what}`, at, hint: FORM });
  // The parser keeps the places of objects alone, so a string is looked for from where the last one was.
  let cursor = 0;
  const skipTo = (key: string): Place => {
    const found = new RegExp(`"${key}"\\s*:`, 'g');
    found.lastIndex = cursor;
    const match = found.exec(source.text);
    if (match) cursor = found.lastIndex;
    return source.at(match?.index ?? cursor, match ? key.length + 2 : 1);
  };
  const word = (value: Json | undefined, what: string, at: Place): Word => {
    if (typeof value !== 'string') throw expected(`${what} as a string`, at);
    const found = source.text.indexOf(JSON.stringify(value), cursor);
    if (found >= 0) cursor = found + value.length + 2;
    return { text: value, at: found < 0 ? at : source.at(found + 1, value.length) };
  };
  const list = <T>(key: string, read: (item: Json, at: Place) => T): T[] | undefined => {
    const items = root instanceof JsonObject ? root.get(key) : undefined;
    if (items === undefined) return undefined;
    cursor = 0;
    const at = skipTo(key);
    if (!Array.isArray(items)) throw expected(`"${key}" to be a list`, at);
    return items.map((item) => read(item, at));
  };

  const [inputs, outputs] = ['inputs', 'outputs'].map((key) => list(key, (name, at) => word(name, 'each name', at)));
  const patterns = list('patterns', (pattern, at) => {
    if (!(pattern instanceof JsonObject) || !pattern.has('in')) throw expected('each pattern to have an "in"', at);
    const rows: { in?: Word; out?: Word } = {};
    for (const [key, value] of pattern)
      if (key === 'in' || key === 'out') rows[key] = valuesIn(word(value, `"${key}"`, skipTo(key)));
    return { in: rows.in as Word, out: rows.out };
  });
  if (!patterns) throw expected('an object with "patterns"', source.at(0));
  return { inputs, outputs, patterns };
}
