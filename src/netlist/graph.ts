// Who drives a signal, who reads it, and what a loop is. A netlist is bare arrays of cells and pins; this is the one
// index over them, built once for each netlist and shared by every question.
//
// The graph reads a netlist as a computation. A signal is *computed* if exactly one gate drives it and it is neither an
// input nor a register's output. Every other signal is a *source*. A *loop* is a cycle of computed signals, and each is
// cut at one of them, which becomes a source too. The cells that then compute nothing are the *checks*: the *feedback*
// gate of each cut, and the true *constraints*, which are relations and gates that share an output.
//
// Invariant: choose any values for the sources, and evaluate the gates in `order`. The result is a solution of the
// netlist exactly when it passes every check.

import { memoised, remember } from '../base/caches.js';
import { checkpoint } from '../base/deadline.js';
import { Lists, Marks, NONE } from '../base/lists.js';
import type { Gate } from '../logic/gate.js';
import { readAs } from '../logic/special-gates.js';
import type { Module, Signal } from './module.js';
import { type Netlist, portsOf } from './netlist.js';
import type { Cells } from './parts.js';
import { inputsOf, type Register } from './register.js';

/** In `drivers`: the signal is a source. */
export const SOURCE = NONE;

type SignalTest = (signal: Signal) => boolean;

/** What some signals are computed from. Each signal and gate comes after those that it reads. */
export interface Cone {
  readonly signals: readonly Signal[];
  readonly sources: readonly Signal[];
  readonly gates: readonly number[];
}

/** The part of the graph that hot loops index themselves. */
export interface Dataflow {
  /** For each signal, the cell that computes it, or `SOURCE`. */
  readonly drivers: Int32Array;
  /** Every signal, depth first from the outputs and after those that it is computed from, so neighbours stay close. */
  readonly signals: Int32Array;
  /** The cells that compute a signal, in that order. */
  readonly order: Int32Array;
  readonly checks: readonly number[];
}

export const graphOf = memoised((netlist: Netlist): NetlistGraph => new NetlistGraph(netlist));

/** The arrays are shared, so change only a copy. All but the dataflow are built on first use. */
export class NetlistGraph implements Dataflow {
  readonly drivers: Int32Array;
  readonly signals: Int32Array;
  readonly order: Int32Array;
  readonly checks: readonly number[];
  #feedback: readonly number[] | undefined;
  #inputs: ReadonlySet<Signal> | undefined;
  #registerOf: Int32Array | undefined;
  #cellsOn: Lists | undefined;
  #fanIn: Lists | undefined;
  #fanOut: Lists | undefined;
  #seen: Marks | undefined;

  constructor(readonly netlist: Netlist) {
    const { cells, pins } = netlist;
    const drivers = driversWithLoops(netlist);
    this.drivers = drivers;
    this.signals = sortAndCutLoops(netlist, drivers);
    this.order = this.signals.map((signal) => drivers[signal]).filter((cell) => cell !== SOURCE);
    const checks: number[] = [];
    for (let cell = 0; cell < cells.count; cell++) if (drivers[pins.last(cell)] !== cell) checks.push(cell);
    this.checks = checks;
  }

  /** The gates at which loops are cut. Their outputs hold state. */
  get feedback(): readonly number[] {
    if (!this.#feedback) {
      const uncut = this.checks.length > 0 ? driversWithLoops(this.netlist) : this.drivers;
      this.#feedback = this.checks.filter((cell) => uncut[this.netlist.pins.last(cell)] === cell);
    }
    return this.#feedback;
  }

  /** The checks that are not feedback. */
  get constraints(): number[] {
    const feedback = new Set(this.feedback);
    return this.checks.filter((cell) => !feedback.has(cell));
  }

  /** The signals on the checks. A loop or a relation can tie any signal to these, though they lie outside its cone. */
  get checkedSignals(): Signal[] {
    return this.checks.flatMap((cell) => Array.from(this.netlist.pins.at(cell)));
  }

  /** The signals of the input ports. */
  get inputs(): ReadonlySet<Signal> {
    this.#inputs ??= new Set(portsOf(this.netlist, 'in').map(({ signal }) => signal));
    return this.#inputs;
  }

  /** For each signal, the index of the register whose output it is, or `NONE`. */
  get registerOf(): Int32Array {
    if (!this.#registerOf) {
      this.#registerOf = new Int32Array(this.drivers.length).fill(NONE);
      for (const [index, { q }] of this.netlist.registers.entries()) this.#registerOf[q] = index;
    }
    return this.#registerOf;
  }

  register(signal: Signal): Register | undefined {
    const index = this.registerOf[signal];
    return index === NONE ? undefined : this.netlist.registers[index];
  }

