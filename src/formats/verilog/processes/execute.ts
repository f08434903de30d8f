import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import type { Bit } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { type ProceduralStatement, startOf, type Update } from '../syntax.js';

/** An abstract domain for `execute`: what is known of a net at some point of a block, as a `T`. */
interface Semantics<T> {
  /** At the start. */
  untouched(net: Signal): T;
  assigned(net: Signal, value: Bit, before: T, update: Update): T;
  /** Where the branches of an `if` meet. */
  merged(select: Bit, low: T, high: T, at: Place): T;
  /** What an expression sees. */
  read(net: Signal, known: T): Bit;
}

/** Symbolic execution of a block. Returns what is known at its end of each net that it assigns. */
export function execute<T>(
  block: ProceduralStatement,
  expressions: Expressions,
  semantics: Semantics<T>,
): Map<Signal, T> {
  const run = (step: ProceduralStatement, before: (net: Signal) => T): Map<Signal, T> => {
    const evaluate = <R>(action: () => R): R => expressions.seeing((net) => semantics.read(net, before(net)), action);
    if (step.kind === 'update') {
      const nets = expressions.target(step.target);
      const values = evaluate(() => expressions.assigned(step.value, nets.length));
      return new Map(nets.map((net, bit) => [net, semantics.assigned(net, values[bit], before(net), step)]));
    }
    if (step.kind === 'block') {
      const updates = new Map<Signal, T>();
      for (const inner of step.steps)
        for (const [net, known] of run(inner, (net) => updates.get(net) ?? before(net))) updates.set(net, known);
      return updates;
    }
    const branches = step.cases.map(({ test, step: inner }) => {
      const at = startOf(test);
      const bits = evaluate(() => expressions.own(test));
      return { at, select: expressions.gates.condition(bits, at), taken: run(inner, before) };
    });
    const updates = step.otherwise ? run(step.otherwise, before) : new Map<Signal, T>();
    for (const { at, select, taken } of branches.reverse()) {
      for (const net of new Set([...taken.keys(), ...updates.keys()])) {
        const [low, high] = [updates, taken].map((branch) => branch.get(net) ?? before(net));
        if (select === '0' || select === '1') updates.set(net, select === '1' ? high : low);
        else updates.set(net, semantics.merged(select, low, high, at));
      }
    }
    return updates;
  };
  return run(block, semantics.untouched);
}

/** What a clocked block loads into each of its registers. Enables and resets become multiplexers. */
export function nextStates(step: ProceduralStatement, expressions: Expressions): Map<Signal, Bit> {
  return execute<Bit>(step, expressions, {
    untouched: (net) => net,
    assigned: (_, value) => value,
    merged: (select, low, high, at) => expressions.gates.mux(select, low, high, at),
    read: (net) => net,
  });
}
