import { remember } from '../base/caches.js';
import { Alphabet } from './alphabet.js';
import { Gate, pinNames } from './gate.js';
import { Logic } from './logic.js';
import { LOGIC_TABLES, type LogicTables } from './tables.js';

export const LOGIC_NAMES: readonly string[] = Object.keys(LOGIC_TABLES);

const built = new Map<string, Logic>();

/** The built-in logic of this name, in any letter case. */
export function builtInLogic(name: string): Logic | undefined {
  const key = name.toLowerCase();
  return LOGIC_NAMES.includes(key) ? remember(built, key, () => fromTables(key, LOGIC_TABLES[key])) : undefined;
}

function fromTables(name: string, tables: LogicTables): Logic {
  const values = tables.values.split(' ');
  const alphabet = new Alphabet(name, values, new Map(Object.entries(tables.aliases ?? {})));
  const gates = Object.entries(tables.gates).map(([gate, lines]) => {
    const outputs = lines.join(' ').split(/ +/);
    const pins = tables.pins?.[gate]?.split(' ') ?? pinNames(lines.length === 1 ? 1 : 2);
    let row = 0;
    return Gate.tabulate(gate, alphabet, pins, () => values.indexOf(outputs[row++]));
  });
  return new Logic({
    alphabet,
    gates,
    falseValue: values.indexOf(tables.false),
    trueValue: values.indexOf(tables.true),
    summary: tables.summary,
    meanings: tables.meanings,
  });
}
