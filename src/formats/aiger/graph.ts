import { checkpoint } from '../../base/deadline.js';
import { counted, figure, quoted } from '../../base/words.js';
import { MAX_GATES } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';
import type { SourceWord } from '../parsing/tokens.js';

/** A line of literals. Variable `v` is the literal `2v`, and its negation `2v + 1`. 0 and 1 are the constants. */
export interface AigerRow extends Place {
  readonly literals: readonly number[];
}

/** Each section by the letter that the symbol table has for it. */
export type Section = 'i' | 'l' | 'o' | 'b' | 'c' | 'j' | 'f';

export interface AigerGraph {
  /** A justice property has several literals, and one row of them. */
  readonly sections: Readonly<Record<Section, readonly AigerRow[]>>;
  readonly ands: readonly AigerRow[];
  /** By section and position, such as `i0`. */
  readonly symbols: ReadonlyMap<string, string>;
}

const NEXT_LINE = /\S.*/g;
const CUT_SHORT = 'check the counts in the header, and whether the file has been cut short';

export function parseGraph(source: Source): AigerGraph {
  const { text } = source;
  const start = text.search(/\S/);
  let next = text.indexOf('\n', start) + 1 || text.length;
  const header = readHeader(source, start, text.length - next);

  const line = (): SourceWord => {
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
      const hint = name ? 'remove the symbol, or mend the counts in the header' : CUT_SHORT;
      throw new InputError({ message, at, hint });
    }
    symbols.set(`${section}${Number(position)}`, name);
  }
  return { sections, ands, symbols };
}

/** The first line of an AIGER file: `aag M I L O A`, and since version 1.9 `B C J F` as far as they are not 0. */
interface AigerHeader {
  readonly maxVariable: number;
  readonly inputs: number;
  readonly latches: number;
  readonly outputs: number;
  readonly ands: number;
  readonly bad: number;
  readonly constraints: number;
  readonly justice: number;
  readonly fairness: number;
}

/** The inputs of a binary file take no room in it, so its size does not bound them. */
const MAX_INPUTS = 1_000_000;

/** Reads the header at `start`, and checks it against the limits and against the `size` of what follows. */
export function readHeader(source: Source, start: number, size: number): AigerHeader {
  const line = source.line(source.position(start).line).trim();
  const refuse = (message: string, hint: string): never => {
    throw new InputError({ message, at: source.at(start, line.length), hint });
  };
  if (!/^a[ai]g(?:[ \t]+\d+){5,9}$/i.test(line)) {
    refuse('this is not an AIGER header', 'a file starts with aag or aig, and then the five counts M I L O A');
  }
  const counts = line.split(/\s+/).slice(1).map(Number);
  const [maxVariable, inputs, latches, outputs, ands, bad = 0, constraints = 0, justice = 0, fairness = 0] = counts;
  const isBinary = /^aig/i.test(line);
  const defined = inputs + latches + ands;

  const excess = maxVariable > MAX_GATES ? `${figure(MAX_GATES)} variables` : `${figure(MAX_INPUTS)} inputs`;
  if (maxVariable > MAX_GATES || inputs > MAX_INPUTS) {
    refuse(`the header declares more than the limit of ${excess}`, 'check the header, or analyse a part of the design');
  }
  if (isBinary ? defined !== maxVariable : defined > maxVariable) {
    const hint = `M must be ${isBinary ? '' : 'at least '}I + L + A`;
    refuse(`the header has M = ${maxVariable}, but I + L + A = ${defined}`, hint);
  }
  // Each item takes two bytes or more, save that the last line end may be missing.
  const items = defined - (isBinary ? inputs : 0) + outputs + bad + constraints + justice + fairness;
  if (2 * items > size + 1) refuse('the header declares more than the file holds', 'the file may have been cut short');
  return { maxVariable, inputs, latches, outputs, ands, bad, constraints, justice, fairness };
}

/** The format allows gates in any order, but in no loop. */
export function refuseCycles(ands: readonly AigerRow[]): void {
  // Nearly every writer numbers a gate above its inputs, which rules a loop out.
  if (ands.every(({ literals: [own, left, right] }) => own > left && own > right)) return;
  const unfinished = new Map(ands.map((row) => [row.literals[0] >> 1, row]));
  const onPath = new Set<AigerRow>();
  for (const start of unfinished.values()) {
    for (const path = [start]; path.length > 0; ) {
      const row = path[path.length - 1];
      const [own, left, right] = row.literals;
      const input = unfinished.get(left >> 1) ?? unfinished.get(right >> 1);
      onPath.add(row);
      if (!input) {
        unfinished.delete(own >> 1);
        onPath.delete(row);
        path.pop();
      } else if (!onPath.has(input)) path.push(input);
      else {
        const hint = 'AIGER has no loops of gates: every loop must pass through a latch';
        throw new InputError({ message: `the AND gate ${input.literals[0]} depends on itself`, at: input, hint });
      }
    }
  }
}
