import { counted, listed, quoted } from '../../base/words.js';
import type { Gate } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place, Source } from '../../source/source.js';
import { type Contents, type Site, stemOf } from '../linking/definition.js';
import { Drivers } from '../linking/drivers.js';
import { takesAnyWidth } from '../linking/gates.js';
import { addMuxTree } from '../linking/mux-tree.js';
import { FORMS, type Statement, Statements } from './statements.js';

const GATES = ['AND', 'OR', 'XOR', 'NAND', 'NOR', 'XNOR', 'NOT', 'BUF', 'BUFF', 'DFF', 'DFFRSE', 'LUT'];

const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['buff', 'buf'],
  ['inv', 'not'],
  ['nxor', 'xnor'],
  // ABC can put the initial value in the name.
  ['dff0', 'dff'],
  ['dff1', 'dff'],
]);

const SUPPLIES: ReadonlyMap<string, '0' | '1'> = new Map([
  ['gnd', '0'],
  ['vdd', '1'],
]);

/** An ISCAS .bench file: one flat circuit, named for the file. */
export function readBench(source: Source): Contents {
  const build = (site: Site): void => new BenchReader(site).read(new Statements(source));
  return { source, definitions: [{ name: stemOf(source), at: source.at(0), uses: () => [], build }] };
}

class BenchReader {
  /** For each count of inputs, the gates by the names that the file has for them. */
  readonly #known: Map<string, Gate>[] = [];

  constructor(readonly site: Site) {}

  read(statements: Statements): void {
    const { faults, wiring } = this.site;
    const readOn = (): true => {
      for (let statement = statements.next(); statement; statement = statements.next()) this.#statement(statement);
      return true;
    };
    while (!faults.attempt(readOn));
    if (wiring.builder.signalCount === 0 && faults.count === 0) {
      throw new InputError({ message: 'this file has only comments', at: wiring.builder.at, hint: FORMS });
    }
    this.#supplyUndefined();
  }

  #statement(statement: Statement): void {
    const { name, at, type, table, args } = statement;
    const { wiring } = this.site;
    if (type === undefined) this.#ports(statement);
    else {
      const gate = table === undefined ? this.#known[args.length]?.get(type) : undefined;
      if (gate) wiring.gate(gate, this.#pins(args, name), at);
      else this.#other(statement, type);
    }
  }

