import { remember } from '../../base/remember.js';
import { Gate } from '../../logic/gate.js';
import type { Signal } from '../module.js';
import { type Netlist, portsOf } from '../netlist.js';
import { dataflowOf, SOURCE } from './dataflow.js';

/** The gates at which the dataflow cut its loops. Its other checks are true constraints. */
export function feedbackGates(netlist: Netlist): number[] {
  const { cells, pins, registers } = netlist;
  const gates = dataflowOf(netlist).checks.filter((cell) => cells.relation(cell) instanceof Gate);
  const drivers = new Map<Signal, number[]>();
  for (const gate of gates) remember(drivers, pins.last(gate), () => []).push(gate);
  for (const { signal } of portsOf(netlist, 'in')) drivers.delete(signal);
  for (const { q } of registers) drivers.delete(q);
  return [...drivers.values()].filter(({ length }) => length === 1).flat();
}

/** For each signal, the gate that alone drives it, in a loop or not, or `SOURCE`. */
export function driversWithLoops(netlist: Netlist): Int32Array {
  const drivers = dataflowOf(netlist).drivers.slice();
  for (const gate of feedbackGates(netlist)) drivers[netlist.pins.last(gate)] = gate;
  return drivers;
}

/** The sets of signals that depend on each other, behind some roots: Tarjan's strongly connected components. */
export function loopsBehind({ pins }: Netlist, drivers: Int32Array, roots: Iterable<Signal>): Signal[][] {
  const DONE = 2 ** 31 - 1;
  /** A signal's place on `open`, counted from 1, and then the lowest place that it reaches. */
  const lowest = new Int32Array(drivers.length);
  const open: Signal[] = [];
  const path: { signal: Signal; place: number; inputs: Int32Array; next: number }[] = [];
  const loops: Signal[][] = [];
  const enter = (signal: Signal): void => {
    const inputs = drivers[signal] === SOURCE ? new Int32Array(0) : pins.at(drivers[signal]).subarray(0, -1);
    lowest[signal] = open.push(signal);
    path.push({ signal, place: open.length, inputs, next: 0 });
  };
  for (const root of roots) {
    if (lowest[root] === 0) enter(root);
    while (path.length > 0) {
      const step = path[path.length - 1];
      const { signal, place, inputs } = step;
      if (step.next === inputs.length) {
        path.pop();
        if (lowest[signal] < place) continue;
        const component = open.splice(place - 1);
        for (const member of component) lowest[member] = DONE;
        if (component.length > 1 || inputs.includes(signal)) loops.push(component);
      } else if (lowest[inputs[step.next]] === 0) enter(inputs[step.next]);
      else lowest[signal] = Math.min(lowest[signal], lowest[inputs[step.next++]]);
    }
  }
  return loops;
}
