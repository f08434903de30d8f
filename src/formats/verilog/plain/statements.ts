// The fast path of the Verilog reader. Nearly all of a large netlist is *plain* statements: one gate, instance or
// bitwise assignment, on nets of one bit. These are added straight from their tokens, with no syntax tree.
//
// Statements with the same sequence of token types share one `Plan`, which says at which positions the names are. What
// types cannot show, such as whether a name is a vector, is checked for each statement. If a check fails, no part has
// been added yet, and the general reader takes the statement.
//
// Invariant: a plain statement means what the general reader would make of it. A property test compares the two.

import { NameTable } from '../../../base/name-table.js';
import type { Gate } from '../../../logic/gate.js';
import type { Digit } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import type { BuildContext, Connection } from '../../linking/definition.js';
import { takesAnyWidth } from '../../linking/gates.js';
import type { Direction } from '../../linking/nets/wiring.js';
import type { Parsed } from '../../parsing/shape.js';
import type { Tokens } from '../../parsing/tokens.js';
import type { InstanceBuilder } from '../module/instances.js';
import { type ModuleScope, positionOf } from '../module/scope.js';
import type { Instances, Item } from '../syntax.js';
import { type Assign, type Net, type PlainInstance, type PlainTerm, planFor } from './plan.js';

/** Adds plain gates, instances and assignments from their tokens. */
export class PlainStatements {
  /** The words that have come up as types and as pins, so that each is one string. */
  readonly #indexes = new NameTable();
  readonly #words: string[] = [];
  /** By word, and then by the count of inputs. */
  readonly #gates: Gate[][] = [];

  constructor(
    readonly nets: PlainNets,
    readonly instances: InstanceBuilder,
    readonly context: BuildContext,
  ) {}

  /** Returns false, and adds no part, for any other statement. */
  add(parsed: Parsed<Item>): boolean {
    const plan = planFor(parsed);
    if (!plan || plan.kind === 'wires') return false;
    const signals = this.nets.signalsOf(plan.nets, parsed.tokens, parsed.start);
    if (!signals) return false;
    if (plan.kind === 'assign') return this.#assign(plan, signals, parsed);
    return plan.kind === 'gate' ? this.#gate(plan, signals, parsed) : this.#cell(plan, signals, parsed);
  }

  #gate({ label }: PlainInstance, pins: Signal[], { tokens, start }: Parsed<Item>): boolean {
    const word = this.#wordAt(tokens, start);
    const type = this.#words[word];
    const inputCount = pins.length - 1;
    if (takesAnyWidth(type) ? inputCount < 1 : inputCount !== 1 || type.includes('if')) return false;
    const at = tokens.place(start + (label ?? 0));
    this.#gates[word] ??= [];
    this.#gates[word][inputCount] ??= this.context.gates.named(type, inputCount, at);
    pins.push(pins.shift() as Signal);
    const name = label === undefined ? undefined : this.instances.labels.add(at);
    this.context.wiring.gate(this.#gates[word][inputCount], pins, at, name);
    return true;
  }

  #cell({ label, nets, pins }: PlainInstance, signals: readonly Signal[], parsed: Parsed<Item>): true {
    const { tokens, start } = parsed;
    const connections = signals.map((signal, position) => {
      const pin = pins ? this.#words[this.#wordAt(tokens, start + pins[position])] : position;
      const at = tokens.place(start + (pins?.[position] ?? nets[position].name));
      return new PlainConnection(pin, at, signal, position, parsed, this.instances);
    });
    const name = label === undefined ? undefined : this.instances.labels.add(tokens.place(start + label));
    this.context.instantiate(
      this.instances.useOf(this.#words[this.#wordAt(tokens, start)], tokens.place(start), name, [], connections),
    );
    return true;
  }

