import { remember } from '../../base/remember.js';
import { Gate } from '../../logic/gate.js';
import type { Signal } from '../module.js';
import { type Netlist, portsOf } from '../netlist.js';

/** In `drivers`: the signal is a source, which no gate computes. */
export const SOURCE = -1;

/**
 * A netlist read as a computation. Choose values for the sources and evaluate the gates in `order`: the result is a
 * solution exactly when it passes the `checks`.
 */
export interface Dataflow {
  /** For each signal, the cell that computes it, or `SOURCE`. */
  readonly drivers: Int32Array;
  /** The drivers, each after those that it reads. */
  readonly order: Int32Array;
  /** The other cells: relations, gates that share an output, and one gate of each loop. */
  readonly checks: readonly number[];
  /** Every signal, depth first from the outputs and after those that it depends on, so neighbours stay close. */
  readonly signals: Int32Array;
}

const dataflows = new WeakMap<Netlist, Dataflow>();

export function dataflowOf(netlist: Netlist): Dataflow {
  return remember(dataflows, netlist, () => {
    const drivers = soleDrivers(netlist);
    const signals = sortAndCutLoops(netlist, drivers);
    const order = signals.map((signal) => drivers[signal]).filter((cell) => cell !== SOURCE);
    const checks: number[] = [];
    for (let cell = 0; cell < netlist.cells.count; cell++) {
      if (drivers[netlist.pins.last(cell)] !== cell) checks.push(cell);
    }
    return { drivers, order, checks, signals };
  });
}

function soleDrivers(netlist: Netlist): Int32Array {
  const { alphabets, cells, pins, registers } = netlist;
  const drivers = new Int32Array(alphabets.length).fill(SOURCE);
  const free: Signal[] = [...portsOf(netlist, 'in').map(({ signal }) => signal), ...registers.map(({ q }) => q)];
  for (let cell = 0; cell < cells.count; cell++) {
    if (!(cells.relation(cell) instanceof Gate)) continue;
    const output = pins.last(cell);
    if (drivers[output] !== SOURCE) free.push(output);
    drivers[output] = cell;
  }
  for (const signal of free) drivers[signal] = SOURCE;
  return drivers;
}

const UNSEEN = 0;
const ON_PATH = 1;
const DONE = 2;

/** A signal that turns out to depend on itself is made a source in `drivers`. */
function sortAndCutLoops(netlist: Netlist, drivers: Int32Array): Int32Array {
  const { starts, items } = netlist.pins;
  const state = new Uint8Array(drivers.length);
  const sorted = new Int32Array(drivers.length);
  const path: Signal[] = [];
  const nextPins: number[] = [];
  let count = 0;

  const enter = (signal: Signal): void => {
    state[signal] = ON_PATH;
    path.push(signal);
    nextPins.push(drivers[signal] === SOURCE ? 0 : starts[drivers[signal]]);
  };
  const visit = (root: Signal): void => {
    if (state[root] === UNSEEN) enter(root);
    while (path.length > 0) {
      const signal = path[path.length - 1];
      const pin = nextPins[path.length - 1]++;
      if (drivers[signal] === SOURCE || pin === starts[drivers[signal] + 1] - 1) {
        if (state[signal] === ON_PATH) sorted[count++] = signal;
        state[signal] = DONE;
        path.pop();
        nextPins.pop();
      } else if (state[items[pin]] === UNSEEN) enter(items[pin]);
      else if (state[items[pin]] === ON_PATH) {
        drivers[items[pin]] = SOURCE;
        state[items[pin]] = DONE;
        sorted[count++] = items[pin];
      }
    }
  };

  for (const { signal } of netlist.top.ports.filter(({ direction }) => direction !== 'in')) visit(signal);
  for (const { d } of netlist.registers) visit(d);
  for (let signal = 0; signal < drivers.length; signal++) visit(signal);
  return sorted;
}

/** The signals on the checks. A loop or a relation can tie any signal to these, though they lie outside its cone. */
export function checkedSignals(netlist: Netlist): Signal[] {
  return dataflowOf(netlist).checks.flatMap((cell) => Array.from(netlist.pins.at(cell)));
}
