import type { Signal } from '../../netlist/module.js';
import type { Bit } from './bits.js';
import type { Expressions } from './expressions.js';
import { notStructural } from './refusals.js';
import { type Step, startOf } from './syntax.js';

/** The next value of each register that a step assigns. */
type Updates = Map<Signal, Bit>;

/** What a clocked always block loads into each of its registers. Enables and resets become multiplexers. */
export function nextStates(step: Step, expressions: Expressions): Updates {
  const { gates } = expressions;

  /** `before` tells what a register would get if this step left it alone. */
  const run = (current: Step, before: (register: Signal) => Bit, isOneOfSeveral: boolean): Updates => {
    if (current.kind === 'update') {
      if (isOneOfSeveral && current.operator.text === '=') {
        throw notStructural('a blocking assignment among other statements', current.operator);
      }
      const registers = expressions.target(current.target);
      const values = expressions.assigned(current.value, registers.length);
      return new Map(registers.map((register, bit) => [register, values[bit]]));
    }
    if (current.kind === 'block') {
      const updates: Updates = new Map();
      const soFar = (register: Signal): Bit => updates.get(register) ?? before(register);
      for (const inner of current.steps) {
        for (const [register, value] of run(inner, soFar, isOneOfSeveral || current.steps.length > 1))
          updates.set(register, value);
      }
      return updates;
    }
    const updates: Updates = current.otherwise ? run(current.otherwise, before, isOneOfSeveral) : new Map();
    for (const { test, step: inner } of current.cases.toReversed()) {
      const at = startOf(test);
      const select = gates.truth(expressions.own(test), at);
      const taken = run(inner, before, isOneOfSeveral);
      for (const register of new Set([...taken.keys(), ...updates.keys()])) {
        const [low, high] = [updates, taken].map((branch) => branch.get(register) ?? before(register));
        updates.set(register, gates.mux(select, low, high, at));
      }
    }
    return updates;
  };
  return run(step, (register) => register, false);
}
