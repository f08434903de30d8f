import { counted, figure, listed, listedBriefly, quoted } from '../../../base/words.js';
import { Names } from '../../../netlist/naming/names.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { didYouMean } from '../../../source/near-names.js';
import type { PatternColumn, ScanCircuit } from '../scan-circuit.js';
import { type Pattern, patternOf } from './pattern.js';
import type { PatternFile, Word } from './pattern-file.js';

type Side = 'input' | 'output';

/** For each of a circuit's inputs and outputs, its place in the rows of a file, if it has one. */
type Places = Readonly<Record<Side, readonly (number | undefined)[]>>;

/** Matches a file's columns to a circuit's, by name where it has names, and checks the width of every row. */
export function placesIn(file: PatternFile, circuit: ScanCircuit): Places {
  const input = match('input', file.inputs, circuit.inputs, circuit);
  const output = match('output', file.outputs, circuit.outputs, circuit);
  // Where one row has the wrong width, as a rule all do, so the first is the only one reported.
  for (const pattern of file.patterns) {
    checkWidth('input', pattern.in, file.inputs, circuit.inputs, circuit);
    if (pattern.out) checkWidth('output', pattern.out, file.outputs, circuit.outputs, circuit);
  }
  return { input, output };
}

/** A held input that a pattern leaves open has its held value. */
export function patternsIn({ patterns }: PatternFile, { input }: Places, circuit: ScanCircuit): Pattern[] {
  return patterns.map(({ in: { text, at } }, index) => {
    const values = input.map((place) => (place === undefined ? 'x' : text[place]));
    for (const { name, value, column } of circuit.held) {
      if (column === undefined) continue;
      if (values[column] !== 'x' && values[column] !== value)
        throw new InputError({
          message: `pattern ${index + 1} sets ${quoted(name)} to ${values[column]}, but it is held at ${value}`,
          at: at.source.at(at.offset + (input[column] as number)),
          hint: phrase`write ${value} or x there, or take it out of ${option('inputs')}`,
        });
      values[column] = value;
    }
    return patternOf(circuit, values.join(''));
  });
}

function match(
  side: Side,
  names: readonly Word[] | undefined,
  columns: readonly PatternColumn[],
  circuit: ScanCircuit,
): Places[Side] {
  if (!names) return [...columns.keys()];
  const known = Names.of(circuit.pinLevel.original);
  // A signal may go by any of its names, but two ports of one signal are told apart by theirs.
  const keyOf = (name: string): string | number => known.find(name) ?? name;
  const [byName, bySignal] = [new Map<string, number>(), new Map<string | number, number>()];
  const allowed = new Set([...columns, ...circuit.clocks, ...circuit.supplies].map(({ name }) => keyOf(name)));
  for (const [place, { text, at }] of names.entries()) {
    const first = bySignal.get(keyOf(text));
    if (side === 'input' && first !== undefined) {
      const also = { at: names[first].at, label: 'it is also listed here' };
      const hint = 'remove one column';
      throw new InputError({ message: `the input ${quoted(text)} is listed twice`, at, also, hint });
    }
    if (!allowed.has(keyOf(text))) {
      const own = columns.map(({ name }) => name);
      throw new InputError({
        message: `${quoted(text)} is not an ${side} of ${circuit.pinLevel.original.top.name}`,
        at,
        hint: didYouMean(text, own) ?? `its ${side}s are ${listedBriefly(own)}; with no names, columns go by position`,
      });
    }
    byName.set(text, place);
    bySignal.set(keyOf(text), place);
  }
  const isSame = names.length === columns.length && columns.every(({ name }, place) => name === names[place].text);
  return columns.map(({ name }, place) => (isSame ? place : (byName.get(name) ?? bySignal.get(keyOf(name)))));
}

function checkWidth(
  side: Side,
  { text, at }: Word,
  names: readonly Word[] | undefined,
  columns: readonly PatternColumn[],
  { pinLevel }: ScanCircuit,
): void {
  const width = (names ?? columns).length;
  if (text.length === width) return;
  const { top, registers } = pinLevel.original;
  const order = listed(names?.map((name) => name.text) ?? columns.map(({ name }) => name), 'and', 8);
  const scan = !names && registers.length > 0 ? `; the last ${figure(registers.length)} are the registers'` : '';
  throw new InputError({
    message: `this pattern has ${counted(text.length, `${side} value`)}, but ${names ? 'the file names' : `${top.name} has`} ${counted(width, side)}`,
    at,
    hint: width === 0 ? `leave the ${side}s out` : `write one value for each of ${order}${scan}`,
  });
}
