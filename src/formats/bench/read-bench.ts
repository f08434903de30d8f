import { counted, listed, quoted } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place, Source } from '../../source/source.js';
import { type Contents, type Site, stemOf } from '../imported/definition.js';
import { takesAnyWidth } from '../imported/gates.js';
import { addMuxTree } from '../imported/mux-tree.js';
import { Scanner } from './scanner.js';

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
  const build = (site: Site): void => new BenchReader(new Scanner(source), site).read();
  return { source, definitions: [{ name: stemOf(source), at: source.at(0), uses: () => [], build }] };
}

class BenchReader {
  constructor(
    readonly scanner: Scanner,
    readonly site: Site,
  ) {}

  read(): void {
    const { scanner, site } = this;
    const readOn = (): true => {
      while (scanner.findStatement()) {
        this.#statement();
        scanner.endLine();
      }
      return true;
    };
    while (!site.faults.attempt(readOn)) scanner.skipLine();
    if (site.wiring.builder.signalCount === 0 && site.faults.count === 0) throw scanner.expected('a port or a gate');
    this.#supplyUndefined();
  }

  #statement(): void {
    const { scanner } = this;
    const first = scanner.word('a name');
    const at = scanner.place();
    if (scanner.take('=')) {
      this.#gate(this.site.wiring.net(first), at);
      return;
    }
    const keyword = first.toLowerCase();
    if (keyword !== 'input' && keyword !== 'output') throw scanner.expected("'='");
    if (!scanner.take('(')) throw scanner.expected("'('");
    do this.site.wiring.port(scanner.word('a name'), keyword === 'input' ? 'in' : 'out', scanner.place());
    while (scanner.takeComma());
    if (!scanner.take(')')) throw scanner.expected("')'");
  }

  #gate(output: Signal, at: Place): void {
    const { gates, wiring } = this.site;
    const written = this.scanner.word('a gate');
    const lowered = written.toLowerCase();
    const type = SYNONYMS.get(lowered) ?? lowered;
    const supply = SUPPLIES.get(type);
    if (takesAnyWidth(type)) gates.apply(type, this.#inputs(), at, output);
    else if (type === 'not' || type === 'buf') gates.apply(type, this.#soleInput(written, at), at, output);
    else if (type === 'dff') wiring.flipFlop(this.#soleInput(written, at)[0], output, at);
    else if (type === 'dffrse') wiring.flipFlop(this.#dataInput(at), output, at);
    else if (type === 'lut') wiring.assign(output, this.#lookUpTable(at), at);
    else if (supply) gates.constant(supply, at, output);
    else throw unknownGate(written, this.scanner.place());
  }

  #inputs(): Signal[] {
    const inputs: Signal[] = [];
    this.#eachArgument((name) => inputs.push(this.site.wiring.net(name)));
    return inputs;
  }

  #eachArgument(visit: (name: string) => void): void {
    const { scanner } = this;
    if (!scanner.take('(')) throw scanner.expected("'('");
    do visit(scanner.word('a name'));
    while (scanner.takeComma());
    if (!scanner.take(')')) throw scanner.expected("',' or ')'");
  }

  #soleInput(gate: string, at: Place): Signal[] {
    const inputs = this.#inputs();
    if (inputs.length === 1) return inputs;
    const message = `${quoted(gate)} takes 1 input, but is given ${inputs.length}`;
    throw new InputError({ message, at, hint: `write y = ${gate}(a)` });
  }

  /** ABC writes `gnd` for every pin of a DFFRSE but the first, and reads none of them. */
  #dataInput(at: Place): Signal {
    const names: string[] = [];
    this.#eachArgument((name) => names.push(name));
    if (names.slice(1).some((name) => name.toLowerCase() !== 'gnd')) {
      this.site.notes.add({ severity: 'note', message: 'of the pins of a DFFRSE, only the first is read', at });
    }
    return this.site.wiring.net(names[0]);
  }

  /** The first input is the lowest bit of the index into the table. */
  #lookUpTable(at: Place): Signal {
    const { gates } = this.site;
    const written = this.scanner.word('a table such as 0x8');
    const tableAt = this.scanner.place();
    const refuse = (message: string): InputError =>
      new InputError({ message, at: tableAt, hint: 'write a bit for each row of the table: AND is LUT 0x8 (a, b)' });
    if (!/^0x[\da-f]+$/i.test(written)) throw refuse(`${quoted(written)} is not a hexadecimal number`);
    const inputs = this.#inputs();
    const table = BigInt(written).toString(2);
    if (table.length > 2 ** inputs.length) {
      throw refuse(`${quoted(written)} has too many bits for a table of ${counted(inputs.length, 'input')}`);
    }
    return addMuxTree(gates, inputs, (row) => gates.constant(table.at(-1 - row) === '1' ? '1' : '0', at), at);
  }

  /** `gnd` and `vdd` are constants unless the file says what they are. */
  #supplyUndefined(): void {
    const { wiring, gates } = this.site;
    for (const [lower, digit] of SUPPLIES) {
      for (const name of [lower, lower.toUpperCase(), lower[0].toUpperCase() + lower.slice(1)]) {
        const net = wiring.builder.names.get(name);
        if (net === undefined || wiring.parts.some(({ pins }) => pins.at(-1) === net)) continue;
        if (wiring.terminals.some((port) => port.name === name && port.direction === 'in')) continue;
        gates.constant(digit, wiring.parts.find(({ pins }) => pins.includes(net))?.at ?? wiring.builder.at, net);
      }
    }
  }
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
