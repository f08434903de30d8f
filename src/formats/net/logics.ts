import { quoted } from '../../base/words.js';
import { Alphabet } from '../../logic/alphabet.js';
import type { Value } from '../../logic/domain.js';
import type { Gate } from '../../logic/gate.js';
import { Logic } from '../../logic/logic.js';
import { InputError, type InputFaults, type Note } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { readValue } from '../inputs/values.js';
import { chooseLogic, DEFAULT_LOGIC, logicFor, type ReadOptions } from '../read-options.js';
import { declared, type FileSyntax, type LogicSyntax, unquoted } from './syntax.js';
import { buildAlphabet, buildGate, byName, ignoringCase } from './tables.js';

interface Logics {
  /** The logic in force. */
  readonly logic: Logic;
  /** The logics that the files define. */
  readonly logics: Logic[];
  readonly notes: Note[];
}

/** Builds the files' logics and settles which is in force. The main file is the last. */
export function readLogics(files: readonly FileSyntax[], options: ReadOptions, faults: InputFaults): Logics {
  const earlierFaults = faults.count;
  const definitions = byName(declared(files, 'logic'), 'the logic', faults, ignoringCase);
  const logics = [...definitions.values()].flatMap((syntax) => faults.attempt(() => buildLogic(syntax, faults)) ?? []);
  const main = files.slice(-1);
  const [use, secondUse] = declared(main, 'use');
  if (secondUse) {
    const also = { at: use.name, label: 'first chosen here' };
    faults.add({
      message: 'the logic is chosen twice',
      at: secondUse.name,
      also,
      hint: phrase`keep one; ${option('logic')} overrides it`,
    });
  }
  // Circuits cannot be checked against a logic that has faults.
  if (faults.count > earlierFaults) faults.throwIfAny();

  const own = declared(main, 'logic');
  const choice = use?.name ?? (own.length === 1 ? own[0].name : undefined);
  const chosen = faults.attempt(() => chooseLogic(choice?.text, logics, choice));
  if (!chosen) faults.throwIfAny();
  const logic = logicFor(options, chosen, logics);

  // A file that says nothing is Boolean, which may surprise if it, or a file that it imports, suggests otherwise.
  const suggestion = [...own, ...declared(files, 'use', 'logic')].find(
    ({ name }) => ignoringCase(name.text) !== DEFAULT_LOGIC,
  );
  const notes: Note[] = [];
  if (suggestion && !choice && !options.logic) {
    const hint = phrase`write 'logic ${suggestion.name.text}' in ${main[0].source.name}, or pass ${option('logic')}`;
    notes.push({ severity: 'note', message: `the logic in force is ${logic.name}`, at: suggestion.name, hint });
  }
  return { logic, logics, notes };
}

function buildLogic({ name, items }: LogicSyntax, faults: InputFaults): Logic {
  const values = items.flatMap((item) => (item.kind === 'values' ? item.values : []));
  if (values.length === 0) {
    const hint = "add a line such as 'values 0 1 2'";
    throw new InputError({ message: `logic ${quoted(name.text)} has no values`, at: name, hint });
  }
  const aliases = items.filter((item) => item.kind === 'alias');
  const plain = buildAlphabet(name, values, faults);
  const read = (value: (typeof values)[number]): Value => readValue(unquoted(value), plain, value);
  const spellings = new Map(aliases.map(({ alias, value }) => [unquoted(alias), plain.values[read(value)]]));
  const alphabet = new Alphabet(plain.name, plain.values, spellings);

  const gateItems = items.filter((item) => item.kind === 'gate');
  const tables = byName(gateItems, 'the gate', faults, ignoringCase);
  const gates = [...tables.values()].flatMap((syntax) => buildGate(syntax, alphabet, faults) ?? []);
  const stated = (kind: 'false' | 'true'): Value | undefined =>
    items.flatMap((item) => (item.kind === kind ? read(item.value) : [])).at(-1);
  return new Logic({
    alphabet,
    gates,
    falseValue: stated('false') ?? identityOf('or', gates) ?? alphabet.parse('0') ?? 0,
    trueValue: stated('true') ?? identityOf('and', gates) ?? alphabet.parse('1') ?? alphabet.size - 1,
  });
}

/** The value that leaves a gate's other input as it is: false for `or`, true for `and`. */
function identityOf(name: string, gates: readonly Gate[]): Value | undefined {
  const gate = gates.find((candidate) => ignoringCase(candidate.name) === name && candidate.inputCount === 2);
  const values = [...(gate?.alphabet.values.keys() ?? [])];
  return values.find((identity) => values.every((value) => gate?.evaluate([identity, value]) === value));
}
