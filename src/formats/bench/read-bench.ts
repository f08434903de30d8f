import { NameTable } from '../../base/name-table.js';
import { counted, listed, quoted } from '../../base/words.js';
import type { Gate } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import { assuming } from '../../source/assumption.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place, Source } from '../../source/source.js';
import { type BuildContext, flatCircuit, type ParsedFile } from '../linking/definition.js';
import { addMuxTree, takesAnyWidth } from '../linking/gates.js';
import { Drivers } from '../linking/nets/drivers.js';
import { UNDRIVEN_SUPPLY } from '../linking/nets/supplies.js';
import { BenchStatements, FORMS } from './statements.js';

/** An ISCAS .bench file: one flat circuit, named for the file. */
export function readBench(source: Source): ParsedFile {
  return flatCircuit(source, (context) => new BenchReader(context, new BenchStatements(source)).read());
}

class BenchReader {
  readonly #types = new NameTable();
  /** The gates seen so far, by their index in `#types` and their count of inputs. */
  readonly #known: Gate[][] = [];

  constructor(
    readonly context: BuildContext,
    readonly line: BenchStatements,
  ) {}

  read(): void {
    const { faults, wiring } = this.context;
    const readOn = (): true => {
      while (this.line.advance()) this.#statement();
      return true;
    };
    while (!faults.attempt(readOn));
    if (wiring.builder.signalCount === 0 && faults.count === 0) {
      throw new InputError({ message: 'this file has only comments', at: wiring.builder.at, hint: FORMS });
    }
    this.#supplyUndefined();
  }

  #statement(): void {
    const { source, starts, ends, heads, count } = this.line;
    if (heads === 1) {
      this.#ports();
      return;
    }
    const type = this.#types.intern(source.text, starts[1], ends[1], this.#types.size);
    this.#known[type] ??= [];
    const gate = heads === 2 ? this.#known[type][count - heads] : undefined;
    if (gate) this.context.wiring.gate(gate, this.#pins(count - heads), this.line.place(0));
    else this.#other(this.#known[type]);
  }

