import { remember } from '../../base/caches.js';
import { counted, quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { firstValue, isOpen, type Value } from '../../logic/domain.js';
import { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import { Relation } from '../../logic/relation.js';
import { checkExtent, MAX_BUS_WIDTH } from '../../netlist/limits.js';
import type { Port, Signal } from '../../netlist/module.js';
import { ModuleBuilder } from '../../netlist/module-builder.js';
import { InputError, type InputFaults } from '../../source/diagnostic.js';
import { isWord, readValue, readWord } from '../inputs/values.js';
import type { Token } from '../parsing/tokens.js';
import { busWidths, readCount } from './bus-widths.js';
import { type Callee, type CalleePort, flipFlopPins, formalsFor } from './callee.js';
import { PlainGates } from './plain-gates.js';
import { SignalChecks } from './signal-checks.js';
import {
  type Call,
  type CircuitSyntax,
  firstTokenOf,
  type NetExpression,
  type NetReference,
  type Statement,
  unquoted,
} from './syntax.js';
import { byName } from './tables.js';

/** What a circuit can refer to. */
export interface CircuitScope {
  readonly logic: Logic;
  readonly faults: InputFaults;
  calleeNamed(name: string): Callee | undefined;
  /** Whether a name is the built-in `dff`, which a definition or a gate of the logic hides. */
  isFlipFlop(name: string): boolean;
  /** The error for a name that `calleeNamed` does not know. It has no diagnostic if the cause is already reported. */
  unknown(name: Token): InputError;
  alphabetNamed(name: Token): Alphabet;
}

/** Turns a circuit's statements into a module. Every list of signals here has its highest bit first. */
export class CircuitBuilder {
  readonly #builder: ModuleBuilder;
  readonly #checks: SignalChecks;
  readonly #widths: ReadonlyMap<string, number>;
  readonly #buses = new Map<string, Signal[]>();
  /** A constant's spelling depends on its signal's values, which a later statement may decide. */
  readonly #constants: { value: Token; signals: readonly Signal[] }[] = [];
  readonly #labels: { name: Token }[] = [];

  constructor(
    readonly syntax: CircuitSyntax,
    readonly scope: CircuitScope,
  ) {
    this.#builder = new ModuleBuilder(syntax.name.text, syntax.name, scope.logic);
    this.#checks = new SignalChecks(this.#builder, scope.faults);
    this.#widths = busWidths(syntax, scope);
    const wires = [...this.#widths.values()].reduce((sum, width) => sum + width, 0);
    checkExtent(syntax.name.text, syntax.name, { cells: 0, instances: 0, wires, depth: 1 });
  }

  build(): Callee {
    const { faults } = this.scope;
    const ports = this.#declarePorts();
    const plain = new PlainGates(this.#builder, this.#checks, (name) => this.scope.calleeNamed(name));
    for (const parsed of this.syntax.body) {
      if (this.#widths.size === 0 && plain.add(parsed)) continue;
      const statement = parsed.tree();
      if (!faults.attempt(() => this.#statement(statement))) this.#suppressUndriven(statement);
    }
    byName(this.#labels, 'the label', faults);
    for (let signal = 0; signal < this.#builder.signalCount; signal++) {
      this.#builder.setAlphabet(signal, this.#checks.alphabetOf(signal));
    }
    for (const { value, signals } of this.#constants) faults.attempt(() => this.#driveConstant(value, signals));
    if (this.syntax.outputs && !this.syntax.damaged) {
      this.#checks.reportUndriven(new Set(ports.flatMap(({ signals }) => signals)));
    }
    const formals = ports.map(({ name, direction, signals }) => {
      const alphabets = signals.map((signal) => this.#checks.alphabetOf(signal));
      return { name, direction, alphabets, isBus: this.#widths.has(name) };
    });
    return { target: { ...this.#builder.finish(), isDeclarative: true }, formals };
  }

  #declarePorts(): { name: string; direction: Port['direction']; signals: Signal[] }[] {
    const { ports, outputs } = this.syntax;
    const distinct = byName([...ports, ...(outputs ?? [])], 'the port', this.scope.faults);
    const outputSet = new Set(outputs);
    return [...distinct.values()].map((port) => {
      const { name, domain } = port;
      const direction = outputs ? (outputSet.has(port) ? 'out' : 'in') : 'none';
      const signals = this.#bitNames({ kind: 'reference', name }).map((bit) => {
        const signal = this.#builder.signal(bit);
        this.#builder.port(bit, direction);
        if (domain) this.#checks.claim(signal, this.scope.alphabetNamed(domain), name);
        if (direction === 'in') this.#checks.input(signal, name);
        if (direction === 'out') this.#checks.read(signal, name);
        return signal;
      });
      return { name: name.text, direction, signals };
    });
  }

  #statement({ label, targets, value }: Statement): true {
    if (label) this.#labels.push({ name: label });
    if (value.kind === 'call') {
      this.#call(value, targets, label?.text);
      return true;
    }
    if (targets.length > 1) {
      const message = `${targets.length} signals are assigned from one value`;
      throw new InputError({ message, at: targets[1].name, hint: 'assign each in a statement of its own' });
    }
    const [target] = targets;
    const signals = this.#signals(target);
    if (value.kind === 'constant') this.#constants.push({ value: value.value, signals });
    else {
      const sources = this.#signals(value);
      checkWidths(value, sources.length, quoted(target.name.text), signals.length);
      for (const [bit, source] of sources.entries()) {
        this.#checks.read(source, value.name);
        this.#checks.tie(signals[bit], source, value.name);
      }
    }
    for (const signal of signals) this.#checks.assign(signal, target.name);
    return true;
  }

  /** Builds a call, and returns the signals of its last pin. A nested call has one result, which has no name. */
  #call(call: Call, targets: readonly NetReference[] | 'nested', label?: string): Signal[] {
    const callee = this.scope.calleeNamed(call.name.text);
    if (!callee && this.scope.isFlipFlop(call.name.text)) return this.#flipFlops(call, targets);
    if (!callee) throw this.scope.unknown(call.name);
    const formals = formalsFor(callee, call, targets === 'nested' ? 1 : targets.length);
    const actuals = targets === 'nested' ? call.args : [...call.args, ...targets];
    const pins: Signal[] = [];
    let signals: Signal[] = [];
    for (const [pin, formal] of formals.entries()) {
      const actual: NetExpression | undefined = actuals[pin];
      const at = actual ? firstTokenOf(actual) : call.name;
      signals = this.#connect(actual, formal, call);
      for (const [bit, signal] of signals.entries()) {
        this.#checks.claim(signal, formal.alphabets[bit], at);
        if (pin >= call.args.length) this.#checks.assign(signal, at);
        else if (formal.direction === 'in') this.#checks.read(signal, at);
        else this.#checks.constrain(signal);
        pins.push(signal);
      }
    }
    const { target } = callee;
    if (target instanceof Gate) this.#builder.gate(target, pins, call.name, label);
    else if (target instanceof Relation) this.#builder.cell(target, pins, call.name, label);
    else this.#builder.instance(target, pins, call.name, label);
    return signals;
  }

  /** A `dff` has a flip-flop for each bit of its output. */
  #flipFlops(call: Call, targets: readonly NetReference[] | 'nested'): Signal[] {
    const { data, initial, output } = flipFlopPins(call, targets);
    const { alphabet } = this.scope.logic;
    const sized = output ?? (data.kind === 'reference' ? data : undefined);
    const alphabets = (sized ? this.#bitNames(sized) : ['']).map(() => alphabet);
    const formal = (name: string): CalleePort => ({ name, direction: 'none', alphabets, isBus: false });
    const inputs = this.#connect(data, formal('d'), call);
    const outputs = this.#connect(output, formal('q'), call);
    const initials = initial && this.#valuesOf(initial, alphabets);
    for (const [bit, q] of outputs.entries()) {
      const [d, at] = [inputs[bit], output?.name ?? call.name];
      this.#checks.claim(d, alphabet, firstTokenOf(data));
      this.#checks.claim(q, alphabet, at);
      this.#checks.read(d, firstTokenOf(data));
      this.#checks.assign(q, at);
      this.#builder.register({ kind: 'flip-flop', d, q, loads: [], initial: initials?.[bit], at: call.name });
    }
    return outputs;
  }

  /** The signals that stand at one formal of a call. */
  #connect(actual: NetExpression | undefined, formal: CalleePort, call: Call): Signal[] {
    if (actual === undefined || actual.kind === 'constant') {
      const wires = formal.alphabets.map(() => this.#builder.wire());
      if (!actual) return wires;
      this.#constants.push({ value: actual.value, signals: wires });
      for (const wire of wires) this.#checks.assign(wire, actual.value);
      return wires;
    }
    const signals = actual.kind === 'call' ? this.#call(actual, 'nested') : this.#signals(actual);
    if (signals.length !== formal.alphabets.length) {
      checkWidths(actual, signals.length, `pin ${formal.name} of ${quoted(call.name.text)}`, formal.alphabets.length);
    }
    return signals;
  }

  #signals(reference: NetReference): Signal[] {
    const lookUp = (): Signal[] => this.#bitNames(reference).map((name) => this.#builder.signal(name));
    const isWholeBus = !reference.from && this.#widths.has(reference.name.text);
    return isWholeBus ? remember(this.#buses, reference.name.text, lookUp) : lookUp();
  }

  #bitNames({ name, from, to }: NetReference): string[] {
    const width = this.#widths.get(name.text);
    if (!from && width === undefined) return [name.text];
    const [first, last] = from && to ? [from, to].map((index) => this.#bitIndex(name, index)) : [(width ?? 0) - 1, 0];
    const step = first > last ? -1 : 1;
    return Array.from({ length: Math.abs(first - last) + 1 }, (_, i) => `${name.text}[${first + i * step}]`);
  }

  #bitIndex(bus: Token, at: Token): number {
    const index = readCount(at, 0, MAX_BUS_WIDTH - 1);
    const width = this.#widths.get(bus.text) ?? 0;
    if (index < width) return index;
    const hint =
      width > 0 ? `its bits are ${width - 1} down to 0` : `it is no bus; declare the port as ${bus.text}[${index + 1}]`;
    throw new InputError({ message: `${quoted(bus.text)} has no bit ${index}`, at, hint });
  }

  #driveConstant(at: Token, signals: readonly Signal[]): void {
    const alphabets = signals.map((signal) => this.#checks.alphabetOf(signal));
    for (const [bit, value] of this.#valuesOf(at, alphabets).entries())
      if (value !== undefined) this.#builder.constant(value, signals[bit], at);
  }

  /** What a constant gives each of some bits. A `?` in a word gives nothing. */
  #valuesOf(at: Token, alphabets: readonly Alphabet[]): (Value | undefined)[] {
    const text = unquoted(at);
    const isNumber = at.type === 'numeral' && isWord(text) && (alphabets.length > 1 || /^0[bx]./i.test(text));
    if (!isNumber) return alphabets.map((alphabet) => readValue(text, alphabet, at));
    return readWord(text, alphabets, this.scope.logic, at).map((bit) => (isOpen(bit) ? undefined : firstValue(bit)));
  }

  /** A statement with a fault may have been meant to drive any of its signals, so none is reported as undriven. */
  #suppressUndriven({ targets, value }: Statement): void {
    const mentioned = targets.length > 0 || value.kind !== 'call' ? targets : value.args;
    for (const expression of mentioned) {
      if (expression.kind !== 'reference') continue;
      for (const signal of this.#signals({ kind: 'reference', name: expression.name })) this.#checks.constrain(signal);
    }
  }
}

function checkWidths(actual: NetExpression, width: number, receiver: string, wanted: number): void {
  if (width === wanted) return;
  const at = firstTokenOf(actual);
  throw new InputError({
    message: `unequal widths: ${quoted(at.text)} has ${counted(width, 'bit')} here, but ${receiver} has ${wanted}`,
    at,
    hint:
      width > wanted && actual.kind === 'reference'
        ? wanted > 1
          ? `take a slice of it, such as ${at.text}[${wanted - 1}:0]`
          : `this takes a single bit, such as ${at.text}[0]`
        : 'connect a bus, or a slice of one, of the same width',
  });
}
