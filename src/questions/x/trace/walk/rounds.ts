import type { Value } from '../../../../logic/domain.js';
import type { Signal } from '../../../../netlist/module.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import { MAX_CLOCK_DEPTH } from '../../../../simulation/dump/simulated-circuit.js';

const ROUNDS = MAX_CLOCK_DEPTH + 2;

/** The moment within a timestamp at which the inputs are new, and so are the flip-flops behind fewer dividers. */
export function roundOf(time: number, clockDepth: number): number {
  return time - 1 + (clockDepth + 1) / ROUNDS;
}

/** A history that also has the values within a timestamp, which no dump shows. Such a time is a fraction. */
export class Rounds {
  #time = 0;
  readonly #values = new Map<Signal, Value>();

  constructor(readonly history: DumpHistory) {}

  /** The whole time whose value a source or a register has at a moment. */
  wholeTime(signal: Signal, time: number): number {
    const { fabric } = this.history;
    const depth = fabric.clockDepths[fabric.registerOf[signal]];
    return fabric.isSource(signal) || roundOf(Math.ceil(time), depth) < time ? Math.ceil(time) : Math.floor(time);
  }

  valueAt(signal: Signal, time: number): Value {
    const { history } = this;
    if (Number.isInteger(time)) return history.valueAt(signal, time);
    const { fabric } = history;
    const values = this.#values;
    if (time !== this.#time) values.clear();
    this.#time = time;
    for (const stack = [signal]; !values.has(signal); ) {
      const next = stack[stack.length - 1];
      const gate = fabric.loopCuts.has(next) ? undefined : fabric.gate(next);
      const inputs = gate ? Array.from(fabric.fanIn.at(next)) : [];
      const missing = inputs.filter((input) => !values.has(input));
      if (missing.length > 0) stack.push(...missing);
      else if (gate)
        values.set(stack.pop() as Signal, gate.evaluate(inputs.map((input) => values.get(input) as Value)));
      else values.set(stack.pop() as Signal, history.valueAt(next, this.wholeTime(next, time)));
    }
    return values.get(signal) as Value;
  }

  since(signal: Signal, time: number): number {
    const { history } = this;
    if (Number.isInteger(time)) return history.since(signal, time);
    const before = Math.floor(time);
    return this.valueAt(signal, time) === history.valueAt(signal, before) ? history.since(signal, before) : time;
  }
}
