import { remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import type { Signal } from '../../../netlist/module.js';
import type { Register } from '../../../netlist/register.js';
import { DumpBinding } from '../../../simulation/dump/binding.js';
import { DumpHistory } from '../../../simulation/dump/history.js';
import { isXOrZ } from '../../../simulation/dump/simulated-graph.js';

/** A clock that is X for less than this share of a period is one pulse, whose edges a simulator does see. */
const PULSE = 0.75;

/**
 * A clock that stays X, as from a divider with no reset, makes no edge in a simulator, though it does in silicon. The
 * flip-flops on it may then show values that they do not have. If so, this returns a history in which those flip-flops,
 * and all that depends on them, are simulated anew.
 */
export function withMissedEdges(history: DumpHistory, end: number, deadline: Deadline): DumpHistory | undefined {
  const { graph, dumped } = history;
  const stretches = new Map<Signal, [number, number][]>();
  const misled = graph.netlist.registers.filter((register) => {
    if (register.kind !== 'flip-flop' || !register.clock) return false;
    let clock = register.clock.signal;
    while (graph.gate(clock)?.inputCount === 1 && !graph.loopCuts.has(clock)) clock = graph.fanIn.last(clock);
    // A clock that the testbench drives is not searched for X, since that would take a pass over the whole dump.
    if (history.clocks.includes(clock)) return false;
    const unknown = remember(stretches, clock, () => unknownStretches(history, clock, end));
    return unknown.some((stretch) => wouldChange(history, register, stretch));
  });
  if (misled.length === 0) return undefined;
  const distrusted = graph.ahead(misled.map(({ q }) => q));
  const binding = new DumpBinding(graph.size);
  binding.bits.set(dumped.bits);
  binding.isInverted.set(dumped.isInverted);
  for (const signal of distrusted) binding.bits[signal] = NONE;
  return new DumpHistory(graph, history.dump, binding, deadline, distrusted);
}

function unknownStretches(history: DumpHistory, clock: Signal, end: number): [number, number][] {
  const stretches: [number, number][] = [];
  for (let time = end; time >= history.dump.start; ) {
    const isX = isXOrZ(history.valueAt(clock, time));
    const since = isX ? history.onset(clock, time) : history.since(clock, time);
    if (isX && time - since >= PULSE * history.period) stretches.push([since, time]);
    time = since - 1;
  }
  return stretches;
}

/** Whether a flip-flop ever shows a value that an edge would replace. */
function wouldChange(history: DumpHistory, { q, d }: Register, [from, to]: [number, number]): boolean {
  for (let time = to; time >= from; ) {
    const held = history.valueAt(q, time);
    if (!isXOrZ(held) && held !== history.valueAt(d, time)) return true;
    time = Math.max(history.since(q, time), isXOrZ(held) ? from : history.since(d, time)) - 1;
  }
  return false;
}
