import { remember } from '../../../base/caches.js';
import { quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';
import type { BuildContext, Definition, ParsedFile } from '../../linking/definition.js';
import { ALWAYS_TRUE, addFunction, type Formula, NEVER_TRUE, signalFormula } from '../function/formula.js';
import { parseFunction } from '../function/parse.js';
import { entriesOf, type GenlibEntry } from './entries.js';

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
  return parseFunction(formula, (pin) => {
    if (/^(?:const)?[01]$/i.test(pin.text)) return pin.text.endsWith('1') ? ALWAYS_TRUE : NEVER_TRUE;
    if (pin.text === state?.text) return signalFormula(wiring.net(output.text));
    if (entries.some((entry) => entry.output.text === pin.text)) return signalFormula(wiring.net(pin.text));
    if (pins.length > 0 && listed.length === pins.length && !listed.some(({ text }) => text === pin.text)) {
      const hint = 'add a PIN line for it, or one PIN * for all';
      throw new InputError({ message: `${quoted(name.text)} has no pin ${quoted(pin.text)}`, at: pin, hint });
    }
    wiring.port(pin.text, 'in', pin);
    return signalFormula(wiring.net(pin.text));
  });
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