  #assign({ nets, value }: Assign, signals: readonly Signal[], parsed: Parsed<Item>): boolean {
    if (!isSimple(value, parsed)) return false;
    const isGate = typeof value === 'object' && !isShared(value);
    const result = this.#signalOf(value, signals, parsed, isGate ? signals[0] : undefined);
    if (!isGate) this.context.wiring.assign(signals[0], result, parsed.tokens.place(parsed.start + nets[0].name));
    return true;
  }

  #signalOf(term: PlainTerm, signals: readonly Signal[], parsed: Parsed<Item>, output?: Signal): Signal {
    if (typeof term === 'number') return signals[term];
    const inputs = term.operands.map((operand) => this.#signalOf(operand, signals, parsed));
    const at = parsed.tokens.place(parsed.start + term.operators[0]);
    return isShared(term)
      ? this.context.gates.not(inputs[0], at)
      : this.context.gates.apply(term.gate, inputs, at, output);
  }

  #wordAt(tokens: Tokens, index: number): number {
    const { text } = tokens.source(index);
    const word = this.#indexes.intern(text, tokens.offset(index), tokens.end(index), this.#words.length);
    if (word === this.#words.length) this.#words.push(tokens.text(index));
    return word;
  }
}

/** Whether a term is an inverter that others may share: the inverse of a net, and not of an inner gate's result. */
function isShared({ gate, operands: [operand] }: Exclude<PlainTerm, number>): boolean {
  return gate === 'not' && (typeof operand === 'number' || operand.gate === 'not');
}

/** Whether each operator is the gate that the plan assumed. `~^`, `~&` and `!` share token types with `^` and `~`. */
function isSimple(term: PlainTerm, parsed: Parsed<Item>): boolean {
  if (typeof term === 'number') return true;
  for (const position of term.operators) {
    const operator = parsed.tokens.text(parsed.start + position);
    if (operator.length > 1 || operator === '!') return false;
  }
  return term.operands.every((operand) => isSimple(operand, parsed));
}

/** One bit on a pin. If the pin turns out to be wider, the statement's tree is built after all. */
class PlainConnection implements Connection {
  constructor(
    readonly pin: string | number,
    readonly at: Place,
    readonly signal: Signal,
    readonly position: number,
    readonly parsed: Parsed<Item>,
    readonly builder: InstanceBuilder,
  ) {}

  level(): Digit | undefined {
    return this.#general().level?.();
  }

  signals(direction: Direction, width = 1, isSigned?: boolean): readonly Signal[] {
    return width === 1 ? [this.signal] : this.#general().signals(direction, width, isSigned);
  }

  #general(): Connection {
    const { type, instances } = this.parsed.tree() as Instances;
    return this.builder.connections.of(instances[0].args[this.position], this.position, instances[0], type, 1)(0);
  }
}

/** Finds the nets that tokens name. A wire of one bit takes no string and no entry in its scope. */
export class PlainNets {
  /** The names that are not plain wires: vectors, parameters, and inputs that are pulled or are supplies. */
  readonly #others = new NameTable();

  /** Everything must have been declared. */
  constructor(
    readonly scope: ModuleScope,
    held: Iterable<string>,
  ) {
    for (const [name, { bounds }] of scope.entries) if (bounds) this.#others.set(name, 0);
    for (const name of held) this.#others.set(name, 0);
  }

  isWire(tokens: Tokens, name: number): boolean {
    return (
      this.#others.size === 0 ||
      this.#others.get(tokens.source(name).text, tokens.offset(name), tokens.end(name)) === undefined
    );
  }

  /** Undefined unless each of the nets is a single bit. */
  signalsOf(nets: readonly Net[], tokens: Tokens, start: number): Signal[] | undefined {
    const signals = new Array<Signal>(nets.length);
    for (let net = 0; net < nets.length; net++) {
      const { name, index } = nets[net];
      const signal =
        index === undefined ? this.#whole(tokens, start + name) : this.#bit(tokens, start + name, start + index);
      if (signal === undefined) return undefined;
      signals[net] = signal;
    }
    return signals;
  }

  #whole(tokens: Tokens, name: number): Signal | undefined {
    if (!this.isWire(tokens, name)) return undefined;
    const { text } = tokens.source(name);
    const end = tokens.end(name);
    // An escaped name may look like a bit of a vector.
    if (text[end - 1] === ']' && this.#others.size > 0) return this.scope.bitsOf(tokens.at(name))[0] as Signal;
    return this.scope.wiring.builder.signal(text, tokens.offset(name), end);
  }

  #bit(tokens: Tokens, name: number, index: number): Signal | undefined {
    const entry = this.scope.entries.get(tokens.text(name));
    if (!entry?.bounds || entry.value !== undefined) return undefined;
    return this.scope.bitsOf(entry.at)[positionOf(entry.bounds, Number(tokens.text(index)))] as Signal | undefined;
  }
}
