import { remember } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import { quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import { VARIABLE_MARK } from '../../source/host.js';
import { option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';
import type { BuildContext, Connection } from '../linking/definition.js';
import { isRegister, PORT_DIRECTIONS } from '../linking/nets/wiring.js';
import {
  bitsIn,
  constantOf,
  isHidden,
  isSet,
  type JsonObject,
  malformed,
  membersOf,
  objectIn,
  stringIn,
  type YosysBit,
} from './json.js';
import { keepLastStores, type VariableBit } from './last-store.js';

export class YosysModuleReader {
  readonly #nets = new Map<number, Signal>();
  /** The parent of each net that a `$connect` joins to another: a union-find forest, whose roots may be constants. */
  readonly #joined = new Map<number, YosysBit>();

  constructor(
    readonly module: JsonObject,
    readonly context: BuildContext,
  ) {}

  read(): void {
    const { module, context } = this;
    if (!isSet(objectIn(module, 'attributes'), 'blackbox')) this.#checkParameters();
    for (const [, cell] of membersOf(module, 'cells')) if (cell.get('type') === '$connect') this.#join(cell);
    for (const [name, port] of membersOf(module, 'ports')) this.#port(name, port);
    for (const [name, cell] of membersOf(module, 'cells')) context.faults.attempt(() => this.#cell(name, cell));
    const nets = membersOf(module, 'netnames');
    for (const [name, net] of nets) if (!isHidden(name, net)) this.#name(name, net, (bit) => this.#isInUse(bit));
    for (const [, net] of nets) this.#initialise(net);
    keepLastStores(context, this.#variables(nets));

    // Yosys's own names are noise, except on a flip-flop that has no other.
    const { parts } = context.wiring;
    const unnamed = new Set<Signal>();
    for (let part = 0; part < parts.count; part++) if (isRegister(parts.kind(part))) unnamed.add(parts.pins.last(part));
    for (const signal of context.wiring.builder.names.values()) unnamed.delete(signal);
    const needsName = (bit: YosysBit): boolean => typeof bit === 'number' && unnamed.has(this.#nets.get(bit) ?? NONE);
    for (const [name, net] of nets) if (isHidden(name, net)) this.#name(name, net, needsName);
  }

  /** A module's netlist holds for its default parameters only. */
  #checkParameters(): void {
    const defaults = objectIn(this.module, 'parameter_default_values');
    const plain = (digits: string | undefined): string | undefined => digits?.replace(/^0+/, '');
    for (const { key, value, at } of this.context.parameters) {
      if (value && plain(value.digits) === plain(constantOf(defaults.get(String(key)))?.digits)) continue;
      throw new InputError({
        message: `${quoted(this.context.wiring.builder.name)} has not been elaborated for this parameter`,
        at,
        hint: phrase`give the Verilog that defines it with ${option('lib')}, or run Yosys's hierarchy command before write_json`,
      });
    }
  }

  /** A `$connect` has no direction: its two sides are one net. */
  #join(cell: JsonObject): void {
    const [left, right] = ['A', 'B'].map((pin) => bitsIn(objectIn(cell, 'connections'), pin));
    if (left.length !== right.length) throw malformed(cell, 'connections', 'two lists of the same length');
    for (const [index, bit] of left.entries()) {
      const [a, b] = [this.#root(bit), this.#root(right[index])];
      if (a !== b && typeof a === 'number') this.#joined.set(a, b);
      else if (a !== b && typeof b === 'number') this.#joined.set(b, a);
    }
  }

  #root(bit: YosysBit): YosysBit {
    let root = bit;
    while (this.#joined.has(root as number)) root = this.#joined.get(root as number) as YosysBit;
    // The whole path is shortened, or each net of a long chain would walk the rest of it.
    for (let net = bit; net !== root; ) {
      const next = this.#joined.get(net as number) as YosysBit;
      this.#joined.set(net as number, root);
      net = next;
    }
    return root;
  }

  #bitsIn(object: JsonObject, key: string): YosysBit[] {
    const bits = bitsIn(object, key);
    return this.#joined.size > 0 ? bits.map((bit) => this.#root(bit)) : bits;
  }

  #port(name: string, port: JsonObject): void {
    const direction = PORT_DIRECTIONS.get(stringIn(port, 'direction'));
    if (!direction) throw malformed(port, 'direction', 'input, output or inout');
    // Older versions of Yosys give a port's range only with its net.
    const nets = objectIn(this.module, 'netnames');
    const net = nets.has(name) ? objectIn(nets, name) : port;
    const bits = this.#namedBits(name, this.#bitsIn(port, 'bits'), port.has('offset') || port.has('upto') ? port : net);
    this.context.wiring.port(name, direction, port.at, bits);
  }

  #cell(name: string, cell: JsonObject): void {
    if (cell.get('type') === '$connect') return;
    const { at } = cell;
    const pins = objectIn(cell, 'connections');
    const connections = [...pins.keys()].map((pin): Connection => {
      const bits = this.#bitsIn(pins, pin);
      return {
        pin: positionOrName(pin),
        at,
        digits: bits.map((bit) => (typeof bit === 'number' ? undefined : bit)),
        signals: (direction) => bits.map((bit) => (direction === 'in' ? this.#signal(bit, at) : this.#target(bit, at))),
      };
    });
    const parameters = [...objectIn(cell, 'parameters')].map(([key, value]) => {
      const constant = constantOf(value);
      return { key: positionOrName(key), at, value: constant, text: constant ? undefined : String(value) };
    });
    const label = isHidden(name, cell) ? undefined : name;
    this.context.instantiate({ type: stringIn(cell, 'type'), label, at, parameters, connections });
  }

  #name(name: string, net: JsonObject, isWanted: (bit: YosysBit) => boolean): void {
    const bits = this.#bitsIn(net, 'bits');
    if (!objectIn(this.module, 'ports').has(name) && bits.some(isWanted)) this.#namedBits(name, bits, net);
  }

  #initialise(net: JsonObject): void {
    const digits = constantOf(objectIn(net, 'attributes').get('init'))?.digits;
    for (const [index, bit] of digits ? this.#bitsIn(net, 'bits').entries() : []) {
      const signal = typeof bit === 'number' ? this.#nets.get(bit) : undefined;
      if (signal !== undefined) this.context.gates.initialise(signal, (digits?.at(-1 - index) ?? 'x') as Digit);
    }
  }

  /** The nets that are one variable each, if our own run of Yosys has marked them. */
  #variables(nets: readonly [string, JsonObject][]): Map<Signal, VariableBit> {
    const variables = new Map<Signal, VariableBit>();
    const merged: Signal[] = [];
    for (const [name, net] of nets) {
      const attributes = objectIn(net, 'attributes');
      if (!isSet(attributes, VARIABLE_MARK)) continue;
      const digits = constantOf(attributes.get('init'))?.digits;
      for (const [index, bit] of this.#bitsIn(net, 'bits').entries()) {
        const signal = this.#nets.get(bit as number);
        if (signal === undefined) continue;
        if (variables.has(signal)) merged.push(signal);
        variables.set(signal, { name, index, initial: (digits?.at(-1 - index) ?? 'x') as Digit, at: net.at });
      }
    }
    for (const signal of merged) variables.delete(signal);
    return variables;
  }

  #isInUse(bit: YosysBit): boolean {
    return typeof bit === 'number' ? this.#nets.has(bit) : bit === '0' || bit === '1';
  }

  /** Gives bits their names, and returns them with the highest first. */
  #namedBits(bus: string, bits: readonly YosysBit[], range: JsonObject): { name: string; signal: Signal }[] {
    const { names, words, ascendingBuses } = this.context.wiring.builder;
    const offset = range.get('offset') ?? 0;
    if (typeof offset !== 'number') throw malformed(range, 'offset', 'a number');
    const ascends = isSet(range, 'upto');
    if (ascends) ascendingBuses.add(bus);
    return bits.toReversed().map((bit, fromTop) => {
      const index = offset + (ascends ? fromTop : bits.length - 1 - fromTop);
      let name = bits.length === 1 && offset === 0 ? bus : `${bus}[${index}]`;
      const signal = this.#signal(bit, range.at);
      // A net called `a[0]` need not be a bit of the bus `a`.
      while ((names.get(name) ?? signal) !== signal) name = `\\${name}`;
      names.set(name, signal);
      if (bits.length === 1 && offset === 0 && bus.endsWith(']')) words.set(name, bus);
      return { name, signal };
    });
  }

  #signal(bit: YosysBit, at: Place): Signal {
    if (typeof bit !== 'number') return this.context.gates.constant(bit, at);
    return remember(this.#nets, bit, () => this.context.wiring.wire());
  }

  /** A constant on an output pin is one more driver, so it gets its own wire, which other uses do not share. */
  #target(bit: YosysBit, at: Place): Signal {
    if (typeof bit === 'number') return this.#signal(bit, at);
    return this.context.gates.constant(bit, at, this.context.wiring.wire());
  }
}

/** Yosys calls the pins and parameters that are given by position `$1`, `$2`, … */
function positionOrName(key: string): string | number {
  return /^\$[1-9]\d*$/.test(key) ? Number(key.slice(1)) - 1 : key;
}