  /** Whether a gate, a register or an input port gives a signal its value. A black box does not count. */
  isDriven(signal: Signal): boolean {
    return gateDrivers(this.netlist)[signal] !== NONE || this.registerOf[signal] !== NONE || this.inputs.has(signal);
  }

  /** For each signal, the cells that have a pin on it. */
  get cellsOn(): Lists {
    this.#cellsOn ??= this.netlist.pins.transposed(this.drivers.length);
    return this.#cellsOn;
  }

  /** For each signal, those that its gate or its register reads. Unlike `drivers`, this goes round loops. */
  get fanIn(): Lists {
    this.#fanIn ??= fanInOf(this);
    return this.#fanIn;
  }

  /** For each signal, the outputs of the gates and registers that read it. */
  get fanOut(): Lists {
    this.#fanOut ??= this.fanIn.transposed(this.drivers.length);
    return this.#fanOut;
  }

  /** The fan-in cone of some signals, back to the sources. It enters only the inputs that it `follows`. */
  cone(roots: readonly Signal[], follows: (input: Signal, gate: number) => boolean = () => true): Cone {
    const { drivers } = this;
    const { starts, items } = this.netlist.pins;
    this.#seen ??= new Marks(drivers.length);
    const signals = inputsFirst(
      roots.toReversed(),
      this.#seen,
      () => true,
      (signal, stack) => {
        const gate = drivers[signal];
        if (gate === SOURCE) return;
        for (let pin = starts[gate + 1] - 2; pin >= starts[gate]; pin--)
          if (follows(items[pin], gate)) stack.push(items[pin]);
      },
    );
    const gates = signals.map((signal) => drivers[signal]).filter((gate) => gate !== SOURCE);
    return { signals, sources: signals.filter((signal) => drivers[signal] === SOURCE), gates };
  }

  /** A signal and all that are computed from it, each after those that it reads. */
  fanOutCone(start: Signal): Set<Signal> {
    const { pins } = this.netlist;
    const cone = new Set([start]);
    for (const cell of this.order) if (pins.at(cell).some((signal) => cone.has(signal))) cone.add(pins.last(cell));
    return cone;
  }

  /** Some signals and all that they depend on, also through registers. It passes only the signals that it `enters`. */
  behind(signals: Iterable<Signal>, enters: SignalTest = () => true): Set<Signal> {
    return reachable(signals, this.fanIn, enters);
  }

  /** Some signals and all that depend on them, likewise. */
  ahead(signals: Iterable<Signal>, leaves: SignalTest = () => true): Set<Signal> {
    return reachable(signals, this.fanOut, leaves);
  }

  /** The signals of a shortest loop through a feedback gate, from its output on, in the direction of the gates. */
  loopThrough(feedback: number): Signal[] {
    const output = this.netlist.pins.last(feedback);
    const readerOf = new Map<Signal, Signal>();
    const queue = [output];
    for (const signal of queue) {
      for (const input of this.register(signal) ? [] : this.fanIn.at(signal)) {
        if (readerOf.has(input)) continue;
        readerOf.set(input, signal);
        queue.push(input);
      }
    }
    const loop = [output];
    for (let signal = readerOf.get(output) as Signal; signal !== output; signal = readerOf.get(signal) as Signal)
      loop.push(signal);
    return loop;
  }
}

const drivingGates = new WeakMap<Cells, Int32Array>();

/** For each signal of a netlist or a module, the first gate that drives it, or `NONE`. This needs no graph. */
export function gateDrivers({ cells, alphabets }: Netlist | Module): Int32Array {
  return remember(drivingGates, cells, () => {
    const gates = new Int32Array(alphabets.length).fill(NONE);
    for (let cell = cells.count - 1; cell >= 0; cell--) if (cells.isGate(cell)) gates[cells.pins.last(cell)] = cell;
    return gates;
  });
}

/** The gate with no inputs that drives a signal, if one does. */
export function constantOn(circuit: Netlist | Module, signal: Signal): Gate | undefined {
  const cell = gateDrivers(circuit)[signal];
  return cell !== NONE && circuit.cells.gate(cell).inputCount === 0 ? circuit.cells.gate(cell) : undefined;
}

/** For each signal, the gate that computes it before any loop is cut, or `SOURCE`. The array is the caller's own. */
export function driversWithLoops(netlist: Netlist): Int32Array {
  const { alphabets, cells, pins, registers } = netlist;
  const drivers = new Int32Array(alphabets.length).fill(SOURCE);
  const sources: Signal[] = [...portsOf(netlist, 'in').map(({ signal }) => signal), ...registers.map(({ q }) => q)];
  for (let cell = 0; cell < cells.count; cell++) {
    if (!cells.isGate(cell)) continue;
    const output = pins.last(cell);
    if (drivers[output] !== SOURCE) sources.push(output);
    drivers[output] = cell;
  }
  for (const signal of sources) drivers[signal] = SOURCE;
  return drivers;
}

