import { counted, quoted } from '../../base/words.js';
import { type Digit, meaningOf } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import { assuming } from '../../source/assumption.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place } from '../../source/source.js';
import type { BuildContext, Connection, Parameter } from '../linking/definition.js';
import { addCover } from '../linking/gates.js';
import { Drivers } from '../linking/nets/drivers.js';
import type { NoteTopic } from '../linking/notes.js';
import type { BlifLines } from './lines.js';

const TIMING = new Set(
  `.area .delay .wire_load_slope .wire .input_arrival .default_input_arrival .output_required .default_output_required
   .input_drive .default_input_drive .max_input_load .default_max_input_load .output_load .default_output_load
   .and_gate_delay .cycle .clock_event`.split(/\s+/),
);
/** Annotations, and what the outline of the file has already dealt with. */
const SILENT = new Set(['.attr', '.param', '.cname', '.attrib', '.blackbox', '.search']);
const COMMON = ['.model', '.inputs', '.outputs', '.clock', '.names', '.latch', '.subckt', '.gate', '.conn', '.end'];

const SKIPPED: NoteTopic = {
  severity: 'note',
  one: (directive) => `the timing directive ${directive} is skipped`,
  many: (directives) => `the timing directives ${directives} are skipped`,
};

const UNREAD_START = {
  severity: 'warning',
  message: 'this .gateinit line is skipped',
  hint: 'write .gateinit NET=0 or .gateinit NET=1',
} as const;

/** Builds one model. Each method reads the current line and the lines that belong to it, and then moves on. */
export class BlifModelReader {
  #usesUndef = false;
  /** Where Yosys defines its net for `x`. */
  #undef: Place | undefined;
  readonly #clocks: string[] = [];
  readonly #ports: { name: string; net: Signal; isInput: boolean; at: Place }[] = [];

  constructor(
    readonly lines: BlifLines,
    readonly context: BuildContext,
  ) {}

