// A variable that several always blocks assign comes from Yosys as several flip-flops on one net. That is no
// contention: the variable holds what was stored last.
//
// Each flip-flop stays, and a multiplexer chooses between them by a live value table, as in a memory with several write
// ports. For each pair of blocks a and b there are two toggle flip-flops: a stores `not tb` in ta, and b stores ta in
// tb. So `ta xor tb` says that a came later. Both start at 0.
//
// - A block that does not assign the variable stores its present value, so it may count as the later one at no harm,
//   unless another block assigns at that instant. Only the two edges of one clock never coincide. Other blocks toggle
//   only when they assign, or may: an unknown toggle would never be known again.
// - An asynchronous control makes its block the later one for as long as it is asserted.

import { remember } from '../../base/caches.js';
import { Gate } from '../../logic/gate.js';
import type { Digit } from '../../logic/special-gates.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import type { Signal } from '../../netlist/module.js';
import type { Control, Register } from '../../netlist/register.js';
import type { Place } from '../../source/source.js';
import type { BuildContext } from '../linking/definition.js';
import { Drivers } from '../linking/nets/drivers.js';
import { isRegister } from '../linking/nets/wiring.js';
import type { NoteTopic } from '../linking/notes.js';

/** One bit of a variable. */
export interface VariableBit {
  readonly name: string;
  readonly index: number;
  readonly initial: Digit;
  readonly at: Place;
}

const SHARED: NoteTopic = {
  severity: 'note',
  one: (name) => `several always blocks assign ${name}, so it holds what was stored last`,
  many: (names) => `several always blocks assign ${names}, so each holds what was stored last`,
  assumes: 'last store wins',
};

const RACING: NoteTopic = {
  severity: 'note',
  one: (name) => `if two blocks assign ${name} at one instant, either may win`,
  many: (names) => `if two blocks assign any of ${names} at one instant, either may win`,
  assumes: 'stores do not race',
};

/** Gives each variable that only flip-flops drive, and several of them, the value of the one that stored last. */
export function keepLastStores(context: BuildContext, variables: ReadonlyMap<Signal, VariableBit>): void {
  if (variables.size === 0) return;
  const { parts, builder } = context.wiring;
  const drivers = new Drivers(parts, builder.signalCount);
  const chooser = new LastStores(context, drivers);
  for (const net of drivers.contested) {
    const variable = variables.get(net);
    if (!variable) continue;
    const registers = drivers.of(net).flatMap(({ part }) => {
      const kind = parts.kind(part);
      return isRegister(kind) && kind.register.kind === 'flip-flop' && kind.register.clock ? kind.register : [];
    });
    if (registers.length === drivers.of(net).length) chooser.add(net, variable, registers);
  }
}

type Store = Omit<Register, 'q'>;

class LastStores {
  /** The bits of a word share their conditions and their toggles. */
  readonly #shared = new Map<string, Signal>();

  constructor(
    readonly context: BuildContext,
    readonly drivers: Drivers,
  ) {}

  /** `stores` are the net's drivers, in order. */
  add(net: Signal, { name, index, initial, at }: VariableBit, stores: readonly Store[]): void {
    const { gates, wiring, notes } = this.context;
    const [first, second] = stores.map(({ clock }) => clock as Control);
    const mayCoincide =
      stores.length > 2 || first.signal !== second.signal || first.isActiveHigh === second.isActiveHigh;
    notes.gather(SHARED, name, at);
    if (mayCoincide) notes.gather(RACING, name, at);
    const enables = stores.map((store) => (mayCoincide ? this.#mayAssign(store, net) : undefined));
    let count = 0;
    const { strong: copies } = this.drivers.detach(net, () => this.#named(`${name}$store${++count}[${index}]`));
    for (const copy of copies) gates.initialise(copy, initial);
    const value = copies.reduce((latest, copy, a) => {
      const orders = stores
        .slice(0, a)
        .map((_, b) => this.#isLater(name, [stores[a], stores[b]], [enables[a], enables[b]]));
      return gates.passingMux(gates.join('and', orders, at), latest, copy, at);
    });
    wiring.assign(net, value, at);
  }

  /** Whether the first of two blocks has stored since the second did. */
  #isLater(name: string, pair: readonly Store[], enables: readonly (Signal | undefined)[]): Signal {
    const { gates } = this.context;
    const [{ at }] = pair;
    const controls = pair.map(({ clock, loads }) =>
      [clock as Control, ...loads].map(({ signal, isActiveHigh }) => [signal, isActiveHigh]),
    );
    return remember(this.#shared, JSON.stringify([controls, enables]), () => {
      const toggles = pair.map(() => this.#named(`${name}$order`));
      for (const [side, q] of toggles.entries()) {
        const next = side === 0 ? gates.not(toggles[1], at) : toggles[0];
        const enable = enables[side];
        const loads = pair.flatMap((store, owner) =>
          store.loads.map((load) => ({ ...load, value: gates.constant(side + owner === 0 ? '1' : '0', at) })),
        );
        const d = enable === undefined ? next : gates.mux(enable, q, next, at);
        gates.register({ kind: 'flip-flop', d, q, clock: pair[side].clock, loads, at: pair[side].at });
        gates.initialise(q, '0');
      }
      return gates.apply('xor', toggles, at);
    });
  }

  /** True unless a block surely leaves the variable alone, which its multiplexers do by selecting the net itself. */
  #mayAssign({ d, data = d, at }: Store, net: Signal): Signal {
    const { gates } = this.context;
    const conditions = new Map<Signal, Signal>();
    const assigns = (signal: Signal, depth: number): Signal =>
      remember(conditions, signal, () => {
        if (signal === net) return gates.constant('0', at);
        const { name, inputs } = this.#sourceOf(signal);
        if (depth < MAX_NESTING && name === 'assignment') return assigns(inputs[0], depth + 1);
        if (depth < MAX_NESTING && name === 'mux') {
          const [low, high] = inputs.slice(1).map((input) => assigns(input, depth + 1));
          const mux = (): Signal => gates.mux(inputs[0], low, high, at);
          return low === high ? low : remember(this.#shared, `${inputs[0]} ${low} ${high}`, mux);
        }
        // A `case` is a sum of products. If the net is in it, to store the same value again is as good as to leave it.
        return this.#reads(signal, net) ? gates.compare('!==', [signal], [net], at) : gates.constant('1', at);
      });
    const condition = assigns(data, 0);
    return remember(this.#shared, `${condition}`, () => gates.compare('!==', [condition], ['0'], at));
  }

  #reads(root: Signal, net: Signal): boolean {
    const reached = new Set([root]);
    for (const signal of reached) {
      if (signal === net) return true;
      const { name, inputs } = this.#sourceOf(signal);
      if (/^(?:assignment|mux|and|or)$/.test(name)) for (const input of inputs) reached.add(input);
    }
    return false;
  }

  #sourceOf(signal: Signal): { name: string; inputs: Signal[] } {
    const { parts } = this.drivers;
    const [driver, another] = this.drivers.of(signal);
    const kind = driver && !another ? parts.kind(driver.part) : undefined;
    if (kind !== 'assignment' && !(kind instanceof Gate)) return { name: '', inputs: [] };
    return { name: kind === 'assignment' ? kind : kind.name, inputs: [...parts.pins.at(driver.part)].slice(0, -1) };
  }

  #named(wanted: string): Signal {
    const { wiring } = this.context;
    let name = wanted;
    for (let count = 2; wiring.builder.names.has(name); count++) name = `${wanted}${count}`;
    return wiring.net(name);
  }
}
