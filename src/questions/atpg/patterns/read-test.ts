import { quoted } from '../../../base/words.js';
import { InputError, InputFaults } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';
import { type PatternFile, valuesIn, type Word } from './pattern-file.js';

const FORM = 'write a pattern as its number, its inputs and its outputs: 1: 01x1 10';
const ROW_START = /^\s*[\d"xz-]/i;

/** Atalanta's format: comments that start with `*`, two of which head the lists of names, and then numbered rows. */
export function readTest(source: Source): PatternFile {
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
  if (!inputs) throw new InputError({ message: 'this pattern has no values', at: source.at(start), hint: FORM });
  const row = { in: valuesIn(unquoted(inputs)), out: outputs && valuesIn(outputs) };
  if (!extra) return row;
  throw new InputError({
    message: `expected the end of the line, but found ${quoted(extra.text)}`,
    at: extra.at,
    hint: FORM,
  });
}

/** A name with a space in it, or a row with no values, is written as in JSON. */
function unquoted(name: Word): Word {
  try {
    return name.text.startsWith('"') ? { ...name, text: JSON.parse(name.text) } : name;
  } catch {
    return name;
  }
}
