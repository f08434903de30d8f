import { remember } from '../../base/caches.js';
import { quoted } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';
import type { BuildContext, Definition, ParsedFile } from '../linking/definition.js';
import type { SourceWord } from '../parsing/tokens.js';
import { ALWAYS_TRUE, addFunction, type Formula, NEVER_TRUE, signalFormula } from './function/formula.js';
import { parseFunction } from './function/parse.js';

const TIMINGS = new Map([
  ['RISING_EDGE', { kind: 'flip-flop', isActiveHigh: true }],
  ['FALLING_EDGE', { kind: 'flip-flop', isActiveHigh: false }],
  ['ACTIVE_HIGH', { kind: 'latch', isActiveHigh: true }],
  ['ACTIVE_LOW', { kind: 'latch', isActiveHigh: false }],
] as const);

/** The gates and latches of a library for SIS or ABC. Entries of one name are one cell, with an output each. */
export function readGenlib(source: Source): ParsedFile {
  const cells = new Map<string, GenlibEntry[]>();
  for (const entry of entriesOf(source)) {
    const outputs = remember(cells, entry.name.text, () => []);
    // An output that is given again is the same function in another form, for the mapper's sake.
    if (!outputs.some(({ output }) => output.text === entry.output.text)) outputs.push(entry);
  }
  const definitions = [...cells].map(
    ([name, entries]): Definition => ({
      name,
      at: entries[0].name,
      isCell: true,
      hasUnorderedPins: true,
      uses: () => [],
      build: (context) => build(entries, context),
    }),
  );
  return { source, definitions };
}

function build(entries: readonly GenlibEntry[], context: BuildContext): void {
  const { wiring, gates } = context;
  const formulas = entries.map((entry) => formulaOf(entry, entries, context));
  for (const [index, entry] of entries.entries()) {
    const { output } = entry;
    const net = wiring.net(output.text);
    if (entry.isLatch) addLatch(entry, addFunction(gates, formulas[index], output), net, context);
    else addFunction(gates, formulas[index], output, net);
    wiring.port(output.text, 'out', output);
  }
}

/** Also declares the inputs: the listed pins, or with `PIN *`, the pins that the function names. */
function formulaOf(genlibEntry: GenlibEntry, entries: readonly GenlibEntry[], { wiring }: BuildContext): Formula {
  const { name, output, formula, pins, state } = genlibEntry;
  const listed = pins.filter(({ text }) => text !== '*');
  for (const pin of listed) wiring.port(pin.text, 'in', pin);
  const resolve = (pin: SourceWord): Formula => {
    if (/^(?:const)?[01]$/i.test(pin.text)) return pin.text.endsWith('1') ? ALWAYS_TRUE : NEVER_TRUE;
    if (pin.text === state?.text) return signalFormula(wiring.net(output.text));
    if (entries.some((entry) => entry.output.text === pin.text)) return signalFormula(wiring.net(pin.text));
    if (pins.length > 0 && listed.length === pins.length && !listed.some(({ text }) => text === pin.text)) {
      const hint = 'add a PIN line for it, or one PIN * for all';
      throw new InputError({ message: `${quoted(name.text)} has no pin ${quoted(pin.text)}`, at: pin, hint });
    }
    wiring.port(pin.text, 'in', pin);
    return signalFormula(wiring.net(pin.text));
  };
  return parseFunction(formula, resolve, 'Genlib');
}

function addLatch({ name, timing, control }: GenlibEntry, d: Signal, q: Signal, { wiring, gates }: BuildContext): void {
  const type = timing?.text.toUpperCase();
  const known = TIMINGS.get(type as 'RISING_EDGE');
  if (type === 'ASYNCH') wiring.assign(q, d, name);
  else if (known && control) {
    wiring.port(control.text, 'in', control);
    const clock = { signal: wiring.net(control.text), isActiveHigh: known.isActiveHigh };
    gates.register({ kind: known.kind, d, q, clock, at: name });
  } else {
    const message = `${quoted(name.text)} does not say when it stores`;
    const hint = `a LATCH needs a CONTROL line, and a SEQ line that ends in one of ${[...TIMINGS.keys()].join(', ')}`;
    throw new InputError({ message, at: known ? name : (timing ?? name), hint });
  }
}

/** A `GATE` or a `LATCH`, with the lines that follow it. */
interface GenlibEntry {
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

function entriesOf(source: Source): GenlibEntry[] {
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
