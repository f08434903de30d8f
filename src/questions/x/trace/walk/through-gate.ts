import { HIGH, LOW, X, Z } from '../../../../formats/dump/change-log.js';
import type { Value } from '../../../../logic/domain.js';
import { type Gate, joinsDrivers } from '../../../../logic/gate.js';
import type { Signal } from '../../../../netlist/module.js';
import type { SimulatedGraph } from '../../../../simulation/dump/simulated-graph.js';
import { isXOrZ, passesZ } from '../../../../simulation/four-values.js';
import { Cofactor } from './cofactor.js';
import type { WalkContext, WalkStep } from './step.js';
import type { Carried, Interval } from './unknown.js';

/** How many gates are searched for a register's path back to itself. A longer path is only walked more slowly. */
const MAX_HOLDING_GATES = 64;

/** A gate with its known inputs filled in, at a time. */
interface GateState {
  readonly time: number;
  readonly cofactor: Cofactor;
  /** From when its known inputs have made it that cofactor. */
  readonly since: number;
}

/** What the X at a gate's output stands for. */
export function* throughGate(context: WalkContext, signal: Signal, time: number): WalkStep<Interval> {
  const { history, deltas, delays, unknowns, start } = context;
  const { graph } = history;
  if (graph.loopCuts.has(signal)) {
    const held = holdsSince(context, signal, signal, time);
    if (held !== undefined && held <= start) return unknowns.root(signal, 'power-up', time);
    if (held !== undefined && held <= time) return yield { signal, time: Math.ceil(held) - 1, isEarlier: true };
  }
  const delay = delays.of(signal);
  const state = lastStateWithX(context, signal, time, stateAt(context, signal, Math.max(start, time - delay)));
  const { cofactor } = state;
  const onset = history.dumped.has(signal) ? deltas.since(signal, time) : start;
  if (isCertain(state)) return yield* unexplained(context, signal, time, state);

  const inputs = graph.fanIn.at(signal);
  const wires: Carried[] = cofactor.values.map((value) => (value === X ? LOW : value));
  const changedAt = (pin: number): number => deltas.since(inputs[pin], state.time);
  const followed =
    context.reach === 'one' ? cofactor.pins.toSorted((a, b) => changedAt(b) - changedAt(a)).slice(0, 1) : cofactor.pins;
  let { since } = state;
  for (const pin of followed) {
    const driven = yield { signal: inputs[pin], time: state.time };
    const interval = takesZ(graph, signal, inputs[pin]) ? driven : unknowns.read(inputs[pin], state.time, driven);
    wires[pin] = interval.wire;
    since = Math.max(since, interval.since);
  }
  return unknowns.apply(signal, time, Math.max(onset, since > start ? since + delay : start), cofactor.gate, wires);
}

/** If `signal` is only a copy of `q` at a time, as in a register that is not enabled: from when it has been. */
export function holdsSince(context: WalkContext, signal: Signal, q: Signal, time: number): number | undefined {
  const { history, delays, start } = context;
  let [since, delay, isInverted] = [start, 0, 0];
  for (let next = signal, count = 0; count < MAX_HOLDING_GATES && history.graph.gate(next); count++) {
    delay += delays.of(next);
    const { cofactor, since: steady } = stateAt(context, next, Math.max(start, time - delay));
    if (!cofactor.isWire) return undefined;
    if (steady > start) since = Math.max(since, steady + delay);
    isInverted ^= cofactor.value;
    next = history.graph.fanIn.at(next)[cofactor.pins[0]];
    if (next === q) return isInverted ? undefined : since;
  }
  return signal === q && !history.graph.gate(signal) ? start : undefined;
}

function stateAt(context: WalkContext, signal: Signal, time: number): GateState {
  const { deltas, history, unknowns } = context;
  const { graph } = history;
  const gate = graph.gate(signal) as Gate;
  const inputs = Array.from(graph.fanIn.at(signal));
  const values = inputs.map((input): Value => {
    const value = deltas.valueAt(input, time);
    // A z from outside is a root of its own, unless it only leaves a net to its other drivers.
    return value === Z && !(joinsDrivers(gate) || (passesZ(gate) && graph.gate(input)?.inputCount === 0)) ? X : value;
  });
  const outside = joinsDrivers(gate) ? inputs.findIndex((input) => unknowns.pads.has(input)) : -1;
  if (outside >= 0) {
    // A dump shows a bidirectional port, but not who drives it. The outside is taken to drive X if the inside is
    // off, nothing if the inside gives the X itself, and else the opposite value, since only a clash explains the X.
    const inside = gate.evaluate(values.with(outside, Z));
    values[outside] = inside === Z ? X : inside === X ? Z : inside === LOW ? HIGH : LOW;
    if (inside === X) unknowns.quietPads.add(unknowns.pads.get(inputs[outside]) as Signal);
  }
  const cofactor = Cofactor.of(gate, values);
  const known = inputs
    .flatMap((input, pin) => (values[pin] === X ? [] : { pin, since: deltas.since(input, time) }))
    .sort((a, b) => b.since - a.since);
  // The state has lasted since the latest change that matters. Unselected data, for one, may have changed after that.
  for (const { pin, since } of known) {
    values[pin] = X;
    if (joinsDrivers(gate) || Cofactor.of(gate, values).pins.includes(pin)) return { time, cofactor, since };
  }
  return { time, cofactor, since: context.start };
}

/** A z is passed on as it is only within an expression, or on its way to other drivers. Else its own net is the root. */
function takesZ(graph: SimulatedGraph, signal: Signal, input: Signal): boolean {
  const passes = (wire: Signal): boolean => graph.gate(wire) !== undefined && passesZ(graph.gate(wire) as Gate);
  if (!passes(signal)) return false;
  return !graph.isNet[input] || [...graph.ahead([signal], passes)].some((wire) => joinsDrivers(graph.gate(wire)));
}

function isCertain({ cofactor }: GateState): boolean {
  return cofactor.pins.length === 0 && !isXOrZ(cofactor.value);
}

/** A slow gate still shows an X that its inputs have lost. This goes back to when the inputs still had it. */
function lastStateWithX(context: WalkContext, signal: Signal, time: number, state: GateState): GateState {
  for (let earlier = state; isCertain(earlier); ) {
    const since = Math.ceil(earlier.since);
    if (since <= context.start || time - since >= context.delays.tolerance) return state;
    earlier = stateAt(context, signal, since - 1);
    if (!isCertain(earlier)) return earlier;
  }
  return state;
}

/** The gate's function gives a value, and the simulation has X. */
function* unexplained(context: WalkContext, signal: Signal, time: number, state: GateState): WalkStep<Interval> {
  const { history, deltas, delays, unknowns, start } = context;
  const { graph } = history;
  const { value } = state.cofactor;
  if (time - start < delays.tolerance && history.dumped.has(signal)) return { wire: value, since: start };
  const inside = graph.behind([signal], (wire) => wire === signal || (!graph.isNet[wire] && !graph.register(wire)));
  inside.delete(signal);
  const pins = [...inside].filter((wire) => graph.isNet[wire] || graph.register(wire));
  const unknown = [...pins, ...inside].find((pin) => isXOrZ(deltas.valueAt(pin, state.time)));
  if (unknown === undefined) return unknowns.root(signal, 'model', time);
  const interval = unknowns.read(unknown, state.time, yield { signal: unknown, time: state.time });
  const since = Math.max(state.since, interval.since, deltas.since(signal, time));
  return typeof interval.wire === 'number'
    ? { wire: value, since }
    : unknowns.pessimisticX(signal, since, value, interval.wire);
}