  #ports({ name: keyword, at, args }: Statement): void {
    if (!/^(?:in|out)put$/i.test(keyword)) {
      const hint = didYouMean(keyword, ['INPUT', 'OUTPUT']) ?? FORMS;
      throw new InputError({ message: `expected INPUT or OUTPUT, but found ${quoted(keyword)}`, at, hint });
    }
    for (const name of args) this.site.wiring.port(name, keyword.length === 5 ? 'in' : 'out', placeOf(name, at));
  }

  /** The output comes last. It is named first, so that signals are in the order of the file. */
  #pins(inputs: readonly string[], output: string): Signal[] {
    const { builder } = this.site.wiring;
    const pins = new Array<Signal>(inputs.length + 1);
    pins[inputs.length] = builder.signal(output);
    for (let pin = 0; pin < inputs.length; pin++) pins[pin] = builder.signal(inputs[pin]);
    return pins;
  }

  /** A gate of a kind and a width that has not come up yet, or something other than a gate. */
  #other(statement: Statement, written: string): void {
    const { name, at, table, args } = statement;
    const { wiring, gates, notes } = this.site;
    const type = SYNONYMS.get(written.toLowerCase()) ?? written.toLowerCase();
    const supply = SUPPLIES.get(type);
    if (!supply && !GATES.includes(type.toUpperCase())) throw unknownGate(written, placeOf(written, at));
    if ((table !== undefined) !== (type === 'lut')) {
      throw new InputError({
        message: `this ${quoted(written)} line is malformed`,
        at,
        hint: `${FORMS}, or y = LUT 0x8 (a, b)`,
      });
    }
    checkInputCount(
      statement,
      written,
      supply ? 0 : type === 'lut' || type === 'dffrse' || takesAnyWidth(type) ? undefined : 1,
    );

    const pins = this.#pins(type === 'dffrse' ? args.slice(0, 1) : args, name);
    if (supply) gates.constant(supply, at, pins[0]);
    else if (table !== undefined) wiring.assign(pins[args.length], this.#lookUpTable(table, pins.slice(0, -1), at), at);
    else if (type.startsWith('dff')) {
      gates.register({ kind: 'flip-flop', d: pins[0], q: pins[1], at });
      if (/[01]$/.test(written)) gates.initialise(pins[1], written.endsWith('1') ? '1' : '0');
      // ABC writes `gnd` for every pin of a DFFRSE but the first, and reads none of them.
      if (args.some((pin, index) => index > 0 && pin.toLowerCase() !== 'gnd')) {
        const assumption = 'no pin of a DFFRSE but the first has any effect';
        notes.add({ severity: 'note', message: 'of the pins of a DFFRSE, only the first is read', at, assumption });
      }
    } else {
      const gate = gates.named(type, args.length, at);
      this.#known[args.length] ??= new Map();
      this.#known[args.length].set(written, gate);
      wiring.gate(gate, pins, at);
    }
  }

  /** The first input is the lowest bit of the index into the table. */
  #lookUpTable(written: string, inputs: readonly Signal[], at: Place): Signal {
    const { gates } = this.site;
    const refuse = (fault: string): InputError => {
      const hint = 'write a bit for each row of the table: AND is LUT 0x8 (a, b)';
      return new InputError({ message: `${quoted(written)} ${fault}`, at: placeOf(written, at), hint });
    };
    if (!/^0x[\da-f]+$/i.test(written)) throw refuse('is not a hexadecimal number');
    const table = BigInt(written).toString(2);
    if (table.length > 2 ** inputs.length)
      throw refuse(`has too many bits for a table of ${counted(inputs.length, 'input')}`);
    return addMuxTree(gates, inputs, (row) => gates.constant(table.at(-1 - row) === '1' ? '1' : '0', at), at);
  }

  /** `gnd` and `vdd` are constants unless the file says what they are. */
  #supplyUndefined(): void {
    const { wiring, gates } = this.site;
    for (const [lower, digit] of SUPPLIES) {
      for (const name of [lower, lower.toUpperCase(), lower[0].toUpperCase() + lower.slice(1)]) {
        const net = wiring.builder.names.get(name);
        if (net === undefined) continue;
        const drivers = new Drivers(wiring.parts, wiring.builder.signalCount);
        if (drivers.isDriven(net)) continue;
        if (wiring.terminals.some((port) => port.name === name && port.direction === 'in')) continue;
        const reader = drivers.firstReader(net);
        gates.constant(digit, reader === undefined ? wiring.builder.at : wiring.parts.at(reader), net);
      }
    }
  }
}

/** Where a word of a statement stands, after the statement's first. */
function placeOf(word: string, { source, offset, length }: Place): Place {
  return source.at(source.text.indexOf(word, offset + length), word.length);
}

/** With nothing `wanted`, any count but 0 will do. */
function checkInputCount({ at, args }: Statement, type: string, wanted: number | undefined): void {
  if (wanted === undefined ? args.length > 0 : args.length === wanted) return;
  throw new InputError({
    message: `${quoted(type)} takes ${wanted === undefined ? 'inputs' : counted(wanted, 'input')}, but is given ${args.length}`,
    at,
    hint: `write y = ${type}${wanted === 0 ? '' : wanted === 1 ? '(a)' : '(a, b)'}`,
  });
}

function unknownGate(name: string, at: Place): InputError {
  if (name.toLowerCase() === 'mux') {
    return new InputError({
      message: 'tools disagree on the order of the pins of MUX',
      at,
      hint: 'write LUT 0xe4 (s, a, b) for the one that gives a at s = 0, and b at s = 1',
    });
  }
  const hint = didYouMean(name, GATES) ?? `the gates are ${listed(GATES)}`;
  return new InputError({ message: `unknown gate ${quoted(name)}`, at, hint });
}
