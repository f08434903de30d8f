// Delta cycles: the order of events within one timestamp, which a dump does not show. It matters behind a clock divider,
// whose flip-flops are clocked only after those before the divider have changed.
//
// A moment within timestamp t is written as a fraction between t - 1 and t, so that moments and whole ticks sort
// together. At such a moment the inputs have their new values, as have the flip-flops with fewer dividers in their clock.

import { remember } from '../../../../base/caches.js';
import type { Value } from '../../../../logic/domain.js';
import type { Signal } from '../../../../netlist/module.js';
import type { Control, Register } from '../../../../netlist/register.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import { MAX_CLOCK_DEPTH } from '../../../../simulation/dump/simulated-graph.js';
import { isXOrZ } from '../../../../simulation/four-values.js';
import type { Delays } from '../audit.js';

const DELTAS = MAX_CLOCK_DEPTH + 2;

/** The moment within a timestamp at which a flip-flop behind `clockDepth` dividers is clocked. */
function deltaTime(time: number, clockDepth: number): number {
  return time - 1 + (clockDepth + 1) / DELTAS;
}

export function isWithinTimestamp(time: number): boolean {
  return !Number.isInteger(time);
}

/** A dump's history, extended to the moments within a timestamp. */
export class DeltaCycles {
  #time = 0;
  readonly #values = new Map<Signal, Value>();

  constructor(readonly history: DumpHistory) {}

  /** The whole time whose value a source or a register has at a moment. */
  wholeTime(signal: Signal, time: number): number {
    const { graph } = this.history;
    const register = graph.register(signal);
    const isEarly = register && deltaTime(Math.ceil(time), this.depthAt(register, Math.ceil(time))) < time;
    return graph.isSource(signal) || isEarly ? Math.ceil(time) : Math.floor(time);
  }

  /** How many dividers a register's clock comes through at a timestamp. A gated or selected clock may go round them. */
  depthAt(register: Register, time: number): number {
    const { history } = this;
    const { graph } = history;
    const depth = graph.clockDepths[graph.registerOf[register.q]];
    if (depth === 0 || !graph.hasDirectClock(register)) return depth;
    const { signal: clock } = register.clock as Control;
    const early = this.#evaluate(clock, new Map(), (source) => (graph.isSource(source) ? time : time - 1));
    return early === history.valueAt(clock, time - 1) ? depth : 0;
  }

  valueAt(signal: Signal, time: number): Value {
    const { history } = this;
    if (!isWithinTimestamp(time)) return history.valueAt(signal, time);
    if (time !== this.#time) this.#values.clear();
    this.#time = time;
    return this.#evaluate(signal, this.#values, (source) => this.wholeTime(source, time));
  }

  since(signal: Signal, time: number): number {
    const { history } = this;
    if (!isWithinTimestamp(time)) return history.since(signal, time);
    const before = Math.floor(time);
    return this.valueAt(signal, time) === history.valueAt(signal, before) ? history.since(signal, before) : time;
  }

  /** What the gates make of a signal, with each source and register as it is at a time of its own. A loop goes round once. */
  #evaluate(signal: Signal, values: Map<Signal, Value>, timeOf: (source: Signal) => number): Value {
    const { history } = this;
    const { graph } = history;
    const entered = new Set<Signal>();
    const current = (wire: Signal): Value => values.get(wire) ?? history.valueAt(wire, timeOf(wire));
    for (const stack = values.has(signal) ? [] : [signal]; stack.length > 0; ) {
      const next = stack[stack.length - 1];
      if (graph.loopCuts.has(next)) entered.add(next);
      const gate = graph.gate(next);
      const inputs = gate ? Array.from(graph.fanIn.at(next)) : [];
      const missing = inputs.filter((input) => !values.has(input) && !entered.has(input));
      if (missing.length > 0) stack.push(...missing);
      else values.set(stack.pop() as Signal, gate ? gate.evaluate(inputs.map(current)) : current(next));
    }
    return values.get(signal) as Value;
  }
}

/** How many of a register's last changes are looked at, to see which way its races went. */
const MAX_CHANGES = 16;

/** When flip-flops read their data. */
export class Sampling {
  /** The registers that the walk has passed, and those of them that it saw store a value. */
  readonly passed = new Set<Register>();
  readonly storing = new Set<Register>();
  /** The outputs of those whose X only the other outcome of a race explains. */
  readonly lateTakers = new Set<Signal>();
  readonly #mayRace = new Map<Register, boolean>();
  readonly #takesNew = new Map<Register, boolean>();
  readonly #newInputs = new Map<number, ReadonlySet<Signal>>();

  constructor(
    readonly deltas: DeltaCycles,
    readonly delays: Delays,
  ) {}

  /** Whether a flip-flop is on a divided clock, and its data may change before that does, from the same cause. */
  mayRace(register: Register): boolean {
    const { graph } = this.deltas.history;
    const depth = register.kind === 'flip-flop' ? this.#depthOf(register) : 0;
    const isEarlier = (signal: Signal): boolean => {
      const launcher = graph.register(signal);
      return launcher ? this.#depthOf(launcher) < depth : graph.clocks.includes(signal);
    };
    const behind = () => graph.behind([register.d], (signal) => graph.register(signal)?.kind !== 'flip-flop');
    return depth > 0 && remember(this.#mayRace, register, () => [...behind()].some(isEarlier));
  }

  /**
   * The moment at which an edge reads the data, and the other moment that a race allows. A flip-flop reads the value from
   * before the timestamp, unless its clock comes from a divider, and so after the flip-flops before that have changed.
   */
  timesOf(register: Register, edge: number): [number, number] {
    if (this.delays.hasSlowGates) return [edge - 1, edge];
    const depth = register.kind === 'latch' ? 0 : this.deltas.depthAt(register, edge);
    const isLate =
      depth > 0 && this.mayRace(register) && remember(this.#takesNew, register, () => this.#winsRaces(register, depth));
    return isLate ? [deltaTime(edge, depth), edge - 1] : [edge - 1, deltaTime(edge, depth)];
  }

  /** An input that changes with an edge may turn the data's X into another, and then no dump shows which was stored. */
  noteEdge({ q, d }: Register, edge: number): void {
    const { history } = this.deltas;
    const { graph, clocks, dump, racers } = history;
    if (edge <= dump.start || racers.has(q)) return;
    const isNew = (input: Signal): boolean => !clocks.includes(input) && history.since(input, edge) === edge;
    const inputs = remember(this.#newInputs, edge, () => new Set([...graph.inputs].filter(isNew)));
    if (inputs.size === 0 || !isXOrZ(history.valueAt(d, edge)) || !isXOrZ(history.valueAt(d, edge - 1))) return;
    if (graph.originsOf(d).some((origin) => inputs.has(origin))) racers.add(q);
  }

  /** Whether a flip-flop stores the new data in a race. The simulator's order of events decides, and the dump shows how. */
  #winsRaces(register: Register, depth: number): boolean {
    const { deltas } = this;
    const { history } = deltas;
    const { dump } = history;
    let time = history.since(register.q, dump.end);
    for (let count = 0; count < MAX_CHANGES && time > dump.start; count++) {
      const edge = Math.max(dump.start + 1, time - this.delays.of(register.q));
      const [early, late] = [edge - 1, deltaTime(edge, depth)].map((moment) => deltas.valueAt(register.d, moment));
      if (early !== late) return late === history.valueAt(register.q, time);
      time = history.since(register.q, time - 1);
    }
    return true;
  }

  #depthOf({ q }: Register): number {
    const { clockDepths, registerOf } = this.deltas.history.graph;
    return clockDepths[registerOf[q]];
  }
}
