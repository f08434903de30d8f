import { counted, quoted } from '../../base/words.js';
import { Alphabet } from '../../logic/alphabet.js';
import { MAX_VALUES, type Value } from '../../logic/domain.js';
import { Gate } from '../../logic/gate.js';
import { type Column, Relation } from '../../logic/relation.js';
import { MAX_COLUMNS } from '../../netlist/limits.js';
import { InputError, type InputFaults } from '../../source/diagnostic.js';
import { readValue } from '../inputs/values.js';
import type { Parsed } from '../parsing/shape.js';
import type { Token } from '../parsing/tokens.js';
import { type GateSyntax, type RowSyntax, unquoted } from './syntax.js';

/** Indexes `items` by name, and reports any name that is used twice. */
export function byName<T extends { readonly name: Token }>(
  items: readonly T[],
  what: string,
  faults: InputFaults,
  keyOf: (name: string) => string = (name) => name,
): Map<string, T> {
  const named = new Map<string, T>();
  for (const item of items) {
    const earlier = named.get(keyOf(unquoted(item.name)));
    if (!earlier) named.set(keyOf(unquoted(item.name)), item);
    else {
      faults.add({
        message: `${what} ${quoted(unquoted(item.name))} is declared twice`,
        at: item.name,
        also: { at: earlier.name, label: 'first declared here' },
        hint:
          earlier.name.text === item.name.text
            ? 'rename or remove one of them'
            : 'letter case does not tell them apart',
      });
    }
  }
  return named;
}

export function checkColumns(columns: readonly { name: Token }[], what: string, faults: InputFaults): void {
  if (columns.length > MAX_COLUMNS) {
    const message = `a table may have at most ${counted(MAX_COLUMNS, what)}`;
    const hint = 'split it into several, and join them in a circuit';
    throw new InputError({ message, at: columns[MAX_COLUMNS].name, hint });
  }
  byName(columns, `the ${what}`, faults);
}

export const ignoringCase = (name: string): string => name.toLowerCase();

export function buildAlphabet(name: Token, values: RowSyntax, faults: InputFaults): Alphabet {
  if (values.length === 0 || values.length > MAX_VALUES) {
    const message = `${quoted(name.text)} has ${counted(values.length, 'value')}`;
    throw new InputError({ message, at: values[MAX_VALUES] ?? name, hint: `list from 1 to ${MAX_VALUES} values` });
  }
  for (const at of values.filter((value) => !/^[^\s,/=]+$/.test(unquoted(value)))) {
    const hint = "a value is not empty, and has no space, ',', '/' or '='";
    faults.add({ message: `${at.text} cannot be a value`, at, hint });
  }
  const named = values.map((value) => ({ name: value }));
  const distinct = [...byName(named, 'the value', faults, ignoringCase).values()].map((value) => unquoted(value.name));
  return new Alphabet(name.text, distinct);
}

export function buildRelation(
  name: Token,
  columns: readonly Column[],
  rows: readonly Parsed<RowSyntax>[],
  faults: InputFaults,
): Relation {
  const values = rows
    .map((row) => faults.attempt(() => readRow(row.tree(), columns)))
    .filter((row) => row !== undefined);
  return Relation.of(name.text, columns, values);
}

/** Nothing if the table has a fault. */
export function buildGate({ name, pins, rows }: GateSyntax, alphabet: Alphabet, faults: InputFaults): Gate | undefined {
  const earlierFaults = faults.count;
  const named = pins.map((pin) => ({ name: pin }));
  checkColumns(named, 'pin', faults);
  const names = pins.map(({ text }) => text);
  const columns = names.map((name) => ({ name, alphabet }));
  const spell = (inputs: readonly Value[]): string => inputs.map((value) => alphabet.values[value]).join(' ');
  const outputs = new Map<string, { output: Value; at: Token }>();

  for (const parsed of rows) {
    const row = parsed.tree();
    const values = faults.attempt(() => readRow(row, columns));
    if (!values) continue;
    const inputs = spell(values.slice(0, -1));
    const earlier = outputs.get(inputs);
    if (!earlier) outputs.set(inputs, { output: values[values.length - 1], at: row[0] });
    else {
      faults.add({
        message: `gate ${quoted(name.text)} has two rows for the inputs ${inputs}`,
        at: row[0],
        also: { at: earlier.at, label: 'the first row' },
        hint: 'a gate has one output for each tuple of inputs; a relation may have several',
      });
    }
  }
  if (faults.count > earlierFaults) return undefined;

  const needed = alphabet.size ** (pins.length - 1);
  if (outputs.size === needed)
    return Gate.tabulate(name.text, alphabet, names, (inputs) => outputs.get(spell(inputs))?.output ?? 0);
  const inputsOf = (row: number): Value[] =>
    pins.slice(1).map((_, pin) => Math.floor(row / alphabet.size ** (pins.length - 2 - pin)) % alphabet.size);
  let missing = 0;
  while (outputs.has(spell(inputsOf(missing)))) missing++;
  const message = `gate ${quoted(name.text)} has no row for the inputs ${spell(inputsOf(missing))}`;
  const hint = `a gate needs a row for each tuple of inputs; this one has ${counted(outputs.size, 'row')} of ${needed}`;
  faults.add({ message, at: name, hint });
  return undefined;
}

function readRow(row: RowSyntax, columns: readonly Column[]): Value[] {
  if (row.length !== columns.length) {
    throw new InputError({
      message: `this row has ${counted(row.length, 'value')}, but the table has ${counted(columns.length, 'column')}`,
      at: row[columns.length] ?? row[0],
      hint: `the columns are ${columns.map(({ name }) => name).join(', ')}; a row ends with its line or a ';'`,
    });
  }
  return row.map((token, column) => readValue(unquoted(token), columns[column].alphabet, token));
}
