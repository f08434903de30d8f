import { remember } from '../../base/caches.js';
import { counted, quoted } from '../../base/words.js';
import { constantGate, type Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import { type Digit, identicalGate, isValueGate, meaningOf, passingMux } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import { foldLoads, type Register } from '../../netlist/register.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';
import type { Wiring } from './nets/wiring.js';
import type { Notes } from './notes.js';

/** What each gate of any width reduces to with one input, and with none. */
const NARROW: ReadonlyMap<string, { readonly one: string; readonly none: Digit }> = new Map([
  ['and', { one: 'buf', none: '1' }],
  ['or', { one: 'buf', none: '0' }],
  ['xor', { one: 'buf', none: '0' }],
  ['nand', { one: 'not', none: '0' }],
  ['nor', { one: 'not', none: '1' }],
  ['xnor', { one: 'not', none: '1' }],
]);

export function takesAnyWidth(gate: string): boolean {
  return NARROW.has(gate);
}

/** Adds the logic's gates to a module by name. Each method returns the signal that carries its result. */
export class Gates {
  readonly logic: Logic;
  /** The logic says what several drivers make of one net. */
  readonly resolves: boolean;
  readonly #inverted = new Map<Signal, Signal>();
  readonly #constants = new Map<Digit, Signal>();
  /** The constant `z`, and the multiplexers that may pass it on. */
  readonly #floating = new Set<Signal>();

  constructor(
    readonly wiring: Wiring,
    readonly notes: Notes,
  ) {
    this.logic = wiring.builder.logic;
    this.resolves = this.logic.gate('resolve')?.inputCount === 2;
  }

  apply(name: string, inputs: readonly Signal[], at: Place, output?: Signal, label?: string): Signal {
    const none = inputs.length === 0 && NARROW.get(name)?.none;
    if (none) return this.constant(none, at, output);
    const result = output ?? this.wiring.wire();
    this.wiring.gate(this.named(name, inputs.length, at), [...inputs, result], at, label);
    return result;
  }

  /** Like `apply` for `and` and `or`, but a lone input needs no gate. */
  join(name: 'and' | 'or', inputs: readonly Signal[], at: Place): Signal {
    return inputs.length === 1 ? inputs[0] : this.apply(name, inputs, at);
  }

  /** All readers of an inverted signal share one inverter. */
  not(input: Signal, at: Place): Signal {
    return remember(this.#inverted, input, () => this.apply('not', [input], at));
  }

  /** `low` at `select` = 0, and `high` at 1. */
  mux(select: Signal, low: Signal, high: Signal, at: Place, output = this.wiring.wire(), label?: string): Signal {
    const mux = this.named('mux', 3, at);
    const floats = this.#floating.has(low) || this.#floating.has(high);
    if (floats) this.#floating.add(output);
    this.wiring.gate(floats ? passingMux(this.logic) : mux, [select, low, high, output], at, label);
    return output;
  }

  /** A multiplexer that passes every value on as it is. */
  passingMux(select: Signal, low: Signal, high: Signal, at: Place): Signal {
    this.named('mux', 3, at);
    const output = this.wiring.wire();
    this.wiring.gate(passingMux(this.logic), [select, low, high, output], at);
    return output;
  }

  /** `bufif0`, `bufif1`, `notif0` or `notif1`. In a logic without them, a multiplexer between the data and `z`. */
  tristate(name: string, data: Signal, control: Signal, at: Place, output: Signal, label?: string): Signal {
    if (this.logic.gate(name)) return this.apply(name, [data, control], at, output, label);
    const on = name.startsWith('not') ? this.not(data, at) : data;
    const off = this.constant('z', at);
    const [low, high] = name.endsWith('1') ? [off, on] : [on, off];
    return this.mux(control, low, high, at, output, label);
  }

  /** A flip-flop or a latch. Its `d` is given as if it had no asynchronous controls, and they are folded in here. */
  register({ loads = [], ...register }: Omit<Register, 'loads'> & Partial<Pick<Register, 'loads'>>): void {
    const d = foldLoads(register.d, loads, (pins) => this.passingMux(...pins, register.at));
    this.wiring.register({ ...register, d, loads, ...(loads.length > 0 && { data: register.d }) });
  }

  /** Gives the register that drives a net its initial value. An `x` or a `z` is none. */
  initialise(net: Signal, digit: Digit): void {
    const { falseValue, trueValue } = this.logic;
    if (digit === '0' || digit === '1') this.wiring.builder.initialise(net, digit === '1' ? trueValue : falseValue);
  }

  /** Verilog's equality operators, on words of one width. */
  compare(operator: string, a: readonly (Signal | Digit)[], b: readonly (Signal | Digit)[], at: Place): Signal {
    const isNegated = operator.startsWith('!');
    if (operator === '==' || operator === '!=') {
      const bits = a.map((bit, index) =>
        this.apply(isNegated ? 'xor' : 'xnor', [this.signal(bit, at), this.signal(b[index], at)], at),
      );
      return this.join(isNegated ? 'or' : 'and', bits, at);
    }
    const bits = a.map((bit, index) => this.#identical(bit, b[index], at));
    return isNegated ? this.apply('nand', bits, at) : this.join('and', bits, at);
  }

  /** One bit of `===`. A constant `x` or `z` is only a pattern here, and never matches in a logic that lacks it. */
  #identical(a: Signal | Digit, b: Signal | Digit, at: Place): Signal {
    if (typeof a === 'string' && typeof b === 'string') return this.constant(a === b ? '1' : '0', at);
    if (a === 'x' || a === 'z') return this.#identical(b, a, at);
    const result = this.wiring.wire();
    if (b === 'x' || b === 'z') {
      const value = meaningOf(this.logic, b);
      if (value === undefined) return this.constant('0', at, result);
      this.wiring.gate(isValueGate(this.logic, value), [a as Signal, result], at);
    } else this.wiring.gate(identicalGate(this.logic), [this.signal(a, at), this.signal(b, at), result], at);
    return result;
  }

  signal(bit: Signal | Digit, at: Place): Signal {
    return typeof bit === 'number' ? bit : this.constant(bit, at);
  }

  /** An `x` or a `z` that the logic lacks is a free value. No two `x` are one signal, since they need not be equal. */
  constant(digit: Digit, at: Place, output?: Signal): Signal {
    const shared = output === undefined ? this.#constants.get(digit) : undefined;
    if (shared !== undefined) return shared;
    const result = output ?? this.wiring.wire();
    const value = meaningOf(this.logic, digit);
    if (value === undefined) {
      const message = `${this.logic.name} has no value ${digit}, so each ${digit} is read as a free value`;
      this.notes.add({ severity: 'note', message, at, hint: phrase`${option('logic', 'verilog')} has it` });
      if (digit === 'z') this.wiring.builder.floating.push(result);
      return this.wiring.free(result);
    }
    this.wiring.gate(constantGate(this.logic.alphabet, value), [result], at);
    if (output === undefined && digit !== 'x') this.#constants.set(digit, result);
    if (digit === 'z') this.#floating.add(result);
    return result;
  }

  /** A signal of which one more driver changes nothing else: a constant that others share gets a copy. */
  unshared(signal: Signal, at: Place): Signal {
    const [digit] = [...this.#constants].find(([, constant]) => constant === signal) ?? [];
    return digit ? this.constant(digit, at, this.wiring.wire()) : signal;
  }

  /** The gate that stands for a name with one input or more. */
  named(wide: string, inputCount: number, at: Place): Gate {
    const name = (inputCount === 1 && NARROW.get(wide)?.one) || wide;
    const gate = this.logic.gate(name);
    if (gate && (gate.inputCount === inputCount || (gate.inputCount === 2 && inputCount > 2))) return gate;
    const message = `the logic ${this.logic.name} has no gate ${quoted(name)} with ${counted(inputCount, 'input')}`;
    const hint = phrase`add the gate to the logic, or choose another with ${option('logic')}`;
    throw new InputError({ message, at, hint });
  }
}

/** A sum of products. A cube has a `0`, a `1` or a `-` for each input. */
interface Cover {
  readonly inputs: readonly Signal[];
  readonly cubes: readonly string[];
  /** The cubes say where the output is 0. */
  readonly isOffSet?: boolean;
}

/** A cover as its gates are written: an `and` for each cube, and an `or` of those. */
export function addCover(gates: Gates, { inputs, cubes, isOffSet }: Cover, at: Place, output?: Signal): Signal {
  const literalsOf = (cube: string): Signal[] => {
    const literals: Signal[] = [];
    for (let i = 0; i < cube.length; i++) {
      if (cube[i] !== '-') literals.push(cube[i] === '1' ? inputs[i] : gates.not(inputs[i], at));
    }
    return literals;
  };
  if (cubes.length !== 1) {
    const products = cubes.map((cube) => gates.join('and', literalsOf(cube), at));
    return gates.apply(isOffSet ? 'nor' : 'or', products, at, output);
  }
  if (cubes[0] === '0' && !isOffSet) return gates.apply('not', inputs, at, output);
  return gates.apply(isOffSet ? 'nand' : 'and', literalsOf(cubes[0]), at, output);
}

/** A table of 65,536 entries. */
const MAX_SELECTS = 16;

/**
 * A look-up table or a wide multiplexer: the `entry` whose index is `selects`, lowest bit first. Equal subtrees are
 * shared, but a `mux` of two equal signals stays, since in some logics an undefined select makes even that undefined.
 */
export function addMuxTree(
  gates: Gates,
  selects: readonly Signal[],
  entry: (index: number) => Signal,
  at: Place,
): Signal {
  if (selects.length > MAX_SELECTS) {
    const message = `a look-up table has ${selects.length} inputs, more than the limit of ${MAX_SELECTS}`;
    throw new InputError({ message, at, hint: 'map the design to smaller tables, or to gates' });
  }
  let level = Array.from({ length: 2 ** selects.length }, (_, index) => entry(index));
  for (const select of selects) {
    const below = level;
    const made = new Map<string, Signal>();
    level = Array.from({ length: below.length / 2 }, (_, index) => {
      const [low, high] = [below[2 * index], below[2 * index + 1]];
      return remember(made, `${low} ${high}`, () => gates.mux(select, low, high, at));
    });
  }
  return level[0];
}
