import { memoised } from '../../../base/caches.js';
import { Gate, type GateFunction, type GateRole } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import { meaningOf, readAs } from '../../../logic/special-gates.js';

/** In a logic with both `x` and `z`, the language's own rules for them apply. Any other keeps its own. */
export function isLikeVerilog(logic: Logic): boolean {
  return meaningOf(logic, 'x') !== undefined && meaningOf(logic, 'z') !== undefined;
}

/** A gate that is tabulated once for each logic and name. */
const gateOf = memoised(
  (logic: Logic, name: string, pins: string[], evaluate: GateFunction, role?: GateRole) =>
    Gate.tabulate(name, logic.alphabet, pins, evaluate).withRole(role),
  String,
);

/** 1 where its input reads as one of some levels, such as `01`, and else 0. */
export function readsAsGate(logic: Logic, levels: string): Gate {
  const evaluate = ([a]: readonly number[]): number =>
    levels.includes(readAs(logic, a)) ? logic.trueValue : logic.falseValue;
  return gateOf(logic, `is_${levels}`, ['a', 'y'], evaluate, 'level test');
}

/** A driver that lets go of its net at one level, as an open drain does. */
export function releasingGate(logic: Logic, level: '0' | '1'): Gate {
  return gateOf(logic, `highz${level}`, ['a', 'y'], ([a]) =>
    readAs(logic, a) === level ? (meaningOf(logic, 'z') as number) : a,
  );
}

/** The output of a table, from whether a row for 0 or a row for 1 matches. */
export function udpOutputGate(logic: Logic): Gate {
  const { falseValue, trueValue } = logic;
  return gateOf(logic, 'table', ['zero', 'one', 'y'], ([zero, one]) => {
    if (one === trueValue) return trueValue;
    return zero === trueValue ? falseValue : (meaningOf(logic, 'x') as number);
  });
}