  #ports(): void {
    const { line } = this;
    const keyword = line.word(0);
    if (!/^(?:in|out)put$/i.test(keyword)) {
      const hint = didYouMean(keyword, ['INPUT', 'OUTPUT']) ?? FORMS;
      const message = `expected INPUT or OUTPUT, but found ${quoted(keyword)}`;
      throw new InputError({ message, at: line.place(0), hint });
    }
    for (let word = 1; word < line.count; word++)
      this.context.wiring.port(line.word(word), /^in/i.test(keyword) ? 'in' : 'out', line.place(word));
  }

  /** The first `inputCount` inputs, then the output. The output is named first, to number signals in file order. */
  #pins(inputCount: number): Signal[] {
    const { builder } = this.context.wiring;
    const { source, starts, ends, heads } = this.line;
    const pins = new Array<Signal>(inputCount + 1);
    pins[inputCount] = builder.signal(source.text, starts[0], ends[0]);
    for (let pin = 0; pin < inputCount; pin++)
      pins[pin] = builder.signal(source.text, starts[heads + pin], ends[heads + pin]);
    return pins;
  }

  /** A gate of a type and a width that is not `known` yet, or something other than a gate. */
  #other(known: Gate[]): void {
    const { line } = this;
    const { wiring, gates, notes } = this.context;
    const [at, written, table] = [line.place(0), line.word(1), line.heads > 2 ? line.word(2) : undefined];
    const args = Array.from({ length: line.count - line.heads }, (_, pin) => line.word(line.heads + pin));
    const type = SYNONYMS.get(written.toLowerCase()) ?? written.toLowerCase();
    const supply = SUPPLIES.get(type);
    if (!supply && !GATES.includes(type.toUpperCase())) throw unknownGate(written, line.place(1));
    if ((table !== undefined) !== (type === 'lut')) {
      const hint = `${FORMS}, or y = LUT 0x8 (a, b)`;
      throw new InputError({ message: `this ${quoted(written)} line is malformed`, at, hint });
    }
    const hasAnyCount = type === 'lut' || type === 'dffrse' || takesAnyWidth(type);
    checkInputCount(args, at, written, supply ? 0 : hasAnyCount ? undefined : 1);

    const pins = this.#pins(type === 'dffrse' ? 1 : args.length);
    if (supply) gates.constant(supply, at, pins[0]);
    else if (table !== undefined) {
      const [inputs, output] = [pins.slice(0, -1), pins[args.length]];
      wiring.assign(output, this.#lookUpTable(table, inputs, at), at);
      wiring.builder.composites.push({ inputs, output });
    } else if (type.startsWith('dff')) {
      gates.register({ kind: 'flip-flop', d: pins[0], q: pins[1], at });
      if (/[01]$/.test(written)) gates.initialise(pins[1], written.endsWith('1') ? '1' : '0');
      // ABC writes `gnd` for every pin of a DFFRSE but the first, and reads none of them.
      if (args.some((pin, index) => index > 0 && pin.toLowerCase() !== 'gnd')) {
        const assumption = assuming('plain DFFRSE');
        notes.add({ severity: 'note', message: 'of the pins of a DFFRSE, only the first is read', at, assumption });
      }
    } else {
      known[args.length] = gates.named(type, args.length, at);
      wiring.gate(known[args.length], pins, at);
    }
  }

  /** The first input is the lowest bit of the index into the table. */
  #lookUpTable(written: string, inputs: readonly Signal[], at: Place): Signal {
    const { gates } = this.context;
    const refuse = (fault: string): InputError => {
      const hint = 'write a bit for each row of the table: AND is LUT 0x8 (a, b)';
      return new InputError({ message: `${quoted(written)} ${fault}`, at: this.line.place(2), hint });
    };
    if (!/^0x[\da-f]+$/i.test(written)) throw refuse('is not a hexadecimal number');
    const table = BigInt(written).toString(2);
    if (table.length > 2 ** inputs.length)
      throw refuse(`has too many bits for a table of ${counted(inputs.length, 'input')}`);
    return addMuxTree(gates, inputs, (row) => gates.constant(table.at(-1 - row) === '1' ? '1' : '0', at), at);
  }

  /** `gnd` and `vdd` are constants unless the file says what they are. */
  #supplyUndefined(): void {
    const { wiring, gates, notes } = this.context;
    for (const [lower, digit] of SUPPLIES) {
      for (const name of [lower, lower.toUpperCase(), lower[0].toUpperCase() + lower.slice(1)]) {
        const net = wiring.builder.names.get(name);
        if (net === undefined) continue;
        const drivers = new Drivers(wiring.parts, wiring.builder.signalCount);
        if (drivers.isDriven(net)) continue;
        if (wiring.declaredPorts.some((port) => port.name === name && port.direction === 'in')) continue;
        const reader = drivers.firstReader(net);
        const at = reader === undefined ? wiring.builder.at : wiring.parts.at(reader);
        gates.constant(digit, at, net);
        notes.gather(UNDRIVEN_SUPPLY, name, at);
      }
    }
  }
}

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

/** If `wanted` is undefined, any count but 0 will do. */
function checkInputCount(args: readonly string[], at: Place, type: string, wanted: number | undefined): void {
  if (wanted === undefined ? args.length > 0 : args.length === wanted) return;
  throw new InputError({
    message: `${quoted(type)} takes ${wanted === undefined ? 'inputs' : counted(wanted, 'input')}, but is given ${args.length}`,
    at,
    hint: `write y = ${type}${wanted === 0 ? '' : wanted === 1 ? '(a)' : '(a, b)'}`,
  });
}

function unknownGate(name: string, at: Place): InputError {
  if (name.toLowerCase() === 'mux') {
    const hint = 'write LUT 0xe4 (s, a, b) for the one that gives a at s = 0, and b at s = 1';
    return new InputError({ message: 'tools disagree on the order of the pins of MUX', at, hint });
  }
  const hint = didYouMean(name, GATES) ?? `the gates are ${listed(GATES)}`;
  return new InputError({ message: `unknown gate ${quoted(name)}`, at, hint });
}
