import { NameTable } from '../../../base/name-table.js';
import type { Gate } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import type { Connection, Site } from '../../linking/definition.js';
import { takesAnyWidth } from '../../linking/gates/gates.js';
import type { Direction } from '../../linking/nets/wiring.js';
import type { Form, Parsed } from '../../parsing/shape.js';
import type { Tokens } from '../../parsing/tokens.js';
import type { InstanceBuilder } from '../module/instances.js';
import type { Instances, Item } from '../syntax.js';
import type { PlainNets } from './nets.js';
import { type Assign, type PlainInstance, type PlainTerm, type Plan, planOf } from './plan.js';

const plans = new WeakMap<Form<Item>, Plan | null>();

export function planFor({ form }: Parsed<Item>): Plan | null {
  let plan = plans.get(form);
  if (plan === undefined) {
    plan = planOf(form.abridged, form.whole);
    plans.set(form, plan);
  }
  return plan;
}

/** Adds the simplest gates, instances and assignments from their tokens, as the rest of the reader would from their trees. */
export class PlainStatements {
  /** The words that have come up as types and as pins, so that each is one string. */
  readonly #indexes = new NameTable();
  readonly #words: string[] = [];
  /** By word, and then by the count of inputs. */
  readonly #gates: Gate[][] = [];

  constructor(
    readonly nets: PlainNets,
    readonly instances: InstanceBuilder,
    readonly site: Site,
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
    this.#gates[word][inputCount] ??= this.site.gates.named(type, inputCount, at);
    pins.push(pins.shift() as Signal);
    this.site.wiring.gate(
      this.#gates[word][inputCount],
      pins,
      at,
      label === undefined ? undefined : this.instances.labels.add(at),
    );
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
    this.site.instantiate(
      this.instances.useOf(this.#words[this.#wordAt(tokens, start)], tokens.place(start), name, [], connections),
    );
    return true;
  }

  #assign({ nets, value }: Assign, signals: readonly Signal[], parsed: Parsed<Item>): boolean {
    if (!isSimple(value, parsed)) return false;
    const isGate = typeof value === 'object' && !isShared(value);
    const result = this.#signalOf(value, signals, parsed, isGate ? signals[0] : undefined);
    if (!isGate) this.site.wiring.assign(signals[0], result, parsed.tokens.place(parsed.start + nets[0].name));
    return true;
  }

  #signalOf(term: PlainTerm, signals: readonly Signal[], parsed: Parsed<Item>, output?: Signal): Signal {
    if (typeof term === 'number') return signals[term];
    const inputs = term.operands.map((operand) => this.#signalOf(operand, signals, parsed));
    const at = parsed.tokens.place(parsed.start + term.operators[0]);
    return isShared(term) ? this.site.gates.not(inputs[0], at) : this.site.gates.apply(term.gate, inputs, at, output);
  }

  #wordAt(tokens: Tokens, index: number): number {
    const word = this.#indexes.intern(
      tokens.source(index).text,
      tokens.offset(index),
      tokens.end(index),
      this.#words.length,
    );
    if (word === this.#words.length) this.#words.push(tokens.text(index));
    return word;
  }
}

/** All who invert one net share an inverter. What an `and` or an `or` inside an expression gives, no one else can. */
function isShared({ gate, operands: [operand] }: Exclude<PlainTerm, number>): boolean {
  return gate === 'not' && (typeof operand === 'number' || operand.gate === 'not');
}

/** Whether each operator is the gate that the plan took it for. `~^`, `~&` and `!` share their types with `^` and `~`. */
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

  level(): ReturnType<NonNullable<Connection['level']>> {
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
