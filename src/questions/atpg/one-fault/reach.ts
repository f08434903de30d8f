import { Cones } from '../../../netlist/dataflow/cones.js';
import { dataflowOf } from '../../../netlist/dataflow/dataflow.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';

/** The signals that depend on one, with itself, each after those that it reads. */
export function reachOf(netlist: Netlist, start: Signal): Set<Signal> {
  const { pins } = netlist;
  const reach = new Set([start]);
  for (const cell of dataflowOf(netlist).order)
    if (pins.at(cell).some((signal) => reach.has(signal))) reach.add(pins.last(cell));
  return reach;
}

/** The signals that every path from `start` to one of `ends` passes, in order. */
export function dominatorsOf(netlist: Netlist, start: Signal, ends: readonly Signal[]): Signal[] {
  const { drivers } = dataflowOf(netlist);
  const feeding = new Set(new Cones(netlist).of(ends).signals);
  const between = [...reachOf(netlist, start)].filter((signal) => feeding.has(signal));
  const positions = new Map(between.map((signal, position) => [signal, position]));
  // In this order, a signal is on every path if no wire leads past it.
  const furthest = [...between.keys()];
  for (const [position, signal] of between.entries()) {
    for (const input of position === 0 ? [] : netlist.pins.at(drivers[signal]))
      if (positions.has(input)) furthest[positions.get(input) as number] = position;
  }
  for (const end of ends) furthest[positions.get(end) as number] = Infinity;
  let passed = 0;
  return between.filter((_, position) => {
    const isNeck = passed <= position;
    passed = Math.max(passed, furthest[position]);
    return isNeck;
  });
}
