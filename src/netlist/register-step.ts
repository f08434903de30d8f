// What a flip-flop or a latch stores. This is the one rule, shared by unrolling, by the replay of a dump and by the walk
// of `trace`. Each of them has its own kind of thing on a wire (a signal, a value or a term), which `Wires` hides.

import { memoised } from '../base/caches.js';
import { quoted } from '../base/words.js';
import type { Value } from '../logic/domain.js';
import { Gate } from '../logic/gate.js';
import type { Logic } from '../logic/logic.js';
import { passingMux, readAs } from '../logic/special-gates.js';
import { InputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import type { Signal } from './module.js';
import type { Control, Register } from './register.js';

/** What a register's pins carry over one step: values, or signals that stand for them. Equal ones mean no change. */
export interface Wires<T> {
  readonly logic: Logic;
  /** Latches and asynchronous controls act at power-up, but no flip-flop is clocked. */
  readonly isPowerUp: boolean;
  before(pin: Signal): T;
  now(pin: Signal): T;
  /** Whether it is true or false, if it is known to be either. */
  truth(wire: T): boolean | undefined;
  apply(gate: Gate, inputs: readonly T[]): T;
}

/**
 * What a register holds after a step, as under a Verilog `<=`. A clock or a control that is neither true nor false
 * may or may not act, so the state survives it only where both would give the same. A flip-flop on the implicit clock
 * must be given a `clock` for it.
 */
export function stateAfter<T>(register: Register, held: T, wires: Wires<T>): T {
  const { kind, clock, d, loads } = register;
  let state = held;
  if (clock && kind === 'latch' && hasMoved(clock, d, wires))
    state = choose(register, wires.now(clock.signal), clock.isActiveHigh, held, () => wires.now(d), wires);
  if (clock && kind === 'flip-flop' && !wires.isPowerUp) state = clocked(register, clock, held, wires);
  // The controls are folded into `d`, and have had their effect on `held`, so only a change of them adds anything.
  if (!loads.some((load) => hasMoved(load, load.value, wires))) return state;
  for (const { signal, isActiveHigh, value } of loads)
    state = choose(register, wires.now(signal), isActiveHigh, state, () => wires.now(value), wires);
  return state;
}

/** The same wires with every pin counted as changed, so that whatever acts by its level acts anew. No pin carries `other`. */
export function withAllChanged<T>(wires: Wires<T>, other: T): Wires<T> {
  return {
    logic: wires.logic,
    isPowerUp: false,
    before: () => other,
    now: (pin) => wires.now(pin),
    truth: (wire) => wires.truth(wire),
    apply: (gate, inputs) => wires.apply(gate, inputs),
  };
}

function clocked<T>(register: Register, { signal, isActiveHigh }: Control, held: T, wires: Wires<T>): T {
  const [before, now] = [wires.before(signal), wires.now(signal)];
  if (before === now || wires.truth(before) === isActiveHigh || wires.truth(now) === !isActiveHigh) return held;
  const isCertain = wires.truth(before) !== undefined && wires.truth(now) !== undefined;
  const data = (): T => wires.now(register.d);
  let state = isCertain
    ? data()
    : choose(register, wires.apply(edgeGate(register, wires.logic), [before, now]), true, held, data, wires);
  // A reset that ends with the edge still wins, as when a counter's own reset makes a stage fall, which clocks the next.
  for (const load of register.loads) {
    const level = wires.before(load.signal);
    if (level !== wires.now(load.signal) && !load.readsClock)
      state = choose(register, level, load.isActiveHigh, state, () => wires.before(load.value), wires);
  }
  return state;
}

/** Whether a control has changed, or the data that it may be letting through. */
function hasMoved<T>({ signal, isActiveHigh }: Control, data: Signal, wires: Wires<T>): boolean {
  const level = wires.now(signal);
  if (level !== wires.before(signal)) return true;
  return wires.truth(level) !== !isActiveHigh && wires.now(data) !== wires.before(data);
}

function choose<T>(register: Register, level: T, isActiveHigh: boolean, held: T, data: () => T, wires: Wires<T>): T {
  const truth = wires.truth(level);
  if (truth !== undefined) return truth === isActiveHigh ? data() : held;
  const sides = isActiveHigh ? [held, data()] : [data(), held];
  return wires.apply(storeGate(register, wires.logic), [level, ...sides]);
}

const gateOf = memoised((logic: Logic, _name: string, { at }: Register, make: () => Gate): Gate => {
  const missing = ['not', 'and', 'mux'].find((gate) => !logic.gate(gate));
  if (!missing) return make();
  const message = `the logic ${logic.name} has no gate ${quoted(missing)}, which this register needs over time`;
  const hint = phrase`add the gate to the logic, or choose another with ${option('logic')}`;
  throw new InputError({ message, at, hint });
}, String);

/** A multiplexer, under the register's name. */
function storeGate(register: Register, logic: Logic): Gate {
  return gateOf(logic, register.kind, register, () => passingMux(logic).withRole('store', register.kind));
}

/** As in a simulator, a clock that stays at X makes no edge, while one that comes to X or leaves it may. */
function edgeGate(register: Register, logic: Logic): Gate {
  const isRising = register.clock?.isActiveHigh;
  const name = isRising ? 'rising edge' : 'falling edge';
  const apply = (gate: string, ...inputs: Value[]): Value => (logic.gate(gate) as Gate).evaluate(inputs);
  return gateOf(logic, name, register, () =>
    Gate.tabulate(name, logic.alphabet, ['before', 'now', 'y'], ([before, now]) => {
      const [low, high] = isRising ? [before, now] : [now, before];
      const isNone = readAs(logic, low) === '1' || readAs(logic, high) === '0';
      return isNone || apply('not', low) === apply('not', high)
        ? logic.falseValue
        : apply('and', apply('not', low), high);
    }),
  );
}
