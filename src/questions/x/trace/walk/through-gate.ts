import { HIGH, LOW, X, Z } from '../../../../formats/dump/change-log.js';
import type { Value } from '../../../../logic/domain.js';
import { type Gate, joinsDrivers } from '../../../../logic/gate.js';
import type { Signal } from '../../../../netlist/module.js';
import { isXOrZ } from '../../../../simulation/dump/history.js';
import { passesZ, type SimulatedGraph } from '../../../../simulation/dump/simulated-graph.js';
import { Cofactor } from './cofactor.js';
import type { WalkContext } from './ground.js';
import type { Carried, Interval, WalkStep } from './unknown.js';

/** No register holds its value through more gates than this. */
const MAX_HOLDING_GATES = 64;

/** A gate as it stands at a time. */
interface Standing {
  readonly time: number;
  readonly cofactor: Cofactor;
  /** From when its known inputs have made it that cofactor. */
  readonly since: number;
}

/** What the X at a gate's output stands for. */
export function* throughGate(ground: WalkContext, signal: Signal, time: number): WalkStep<Interval> {
  const { history, rounds, delays, unknowns, start } = ground;
  const { graph } = history;
  if (graph.loopCuts.has(signal)) {
    const held = holdsSince(ground, signal, signal, time);
    if (held !== undefined && held <= start) return unknowns.root(signal, 'power-up', time);
    if (held !== undefined && held <= time) return yield { signal, time: Math.ceil(held) - 1, isEarlier: true };
  }
  const delay = delays.of(signal);
  const standing = cause(ground, signal, time, standingAt(ground, signal, Math.max(start, time - delay)));
  const { cofactor } = standing;
  const onset = history.dumped.has(signal) ? rounds.since(signal, time) : start;
  if (isCertain(standing)) return yield* unexplained(ground, signal, time, standing);

  const inputs = graph.fanIn.at(signal);
  const wires: Carried[] = cofactor.values.map((value) => (value === X ? LOW : value));
  const lateness = (pin: number): number => rounds.since(inputs[pin], standing.time);
  const followed =
    ground.reach === 'one' ? cofactor.pins.toSorted((a, b) => lateness(b) - lateness(a)).slice(0, 1) : cofactor.pins;
  let { since } = standing;
  for (const pin of followed) {
    const driven = yield { signal: inputs[pin], time: standing.time };
    const span = takesZ(graph, signal, inputs[pin]) ? driven : unknowns.read(inputs[pin], standing.time, driven);
    wires[pin] = span.wire;
    since = Math.max(since, span.since);
  }
  return unknowns.apply(signal, time, Math.max(onset, since > start ? since + delay : start), cofactor.gate, wires);
}

/** If `signal` is only a copy of `state` at a time, as in a register that is not enabled: from when it has been. */
export function holdsSince(ground: WalkContext, signal: Signal, state: Signal, time: number): number | undefined {
  const { history, delays, start } = ground;
  let [since, delay, isInverted] = [start, 0, 0];
  for (let next = signal, count = 0; count < MAX_HOLDING_GATES && history.graph.gate(next); count++) {
    delay += delays.of(next);
    const { cofactor, since: steady } = standingAt(ground, next, Math.max(start, time - delay));
    if (!cofactor.isWire) return undefined;
    if (steady > start) since = Math.max(since, steady + delay);
    isInverted ^= cofactor.value;
    next = history.graph.fanIn.at(next)[cofactor.pins[0]];
    if (next === state) return isInverted ? undefined : since;
  }
  return signal === state && !history.graph.gate(signal) ? start : undefined;
}

function standingAt(ground: WalkContext, signal: Signal, time: number): Standing {
  const { rounds, history, unknowns } = ground;
  const { graph } = history;
  const gate = graph.gate(signal) as Gate;
  const inputs = Array.from(graph.fanIn.at(signal));
  const values = inputs.map((input): Value => {
    const value = rounds.valueAt(input, time);
    // A z from outside is a root of its own, unless it only leaves a net to its other drivers.
    return value === Z && !(joinsDrivers(gate) || (passesZ(gate) && graph.gate(input)?.inputCount === 0)) ? X : value;
  });
  const outside = joinsDrivers(gate) ? inputs.findIndex((input) => unknowns.pads.has(input)) : -1;
  if (outside >= 0) {
    // A dump shows a bidirectional port, but not who drives it. The outside is blamed only for what the inside is not.
    const inside = gate.evaluate(values.with(outside, Z));
    values[outside] = inside === Z ? X : inside === X ? Z : HIGH - inside;
  }
  const cofactor = Cofactor.of(gate, values);
  const known = inputs
    .flatMap((input, pin) => (values[pin] === X ? [] : { pin, since: rounds.since(input, time) }))
    .sort((a, b) => b.since - a.since);
  // A known input that makes no difference may change without ending the span: the data that is not selected.
  const needed = known.find(({ pin }) => {
    values[pin] = X;
    return joinsDrivers(gate) || Cofactor.of(gate, values).pins.includes(pin);
  });
  return { time, cofactor, since: needed?.since ?? ground.start };
}

/** A z is passed on as it is only within an expression, or on its way to other drivers. Else its own net is the root. */
function takesZ(graph: SimulatedGraph, signal: Signal, input: Signal): boolean {
  const passes = (wire: Signal): boolean => graph.gate(wire) !== undefined && passesZ(graph.gate(wire) as Gate);
  if (!passes(signal)) return false;
  return !graph.isNet[input] || [...graph.ahead([signal], passes)].some((wire) => joinsDrivers(graph.gate(wire)));
}

function isCertain({ cofactor }: Standing): boolean {
  return cofactor.pins.length === 0 && !isXOrZ(cofactor.value);
}

/** A slow gate still shows an X that its inputs have lost. Then this is the gate as it last stood with that X. */
function cause(ground: WalkContext, signal: Signal, time: number, standing: Standing): Standing {
  for (let earlier = standing; isCertain(earlier); ) {
    const since = Math.ceil(earlier.since);
    if (since <= ground.start || time - since >= ground.delays.longest) return standing;
    earlier = standingAt(ground, signal, since - 1);
    if (!isCertain(earlier)) return earlier;
  }
  return standing;
}

/** The gate's function gives a value, and the simulation has X. */
function* unexplained(ground: WalkContext, signal: Signal, time: number, standing: Standing): WalkStep<Interval> {
  const { history, rounds, delays, unknowns, start } = ground;
  const { graph } = history;
  const { value } = standing.cofactor;
  if (time - start < delays.longest && history.dumped.has(signal)) return { wire: value, since: start };
  const inside = graph.behind([signal], (wire) => wire === signal || (!graph.isNet[wire] && !graph.register(wire)));
  inside.delete(signal);
  const pins = [...inside].filter((wire) => graph.isNet[wire] || graph.register(wire));
  const unknown = [...pins, ...inside].find((pin) => isXOrZ(rounds.valueAt(pin, standing.time)));
  if (unknown === undefined) return unknowns.root(signal, 'model', time);
  const span = unknowns.read(unknown, standing.time, yield { signal: unknown, time: standing.time });
  const since = Math.max(standing.since, span.since, rounds.since(signal, time));
  return typeof span.wire === 'number' ? { wire: value, since } : unknowns.despite(signal, since, value, span.wire);
}
