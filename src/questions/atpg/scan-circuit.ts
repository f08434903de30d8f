import { memoised } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import { boxesOf } from '../../netlist/black-boxes.js';
import { graphOf, SOURCE } from '../../netlist/graph.js';
import type { Port, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import {
  type AndGraph,
  GRAPH_FALSE,
  GRAPH_TRUE,
  type GraphLiteral,
  HIDDEN,
  INPUT,
  OBSERVED,
  type StuckAt,
  UNKNOWN,
} from './faults/and-graph.js';
import { type Sites, sitesOf } from './faults/fault-list.js';
import { GraphBuilder } from './faults/graph-builder.js';
import { Lowering, type Rails } from './faults/lowering.js';
import { wireGate } from './pins/pin-level-module.js';
import { PinLevelNetlist } from './pins/pin-level-netlist.js';
import { requireTestable } from './testable.js';

/** A place in a pattern: a port, or one side of a register. `signal` is one of the pin-level netlist. */
export interface PatternColumn {
  readonly name: string;
  readonly signal: Signal;
}

/** A place where a fault does harm, though no tester sees it. `signal` is one of the pin-level netlist. */
export type HiddenEnd = { readonly signal: Signal } & (
  | { readonly kind: 'box'; readonly box: string }
  | { readonly kind: 'clock' | 'state'; readonly register: number }
);

/** An input pin or a register that has one value in every pattern. A pin that leads only to clocks has no column. */
export interface HeldPin {
  readonly name: string;
  readonly value: '0' | '1';
  readonly column?: number;
}

/** A circuit as a tester has it under full scan: every register's output can be set, and its next state seen. */
export interface ScanCircuit extends Sites {
  readonly pinLevel: PinLevelNetlist;
  readonly graph: AndGraph;
  /** `bit` is an index in the graph's inputs. At a bidirectional port, the next one says that the tester lets go. */
  readonly inputs: readonly (PatternColumn & { readonly bit: number; readonly canFloat: boolean })[];
  readonly outputs: readonly (PatternColumn & { readonly sink: number })[];
  readonly hidden: readonly HiddenEnd[];
  readonly held: readonly HeldPin[];
  /** Two for each line: stuck at 0, and at 1. */
  readonly faults: readonly StuckAt[];
  /** Each is true while two drivers of a bus are on. */
  readonly clashes: readonly GraphLiteral[];
  /** For each signal of the pin-level netlist. */
  readonly literals: Int32Array;
  /** The signals of the pin-level netlist that can be `z`. */
  readonly floating: ReadonlySet<Signal>;
}

export const scanCircuitOf = memoised((netlist: Netlist): ScanCircuit => {
  requireTestable(netlist);
  return lower(new PinLevelNetlist(netlist));
});

/** Builds the graph: its inputs, then a part for each gate and a line for each fault site, and then its sinks. */
function lower(pinLevel: PinLevelNetlist): ScanCircuit {
  const sites = sitesOf(pinLevel);
  const builder = new GraphBuilder();
  const { inputs, sources } = addInputs(builder, pinLevel, sites);
  const hidden = hiddenEndsOf(pinLevel);
  const states = new Set(hidden.flatMap(({ kind, signal }) => (kind === 'state' ? signal : [])));
  const { values, floats, faultLiterals, clashes } = addGates(builder, pinLevel, sites, sources, (signal, rails) => {
    if (states.has(signal)) builder.node(HIDDEN, [rails.value]);
    return rails;
  });
  const observed = addSinks(builder, pinLevel, values, floats);
  for (const { kind, signal } of hidden) if (kind !== 'state') builder.node(HIDDEN, [values[signal]]);
  const { graph, literal, stuckAtFalse } = builder.finish();
  return {
    ...sites,
    pinLevel,
    graph,
    inputs,
    outputs: observed.map((column) => ({ ...column, sink: literal(column.sink) >> 1 })),
    hidden,
    held: [],
    faults: Array.from(faultLiterals, stuckAtFalse),
    clashes: clashes.map(literal),
    literals: values.map(literal),
    floating: new Set(graphOf(pinLevel.netlist).signals.filter((signal) => floats[signal] !== GRAPH_FALSE)),
  };
}

/**
 * The circuit as seen by something that sets some inner signals and looks at others, with its faults in the same order.
 * The graph's inputs are the circuit's own, and then one for each forced signal. Those that are `driven` are seen as
 * their drivers give them, before any fault of their own.
 */
export function probedGraph(
  circuit: ScanCircuit,
  forced: readonly Signal[],
  observed: readonly Signal[],
  driven: ReadonlySet<Signal>,
): Pick<ScanCircuit, 'graph' | 'faults'> {
  const builder = new GraphBuilder();
  const { sources } = addInputs(builder, circuit.pinLevel, circuit);
  const forces = new Map(forced.map((signal) => [signal, { value: builder.node(INPUT), floats: GRAPH_FALSE }]));
  const force = (signal: Signal, own: Rails): Rails => {
    const rails = forces.get(signal) ?? own;
    if (driven.has(signal)) builder.node(OBSERVED, [rails.value]);
    return rails;
  };
  const { values, faultLiterals } = addGates(builder, circuit.pinLevel, circuit, sources, force);
  for (const signal of observed) builder.node(OBSERVED, [values[signal]]);
  const { graph, stuckAtFalse } = builder.finish();
  return { graph, faults: Array.from(faultLiterals, stuckAtFalse) };
}

/** An asynchronous control changes what a register stores even while its output and its next state show nothing. */
function hiddenEndsOf({ netlist, states }: PinLevelNetlist): HiddenEnd[] {
  return [
    ...boxesOf(netlist).flatMap(({ name, inputs }) =>
      inputs.map(({ signal }): HiddenEnd => ({ kind: 'box', box: name, signal })),
    ),
    ...netlist.registers.flatMap(({ clock, loads }, register): HiddenEnd[] => [
      ...(clock ? [{ kind: 'clock', register, signal: clock.signal } as const] : []),
      ...(loads.length > 0 ? [{ kind: 'state', register, signal: states[register] } as const] : []),
    ]),
  ];
}

/** One side of each register, as columns of a pattern. */
function registerColumns({ netlist, original }: PinLevelNetlist, pin: 'q' | 'd'): PatternColumn[] {
  const names = Names.of(original);
  return netlist.registers.map((own, i) => ({ name: names.address(original.registers[i][pin]), signal: own[pin] }));
}

function addInputs(builder: GraphBuilder, pinLevel: PinLevelNetlist, { clocks, supplies }: Sites) {
  const { netlist } = pinLevel;
  const sources = new Map<Signal, Rails>();
  for (const { signal, supply } of supplies)
    sources.set(signal, { value: supply === netlist.logic.trueValue ? GRAPH_TRUE : GRAPH_FALSE, floats: GRAPH_FALSE });
  const leftOut = new Set([...clocks, ...supplies].map(({ signal }) => signal));
  const ports = portsOf(netlist, 'in').filter(({ signal }) => !leftOut.has(signal));
  const settable: Omit<Port, 'direction'>[] = [...ports, ...registerColumns(pinLevel, 'q')];
  let bits = 0;
  const inputs = settable.map(({ name, signal, pad }) => {
    const column = { name, signal, bit: bits, canFloat: pinLevel.drivers.has(signal) && pad !== undefined };
    bits += column.canFloat ? 2 : 1;
    sources.set(signal, column.canFloat ? releasable(builder) : { value: builder.node(INPUT), floats: GRAPH_FALSE });
    return column;
  });
  return { inputs, sources };
}

/** `tap` meets each signal as its driver gives it, before any fault on its line, and returns what is to go on. */
function addGates(
  builder: GraphBuilder,
  { netlist, literals }: PinLevelNetlist,
  { lines }: Sites,
  sources: ReadonlyMap<Signal, Rails>,
  tap: (signal: Signal, rails: Rails) => Rails,
) {
  const { cells, pins, logic } = netlist;
  const { drivers, signals } = graphOf(netlist);
  const lowering = new Lowering(builder, logic);
  const lineOn = new Int32Array(drivers.length).fill(NONE);
  for (const [line, { signal }] of lines.entries()) lineOn[signal] = line;
  const faultLiterals = new Int32Array(2 * lines.length);
  const [values, floats] = [new Int32Array(drivers.length), new Int32Array(drivers.length)];
  // A reader makes one signal of every `z` in a module, but each pin that is tied to one floats by itself.
  const railsOf = (signal: Signal): Rails => ({
    value: floats[signal] === GRAPH_TRUE && literals.has(signal) ? builder.node(UNKNOWN) : values[signal],
    floats: floats[signal],
  });
  const clashes: GraphLiteral[] = [];
  const wire = wireGate(logic);
  for (const signal of signals) {
    const cell = drivers[signal];
    let rails: Rails;
    if (cell === SOURCE) rails = sources.get(signal) ?? { value: builder.node(UNKNOWN), floats: GRAPH_FALSE };
    else if (cells.relation(cell) === wire) rails = railsOf(pins.items[pins.starts[cell]]);
    else rails = lowering.add(cells.gate(cell), Array.from(cells.inputs(cell), railsOf));
    if (cell !== SOURCE && cells.gate(cell).role === 'resolver') {
      const [a, b] = Array.from(pins.at(cell), (driver) => floats[driver]);
      if (a !== GRAPH_FALSE || b !== GRAPH_FALSE) clashes.push(builder.and([a ^ 1, b ^ 1]));
    }
    rails = tap(signal, rails);
    if (lineOn[signal] !== NONE) rails = throughLine(builder, rails, faultLiterals, 2 * lineOn[signal]);
    values[signal] = rails.value;
    floats[signal] = rails.floats;
  }
  return { values, floats, faultLiterals, clashes };
}

/** A tester sees the output ports and the next states. Whether a port floats matters unseen. */
function addSinks(builder: GraphBuilder, pinLevel: PinLevelNetlist, values: Int32Array, floats: Int32Array) {
  const { netlist } = pinLevel;
  const ports = portsOf(netlist, 'out');
  const columns = [...ports, ...registerColumns(pinLevel, 'd')];
  const observed = columns.map(({ name, signal }) => ({
    name,
    signal,
    sink: builder.node(OBSERVED, [values[signal]]),
  }));
  for (const { signal } of ports) if (floats[signal] !== GRAPH_FALSE) builder.node(HIDDEN, [floats[signal]]);
  return observed;
}

/** What a tester puts on a bidirectional port: a value, or nothing. */
function releasable(builder: GraphBuilder): Rails {
  const [driven, floats] = [builder.node(INPUT), builder.node(INPUT)];
  const value = builder.or([builder.and([floats ^ 1, driven]), builder.and([floats, builder.node(UNKNOWN)])]);
  return { value, floats };
}

/** Passes a signal through a line, and notes the two literals that its faults hold at false. */
function throughLine(builder: GraphBuilder, { value, floats }: Rails, faults: Int32Array, first: number): Rails {
  if (floats === GRAPH_FALSE) {
    const line = builder.line(value);
    faults[first] = line;
    faults[first + 1] = line ^ 1;
    return { value: line, floats };
  }
  // A stuck line does not float either, so each fault is a switch that works both rails.
  const [notLow, notHigh]: GraphLiteral[] = [builder.line(GRAPH_TRUE), builder.line(GRAPH_TRUE)];
  faults.set([notLow, notHigh], first);
  return {
    value: builder.or([builder.and([value, notLow]), notHigh ^ 1]),
    floats: builder.and([floats, notLow, notHigh]),
  };
}