const UNSEEN = 0;
const ON_PATH = 1;
const DONE = 2;

/** Topological order by depth-first search. A signal that turns out to depend on itself is made a source in `drivers`. */
function sortAndCutLoops(netlist: Netlist, drivers: Int32Array): Int32Array {
  const { starts, items } = netlist.pins;
  const state = new Uint8Array(drivers.length);
  const sorted = new Int32Array(drivers.length);
  const path: Signal[] = [];
  const nextPins: number[] = [];
  let count = 0;

  const enter = (signal: Signal): void => {
    checkpoint();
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

function fanInOf(graph: NetlistGraph): Lists {
  const { netlist } = graph;
  const { pins, registers, alphabets } = netlist;
  const gates = gateDrivers(netlist);
  const starts = new Int32Array(alphabets.length + 1);
  const items = new Int32Array(pins.items.length + registers.flatMap(inputsOf).length);
  let end = 0;
  for (let signal = 0; signal < alphabets.length; signal++) {
    const register = graph.register(signal);
    const cell = gates[signal];
    if (register) for (const input of inputsOf(register)) items[end++] = input;
    else if (cell !== NONE)
      for (let pin = pins.starts[cell]; pin < pins.starts[cell + 1] - 1; pin++) items[end++] = pins.items[pin];
    starts[signal + 1] = end;
  }
  return new Lists(starts, items.subarray(0, end));
}

/** Depth-first search without recursion: the signals on `stack` and behind them that it `enters`, each after its inputs. */
export function inputsFirst(
  stack: Signal[],
  seen: Marks,
  enters: SignalTest,
  pushInputs: (signal: Signal, stack: Signal[]) => void,
): Signal[] {
  const signals: Signal[] = [];
  seen.clear();
  while (stack.length > 0) {
    const entry = stack.pop() as number;
    // A complemented entry stands for a signal whose inputs are done.
    if (entry < 0) signals.push(~entry);
    else if (seen.add(entry) && enters(entry)) {
      checkpoint();
      stack.push(~entry);
      pushInputs(entry, stack);
    }
  }
  return signals;
}

function reachable(signals: Iterable<Signal>, { starts, items }: Lists, passes: SignalTest): Set<Signal> {
  const reached = new Set(signals);
  for (const signal of reached)
    if (passes(signal)) for (let i = starts[signal]; i < starts[signal + 1]; i++) reached.add(items[i]);
  return reached;
}

/** The sets of signals that depend on each other, behind some roots: Tarjan's strongly connected components. */
export function loopsBehind({ cells }: Netlist, drivers: Int32Array, roots: Iterable<Signal>): Signal[][] {
  const CLOSED = 2 ** 31 - 1;
  /** A signal's place on `open`, counted from 1, and then the lowest place that it reaches. */
  const lowest = new Int32Array(drivers.length);
  const open: Signal[] = [];
  const path: { signal: Signal; place: number; inputs: Int32Array; next: number }[] = [];
  const loops: Signal[][] = [];
  const enter = (signal: Signal): void => {
    const inputs = drivers[signal] === SOURCE ? new Int32Array(0) : cells.inputs(drivers[signal]);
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
        for (const member of component) lowest[member] = CLOSED;
        if (component.length > 1 || inputs.includes(signal)) loops.push(component);
      } else if (lowest[inputs[step.next]] === 0) enter(inputs[step.next]);
      else lowest[signal] = Math.min(lowest[signal], lowest[inputs[step.next++]]);
    }
  }
  return loops;
}

/**
 * A signal, and those that buffers and inverters make of it, the nearest first and the uninverted before the others. It
 * goes on only from the signals that it `leaves`.
 */
export function copiesOf(
  graph: NetlistGraph,
  signal: Signal,
  leaves: SignalTest = () => true,
): { signal: Signal; isInverted: boolean }[] {
  const { cells, logic } = graph.netlist;
  const { fanOut, drivers } = graph;
  const copies = [{ signal, isInverted: false }];
  for (const { signal, isInverted } of copies) {
    for (const reader of leaves(signal) ? fanOut.at(signal) : []) {
      const gate = drivers[reader] === SOURCE ? undefined : cells.gate(drivers[reader]);
      if (gate?.inputCount !== 1) continue;
      const results = [logic.falseValue, logic.trueValue]
        .map((value) => readAs(logic, gate.evaluate([value])))
        .join('');
      if (results === '01' || results === '10')
        copies.push({ signal: reader, isInverted: isInverted !== (results === '10') });
    }
  }
  return copies.sort((a, b) => Number(a.isInverted) - Number(b.isInverted));
}
