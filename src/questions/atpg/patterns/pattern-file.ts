import { quoted } from '../../../base/words.js';
import { type Json, JsonObject, parseJson } from '../../../formats/yosys/json.js';
import { toJson } from '../../../render/json.js';
import { printable } from '../../../render/lines.js';
import { InputError, InputFaults } from '../../../source/diagnostic.js';
import type { Place, Source } from '../../../source/source.js';
import type { PatternColumn, ScanCircuit } from '../scan-circuit.js';
import type { Vector } from './pattern.js';

/** A name, or a row of values, as a file has it. */
export interface Word {
  readonly text: string;
  readonly at: Place;
}

/** Test patterns as they were read, before they meet a circuit. Without names, columns go by position. */
export interface PatternFile {
  readonly inputs?: readonly Word[];
  readonly outputs?: readonly Word[];
  /** Each value is `0`, `1`, `x` or `z`. */
  readonly patterns: readonly { readonly in: Word; readonly out?: Word }[];
}

/** A row of values in their plain spelling. */
function valuesIn({ text, at }: Word): Word {
  const stray = /[^01xz-]/iu.exec(text);
  if (!stray) return { text: text.toLowerCase().replaceAll('-', 'x'), at };
  const message = `${quoted(stray[0])} is not a value of a pattern`;
  const hint = 'write 0, 1, or x for one that is left open';
  throw new InputError({ message, at: at.source.at(at.offset + stray.index), hint });
}

const JSON_FORM = 'write { "inputs": ["a", "b"], "outputs": ["y"], "patterns": [{ "in": "01", "out": "1" }] }';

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
    new InputError({ message: `expected ${what}`, at, hint: JSON_FORM });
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

const ROW_FORM = 'write a pattern as its number, its inputs and its outputs: 1: 01x1 10';
const ROW_START = /^\s*[\d"xz-]/i;

/** Atalanta's format: comments that start with `*`, two of which head the lists of names, and then numbered rows. */
function readTest(source: Source): PatternFile {
  const lists = { inputs: [] as Word[], outputs: [] as Word[] };
  const patterns: PatternFile['patterns'][number][] = [];
  const faults = new InputFaults();
  let names: Word[] | undefined;
  let isHeaded = false;
  for (const { 0: line, index: start } of source.text.matchAll(/[^\n]+/g)) {
    const wordsFrom = (column: number): Word[] =>
      Array.from(line.slice(column).matchAll(/"(?:[^"\\]|\\.)*"(?!\S)|\S+/g), ({ 0: text, index }) => ({
        text,
        at: source.at(start + column + index, text.length),
      }));
    const heading = /^\s*\*\s*primary\s+(in|out)puts\s*:?/i.exec(line);
    const number = /^\s*\d+\s*:(?=[01xz-]*(?:\s|$))/i.exec(line);
    isHeaded ||= heading !== null;
    if (heading) names = heading[1].toLowerCase() === 'in' ? lists.inputs : lists.outputs;
    else if (number || /^\s*\*\s*test\s+patterns/i.test(line)) names = undefined;
    if (!heading && /^\s*[*#]/.test(line)) continue;
    if (names) {
      for (const name of wordsFrom(heading?.[0].length ?? 0)) names.push(unquoted(name));
      continue;
    }
    // With -A or -D, Atalanta names each fault before its patterns.
    if (!/\S/.test(line) || /^\s*\S+\s*\/[01]\s*$/.test(line)) continue;
    const words = wordsFrom(number?.[0].length ?? 0);
    if (patterns.length + faults.count === 0 && !isHeaded && !ROW_START.test(line)) throw noPatternFile(words[0]);
    const comment = words.findIndex(({ text }) => /^[*#]/.test(text));
    faults.attempt(() => patterns.push(rowOf(comment < 0 ? words : words.slice(0, comment), source, start)));
  }
  faults.throwIfAny();
  const [inputs, outputs] = [lists.inputs, lists.outputs].map((list) => (list.length > 0 ? list : undefined));
  return { inputs, outputs, patterns };
}

function noPatternFile({ at }: Word): InputError {
  const hint = 'patterns are read from a .test or a .json file, as atpg writes them, and not from a testbench';
  return new InputError({ message: 'this is not a file of patterns', at, hint });
}

function rowOf([inputs, outputs, extra]: readonly Word[], source: Source, start: number): PatternFile['patterns'][0] {
  if (!inputs) throw new InputError({ message: 'this pattern has no values', at: source.at(start), hint: ROW_FORM });
  const row = { in: valuesIn(unquoted(inputs)), out: outputs && valuesIn(outputs) };
  if (!extra) return row;
  const message = `expected the end of the line, but found ${quoted(extra.text)}`;
  throw new InputError({ message, at: extra.at, hint: ROW_FORM });
}

/** A name with a space in it, or a row with no values, is written as in JSON. */
function unquoted(name: Word): Word {
  try {
    return name.text.startsWith('"') ? { ...name, text: JSON.parse(name.text) } : name;
  } catch {
    return name;
  }
}

const NAMES_PER_LINE = 10;

/** Patterns in Atalanta's format. */
export function testFile({ pinLevel, inputs, outputs }: ScanCircuit, vectors: readonly Vector[]): string {
  return [
    `* Name of circuit:  ${printable(pinLevel.original.top.name)}`,
    '* Primary inputs :',
    ...nameLines(inputs),
    '',
    '* Primary outputs:',
    ...nameLines(outputs),
    '',
    '* Test patterns and fault free responses:',
    '',
    ...vectors.map((vector, i) => `${String(i + 1).padStart(4)}: ${vector.in || '""'} ${vector.out}`),
    '',
  ].join('\n');
}

function nameLines(columns: readonly PatternColumn[]): string[] {
  // A name that could be taken for several, for a comment or for a pattern goes in quotes.
  const words = columns.map(({ name }) => (/^(?:$|["*#]|\d+:)|[\s\p{C}]/u.test(name) ? toJson(name) : name));
  return Array.from({ length: Math.ceil(words.length / NAMES_PER_LINE) }, (_, line) =>
    ['', '', ...words.slice(line * NAMES_PER_LINE, (line + 1) * NAMES_PER_LINE)].join(' '),
  );
}
