import { remember } from '../base/caches.js';
import { Alphabet } from './alphabet.js';
import { Gate, pinNames } from './gate.js';
import { Logic } from './logic.js';

/** A built-in logic, as plain data. */
interface LogicTables {
  /** A few words, to fit beside the name and the values in 80 columns. */
  readonly summary: string;
  /** In print order. */
  readonly values: string;
  readonly meanings: readonly string[];
  readonly aliases?: Readonly<Record<string, string>>;
  readonly false: string;
  readonly true: string;
  /** Each gate's outputs, with its inputs counting up in print order: a line for each value of the first input. */
  readonly gates: Readonly<Record<string, readonly string[]>>;
  /** Pin names, for a gate whose pins are not `a`, `b` and `y`. */
  readonly pins?: Readonly<Record<string, string>>;
}

const LOGIC_TABLES: Readonly<Record<string, LogicTables>> = {
  boolean: {
    summary: 'classical two-valued logic',
    values: '0 1',
    meanings: ['false', 'true'],
    aliases: { f: '0', t: '1', false: '0', true: '1' },
    false: '0',
    true: '1',
    gates: {
      not: ['1 0'],
      and: ['0 0', '0 1'],
      or: ['0 1', '1 1'],
      xor: ['0 1', '1 0'],
      implies: ['1 1', '0 1'],
      equiv: ['1 0', '0 1'],
    },
  },
  kleene: {
    summary: 'undefined inputs, where they matter',
    values: '0 1 u',
    meanings: ['false', 'true', 'undefined'],
    aliases: { f: '0', t: '1', false: '0', true: '1', x: 'u' },
    false: '0',
    true: '1',
    gates: {
      not: ['1 0 u'],
      and: ['0 0 0', '0 1 u', '0 u u'],
      or: ['0 1 u', '1 1 1', 'u 1 u'],
      implies: ['1 1 1', '0 1 u', 'u 1 u'],
      equiv: ['1 0 u', '0 1 u', 'u u u'],
      xor: ['0 1 u', '1 0 u', 'u u u'],
    },
  },
  lukasiewicz: {
    summary: 'as kleene, but u implies u',
    values: '0 1 u',
    meanings: ['false', 'true', 'possible, half true'],
    aliases: { f: '0', t: '1', false: '0', true: '1', x: 'u' },
    false: '0',
    true: '1',
    gates: {
      not: ['1 0 u'],
      and: ['0 0 0', '0 1 u', '0 u u'],
      or: ['0 1 u', '1 1 1', 'u 1 u'],
      implies: ['1 1 1', '0 1 u', 'u 1 1'],
      equiv: ['1 0 u', '0 1 u', 'u u 1'],
      xor: ['0 1 u', '1 0 u', 'u u u'],
    },
  },
  bochvar: {
    summary: 'an undefined input spoils all',
    values: '0 1 u',
    meanings: ['false', 'true', 'meaningless, an error'],
    aliases: { f: '0', t: '1', false: '0', true: '1', x: 'u' },
    false: '0',
    true: '1',
    gates: {
      not: ['1 0 u'],
      and: ['0 0 u', '0 1 u', 'u u u'],
      or: ['0 1 u', '1 1 u', 'u u u'],
      implies: ['1 1 u', '0 1 u', 'u u u'],
      equiv: ['1 0 u', '0 1 u', 'u u u'],
      xor: ['0 1 u', '1 0 u', 'u u u'],
    },
  },
  belnap: {
    summary: 'missing or contradictory information',
    values: '0 1 n b',
    meanings: ['told false', 'told true', 'told neither', 'told both'],
    aliases: { f: '0', t: '1' },
    false: '0',
    true: '1',
    gates: {
      not: ['1 0 n b'],
      and: ['0 0 0 0', '0 1 n b', '0 n n 0', '0 b 0 b'],
      or: ['0 1 n b', '1 1 1 1', 'n 1 n 1', 'b 1 1 b'],
      xor: ['0 1 n b', '1 0 n b', 'n n n 0', 'b b 0 b'],
    },
  },
  verilog: {
    summary: 'Verilog nets, without strengths',
    values: '0 1 x z',
    meanings: ['low', 'high', 'unknown', 'high impedance, not driven'],
    false: '0',
    true: '1',
    gates: {
      buf: ['0 1 x x'],
      not: ['1 0 x x'],
      and: ['0 0 0 0', '0 1 x x', '0 x x x', '0 x x x'],
      or: ['0 1 x x', '1 1 1 1', 'x 1 x x', 'x 1 x x'],
      xor: ['0 1 x x', '1 0 x x', 'x x x x', 'x x x x'],
      bufif0: ['0 z x x', '1 z x x', 'x z x x', 'x z x x'],
      bufif1: ['z 0 x x', 'z 1 x x', 'z x x x', 'z x x x'],
      notif0: ['1 z x x', '0 z x x', 'x z x x', 'x z x x'],
      notif1: ['z 1 x x', 'z 0 x x', 'z x x x', 'z x x x'],
      resolve: ['0 x x 0', 'x 1 x 1', 'x x x x', '0 1 x z'],
      // The language's `s ? b : a`.
      mux: [
        '0 0 0 0  1 1 1 1  x x x x  z z z z',
        '0 1 x z  0 1 x z  0 1 x z  0 1 x z',
        '0 x x x  x 1 x x  x x x x  x x x z',
        '0 x x x  x 1 x x  x x x x  x x x z',
      ],
    },
    pins: {
      bufif0: 'data control y',
      bufif1: 'data control y',
      notif0: 'data control y',
      notif1: 'data control y',
      mux: 's a b y',
    },
  },
  std_logic: {
    summary: 'VHDL signals, from IEEE 1164',
    values: 'U X 0 1 Z W L H -',
    meanings: [
      'uninitialised',
      'strong unknown',
      'strong low',
      'strong high',
      'high impedance',
      'weak unknown',
      'weak low',
      'weak high',
      "don't care",
    ],
    false: '0',
    true: '1',
    gates: {
      not: ['U X 1 0 X X 1 0 X'],
      and: [
        'U U 0 U U U 0 U U',
        'U X 0 X X X 0 X X',
        '0 0 0 0 0 0 0 0 0',
        'U X 0 1 X X 0 1 X',
        'U X 0 X X X 0 X X',
        'U X 0 X X X 0 X X',
        '0 0 0 0 0 0 0 0 0',
        'U X 0 1 X X 0 1 X',
        'U X 0 X X X 0 X X',
      ],
      or: [
        'U U U 1 U U U 1 U',
        'U X X 1 X X X 1 X',
        'U X 0 1 X X 0 1 X',
        '1 1 1 1 1 1 1 1 1',
        'U X X 1 X X X 1 X',
        'U X X 1 X X X 1 X',
        'U X 0 1 X X 0 1 X',
        '1 1 1 1 1 1 1 1 1',
        'U X X 1 X X X 1 X',
      ],
      xor: [
        'U U U U U U U U U',
        'U X X X X X X X X',
        'U X 0 1 X X 0 1 X',
        'U X 1 0 X X 1 0 X',
        'U X X X X X X X X',
        'U X X X X X X X X',
        'U X 0 1 X X 0 1 X',
        'U X 1 0 X X 1 0 X',
        'U X X X X X X X X',
      ],
      resolve: [
        'U U U U U U U U U',
        'U X X X X X X X X',
        'U X 0 X 0 0 0 0 X',
        'U X X 1 1 1 1 1 X',
        'U X 0 1 Z W L H X',
        'U X 0 1 W W W W X',
        'U X 0 1 L W L W X',
        'U X 0 1 H W W H X',
        'U X X X X X X X X',
      ],
    },
  },
  roth: {
    summary: 'test generation: the D-calculus',
    values: '0 1 x d dn',
    meanings: [
      '0 in both circuits',
      '1 in both circuits',
      'unknown in either circuit',
      '1 in the good circuit, 0 in the faulty one',
      '0 in the good circuit, 1 in the faulty one',
    ],
    aliases: { "D'": 'dn' },
    false: '0',
    true: '1',
    gates: {
      not: ['1 0 x dn d'],
      and: ['0 0 0 0 0', '0 1 x d dn', '0 x x x x', '0 d x d 0', '0 dn x 0 dn'],
      or: ['0 1 x d dn', '1 1 1 1 1', 'x 1 x x x', 'd 1 x d 1', 'dn 1 x 1 dn'],
      xor: ['0 1 x d dn', '1 0 x dn d', 'x x x x x', 'd dn x 0 1', 'dn d x 1 0'],
    },
  },
  muth: {
    summary: 'test generation with half-known values',
    values: '00 01 0x 10 11 1x x0 x1 xx',
    meanings: [
      'good 0, faulty 0',
      'good 0, faulty 1',
      'good 0, faulty unknown',
      'good 1, faulty 0',
      'good 1, faulty 1',
      'good 1, faulty unknown',
      'good unknown, faulty 0',
      'good unknown, faulty 1',
      'good unknown, faulty unknown',
    ],
    aliases: { '0': '00', '1': '11', x: 'xx', d: '10', dn: '01' },
    false: '00',
    true: '11',
    gates: {
      not: ['11 10 1x 01 00 0x x1 x0 xx'],
      and: [
        '00 00 00 00 00 00 00 00 00',
        '00 01 0x 00 01 0x 00 01 0x',
        '00 0x 0x 00 0x 0x 00 0x 0x',
        '00 00 00 10 10 10 x0 x0 x0',
        '00 01 0x 10 11 1x x0 x1 xx',
        '00 0x 0x 10 1x 1x x0 xx xx',
        '00 00 00 x0 x0 x0 x0 x0 x0',
        '00 01 0x x0 x1 xx x0 x1 xx',
        '00 0x 0x x0 xx xx x0 xx xx',
      ],
      or: [
        '00 01 0x 10 11 1x x0 x1 xx',
        '01 01 01 11 11 11 x1 x1 x1',
        '0x 01 0x 1x 11 1x xx x1 xx',
        '10 11 1x 10 11 1x 10 11 1x',
        '11 11 11 11 11 11 11 11 11',
        '1x 11 1x 1x 11 1x 1x 11 1x',
        'x0 x1 xx 10 11 1x x0 x1 xx',
        'x1 x1 x1 11 11 11 x1 x1 x1',
        'xx x1 xx 1x 11 1x xx x1 xx',
      ],
      xor: [
        '00 01 0x 10 11 1x x0 x1 xx',
        '01 00 0x 11 10 1x x1 x0 xx',
        '0x 0x 0x 1x 1x 1x xx xx xx',
        '10 11 1x 00 01 0x x0 x1 xx',
        '11 10 1x 01 00 0x x1 x0 xx',
        '1x 1x 1x 0x 0x 0x xx xx xx',
        'x0 x1 xx x0 x1 xx x0 x1 xx',
        'x1 x0 xx x1 x0 xx x1 x0 xx',
        'xx xx xx xx xx xx xx xx xx',
      ],
    },
  },
  ternary: {
    summary: 'balanced ternary arithmetic',
    values: '- 0 +',
    meanings: ['minus one, false', 'zero', 'plus one, true'],
    aliases: { '1': '+', '-1': '-' },
    false: '-',
    true: '+',
    gates: {
      not: ['+ 0 -'],
      and: ['- - -', '- 0 0', '- 0 +'],
      or: ['- 0 +', '0 0 +', '+ + +'],
      sum: ['+ - 0', '- 0 +', '0 + -'],
      consensus: ['- 0 0', '0 0 0', '0 0 +'],
      xor: ['- 0 +', '0 0 0', '+ 0 -'],
    },
  },
};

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
