import { Model } from '../../../compile/model.js';
import { only, type Value } from '../../../logic/domain.js';
import { graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import { flatten } from '../../../netlist/netlist.js';
import { type StuckAt, withFault } from '../faults/and-graph.js';
import type { Showing } from '../faults/certainty.js';
import { FaultSimulator, filledWith } from '../faults/fault-simulator.js';
import { type Pattern, simulate, valueIn } from '../patterns/pattern.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { FaultyCircuit, type Stuck } from './faulty-circuit.js';
import { roth, rothValue } from './roth.js';

/** A test, with a piece of the circuit in Roth's logic under it. */
export interface ShownTest {
  /** Whether it rests on unknowns that cancel. The values here are then those with every unknown at 0. */
  readonly cancels: boolean;
  /** The output that the path ends at. */
  readonly output: string;
  readonly model: Model;
  readonly domains: Int32Array;
  /** The model's signals that carry `d` or `dn`, from the fault to that output. */
  readonly path: readonly Signal[];
  /** Whether the piece is all that the output depends on, and not only the gates of the path. */
  readonly isWhole: boolean;
}

/** Past this many gates, a drawing hides the path more than it shows it. */
const MAX_GATES = 40;

/** For a test in which unknowns cancel, `certain` is where it shows the fault. */
export function showTest(
  circuit: ScanCircuit,
  fault: StuckAt,
  stuck: Stuck,
  pattern: Pattern,
  certain?: Showing,
): ShownTest {
  const cancels = certain !== undefined;
  const { pinLevel, outputs } = circuit;
  const { netlist } = pinLevel;
  const { order } = graphOf(netlist);
  const valueOn = valuesOf(circuit, fault, stuck, pattern, cancels);

  const [d, dn] = [rothValue('1', '0'), rothValue('0', '1')];
  const routes = new Map([[stuck.signal, { from: stuck.signal, length: 0 }]]);
  const lengthTo = (signal: Signal): number => routes.get(signal)?.length ?? Infinity;
  const nearest = (a: Signal, b: Signal): Signal => (lengthTo(b) < lengthTo(a) ? b : a);
  const differs = (signal: Signal): boolean => valueOn(signal) === d || valueOn(signal) === dn;
  for (const cell of order) {
    const from = netlist.pins.at(cell).reduce(nearest);
    const signal = netlist.pins.last(cell);
    // A driver that the fault turns off or on carries the effect too, though Roth's logic has no value for that.
    if (routes.has(from) && from !== signal && (differs(signal) || circuit.floating.has(signal)))
      routes.set(signal, { from, length: lengthTo(from) + 1 });
  }
  const shown = outputs.filter(({ signal, sink }) => (cancels ? sink === certain >> 1 : differs(signal)));
  const output = shown.reduce((a, b) => (nearest(a.signal, b.signal) === a.signal ? a : b));
  const path = [output.signal];
  while (path[path.length - 1] !== stuck.signal) path.push(routes.get(path[path.length - 1])?.from ?? stuck.signal);
  path.reverse();

  const cone = graphOf(netlist).cone([output.signal]);
  const isWhole = cone.signals.filter((signal) => pinLevel.nets.has(signal)).length - cone.sources.length <= MAX_GATES;
  const view = new FaultyCircuit(pinLevel, stuck);
  view.addFault();
  const { gates } = isWhole ? cone : graphOf(netlist).cone(path.slice(1), (input) => view.isInner(input));
  for (const cell of gates) view.addCell(cell);
  const signals = [...new Set(path.filter((signal) => !view.isInner(signal)).map((signal) => view.signalFor(signal)))];
  const model = new Model(flatten(view.finish([output]), roth()));
  const domains = new Int32Array(model.netlist.alphabets.length).fill(roth().alphabet.full);
  for (const [signal, own] of view.signals) domains[own] = only(valueOn(signal));
  return { cancels, output: output.name, model, domains, path: signals, isWhole };
}

/** Each signal's value in Roth's logic. `~stuck.signal` stands for the fault gate's input. */
function valuesOf(
  circuit: ScanCircuit,
  fault: StuckAt,
  stuck: Stuck,
  pattern: Pattern,
  isFilled: boolean,
): (signal: Signal) => Value {
  const { graph, literals, pinLevel } = circuit;
  const [good, faulty] = [0, 1].map(() => (isFilled ? filledWith(0, graph) : new FaultSimulator(graph)));
  simulate(good, [pattern]);
  withFault(graph, fault, () => simulate(faulty, [pattern]));
  // Wires and inverters are no nodes, so those behind the fault share one with those before it.
  const site = literals[stuck.signal];
  const behind = new Set([stuck.signal]);
  const { pins } = pinLevel.netlist;
  for (const cell of graphOf(pinLevel.netlist).order) {
    if (literals[pins.last(cell)] >> 1 === site >> 1 && pins.at(cell).some((signal) => behind.has(signal)))
      behind.add(pins.last(cell));
  }
  return (signal) => {
    const literal = literals[signal < 0 ? ~signal : signal];
    const value = valueIn(good.good, literal);
    if (signal < 0) return rothValue(value, value);
    return rothValue(value, behind.has(signal) ? `${stuck.value ^ literal ^ site}` : valueIn(faulty.good, literal));
  };
}