  read(): void {
    const { lines, context } = this;
    lines.advance();
    while (lines.words.length > 0 && lines.directive !== '.exdc') {
      const { words } = lines;
      if (context.faults.attempt(() => this.#statement())) continue;
      while (lines.words === words || (lines.words.length > 0 && !lines.directive)) lines.advance();
    }
    if (lines.directive === '.exdc') {
      const message = "the external don't-care network is skipped";
      const assumption = assuming("no external don't-cares");
      context.notes.add({ severity: 'note', message, at: lines.place(0), assumption });
    }
    const { names } = context.wiring.builder;
    for (const clock of this.#clocks) if (names.has(clock)) context.wiring.free(context.wiring.net(clock));
    // Yosys always defines `$undef`, and a free value that nothing reads would double the count of solutions.
    const isX = this.#usesUndef || meaningOf(context.gates.logic, 'x') !== undefined;
    if (this.#undef) context.gates.constant(isX ? 'x' : '0', this.#undef, context.wiring.net('$undef'));
    this.#declarePorts();
  }

  /** BLIF has no bidirectional port. Yosys writes one as an input and an output, which the model drives. */
  #declarePorts(): void {
    const { wiring } = this.context;
    const outputs = new Set(this.#ports.filter(({ isInput }) => !isInput).map(({ net }) => net));
    const both = this.#ports.filter(({ isInput, net }) => isInput && outputs.has(net)).map(({ net }) => net);
    const drivers = both.length > 0 ? new Drivers(wiring.parts, wiring.builder.signalCount) : undefined;
    const inouts = new Set(both.filter((net) => drivers?.isDriven(net)));
    for (const { name, net, isInput, at } of this.#ports)
      wiring.port(name, inouts.has(net) ? 'inout' : isInput ? 'in' : 'out', at);
  }

  /** Yosys writes every `x` as one net, which it defines as 0 for the sake of other tools. */
  #net(name: string, at: Place): Signal {
    this.#usesUndef ||= name === '$undef';
    return name === '$undef' ? this.context.gates.constant('x', at) : this.context.wiring.net(name);
  }

  #statement(): true {
    const { directive } = this.lines;
    if (directive === '.names') this.#cover();
    else if (directive === '.subckt' || directive === '.gate') this.#instance();
    else {
      this.#singleLine(directive);
      this.lines.advance();
    }
    return true;
  }

  #singleLine(directive: string | undefined): void {
    const { lines } = this;
    const { wiring, notes } = this.context;
    const { words } = lines;
    switch (directive) {
      case '.inputs':
      case '.input':
      case '.outputs':
      case '.output':
        for (let i = 1, isInput = directive.startsWith('.in'); i < words.length; i++)
          this.#ports.push({ name: words[i], net: wiring.net(words[i]), isInput, at: lines.place(i) });
        break;
      case '.clock':
        for (const clock of words.slice(1)) this.#clocks.push(clock);
        break;
      case '.latch':
        this.#latch();
        break;
      case '.gateinit': {
        const [, net, digit] = /^(.+)=([01])$/.exec(words.slice(1).join('')) ?? [];
        if (net) this.context.gates.initialise(wiring.net(net), digit as Digit);
        else notes.add({ ...UNREAD_START, at: lines.place(0) });
        break;
      }
      case '.conn':
      case '.barbuf':
        if (words.length !== 3) throw this.#malformed(`${directive} FROM TO`);
        wiring.assign(wiring.net(words[2]), this.#net(words[1], lines.place(1)), lines.place(2));
        break;
      default:
        if (directive && TIMING.has(directive)) notes.gather(SKIPPED, directive, lines.place(0));
        else if (!directive || !SILENT.has(directive)) throw this.#unknown();
    }
  }

  #latch(): void {
    const { lines } = this;
    const { wiring, gates } = this.context;
    const { words } = lines;
    const match =
      words.length > 2 && /^(?:(fe|re|ah|al|as) (\S+))?(?:(?:^| )([0-3]))?$/i.exec(words.slice(3).join(' '));
    if (!match) throw this.#malformed('.latch INPUT OUTPUT [fe|re|ah|al|as CLOCK] [0|1|2|3]');
    const [type, control, initial] = [match[1]?.toLowerCase(), match[2], match[3]];
    const [d, q, at] = [this.#net(words[1], lines.place(1)), wiring.net(words[2]), lines.place(2)];
    const signal = control === undefined || control === 'NIL' ? undefined : this.#net(control, lines.place(4));
    const isUntimed = type === 'as' || (type !== undefined && type !== 're' && signal === undefined);
    const hint = 'give it the type re, fe, ah or al, and name its clock';
    gates.register({
      kind: type?.startsWith('a') ? 'latch' : 'flip-flop',
      d,
      q,
      clock: signal === undefined ? undefined : { signal, isActiveHigh: type !== 'fe' && type !== 'al' },
      at,
      doubt: isUntimed
        ? { message: 'the file does not say when this latch stores', at: lines.place(3), hint }
        : undefined,
    });
    if (initial === '0' || initial === '1') gates.initialise(q, initial);
  }

  #cover(): void {
    const { lines } = this;
    const { wiring, gates } = this.context;
    if (lines.words.length < 2) throw this.#malformed('.names INPUT… OUTPUT');
    const at = lines.place(lines.words.length - 1);
    const inputs = lines.words.slice(1, -1).map((name) => this.#net(name, at));
    const name = lines.words[lines.words.length - 1];
    const output = wiring.net(name);
    const { cubes, value } = readRows(lines, inputs.length);
    if (name === '$undef' && cubes.length === 0) this.#undef = at;
    else addCover(gates, { inputs, cubes, isOffSet: value === '0' }, at, output);
    const isPlainGate = cubes.length === 1 && /^(?:0|1*)$/.test(cubes[0]) && (cubes[0] !== '0' || value === '1');
    if (inputs.length > 0 && !isPlainGate) wiring.builder.composites.push({ inputs, output });
  }

  #instance(): void {
    const { lines } = this;
    const [directive, type] = lines.words;
    if (type === undefined) throw this.#malformed(`${directive} MODEL PIN=NET…`);
    const at = lines.place(1);
    const connections = lines.words.slice(2).map((word, index): Connection => {
      const split = word.indexOf('=');
      if (split < 1 || split === word.length - 1) throw this.#malformed(`${directive} MODEL PIN=NET…`, index + 2);
      const signals = [this.#net(word.slice(split + 1), at)];
      return { pin: word.slice(0, split), at: lines.place(index + 2), signals: () => signals };
    });
    const parameters: Parameter[] = [];
    let label: string | undefined;
    while (lines.advance() && SILENT.has(lines.directive ?? '')) {
      const [, key, digits = ''] = lines.words;
      if (lines.directive === '.cname') label = key;
      if (lines.directive !== '.param' || key === undefined) continue;
      const value = /^[01xz]+$/.test(digits) ? { digits, isSigned: false } : undefined;
      parameters.push({ key, at: lines.place(1), value, text: value ? undefined : digits.replace(/^"(.*)"$/, '$1') });
    }
    const hidesParameters = parameters.length === 0;
    this.context.instantiate({ type, label, at, parameters, connections, hidesParameters });
  }

  #malformed(form: string, word = 0): InputError {
    const message = `this ${this.lines.words[0]} line is malformed`;
    return new InputError({ message, at: this.lines.place(word), hint: `write ${form}` });
  }

  #unknown(): InputError {
    const { directive, words } = this.lines;
    const at = this.lines.place(0);
    if (!directive) {
      const hint = 'the rows of a cover must follow their .names line';
      return new InputError({ message: `expected a directive, but found ${quoted(words[0])}`, at, hint });
    }
    const hint = didYouMean(directive, COMMON) ?? 'logic is read from .names, .latch, .subckt, .gate and .conn';
    return new InputError({ message: `the directive ${quoted(words[0])} is not read`, at, hint });
  }
}

/** The rows under a `.names` line: their cubes, and the one output that they all have. */
function readRows(lines: BlifLines, inputCount: number): { cubes: string[]; value: string | undefined } {
  const cubes: string[] = [];
  let value: string | undefined;
  while (lines.advance() && !lines.directive) {
    const row = rowOf(lines, inputCount);
    if (value !== undefined && value !== row.at(-1)) {
      const message = 'this cover has rows for both 1 and 0';
      const hint = 'list only where the output is 1, or only where it is 0';
      throw new InputError({ message, at: lines.place(lines.words.length - 1), hint });
    }
    value = row.at(-1);
    cubes.push(row.slice(0, -1));
  }
  return { cubes, value };
}

/** A cube and then its output. A continuation may split the cube anywhere. */
function rowOf(lines: BlifLines, inputCount: number): string {
  const { words } = lines;
  const row = words.join('');
  const isWellFormed = /^[01-]*[01]$/.test(row) && words[words.length - 1].length === 1;
  if (isWellFormed && row.length === inputCount + 1) return row;
  throw new InputError({
    message: isWellFormed
      ? `this row has ${counted(row.length - 1, 'input')}, but its .names has ${inputCount}`
      : `${quoted(words.join(' '))} is not a row of a cover`,
    at: lines.place(0),
    hint: 'a row has a 0, 1 or - for each input, then a space, then 1 or 0',
  });
}
