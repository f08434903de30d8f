import { remember } from '../../base/caches.js';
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
import { GraphBuilder } from './faults/graph-builder.js';
import { Lowering, type Rails } from './faults/lowering.js';
import { type Sites, sitesOf } from './faults/sites.js';
import { wireGate } from './pins/pin-level-module.js';
import { PinLevelNetlist } from './pins/pin-level-netlist.js';
import { requireTestable } from './testable.js';

/** A place in a pattern: a port, or one side of a register. `signal` is one of the spread netlist. */
export interface PatternColumn {
  readonly name: string;
  readonly signal: Signal;
}

/** A circuit as a tester has it under full scan: every register's output can be set, and its next state seen. */
export interface ScanCircuit extends Sites {
  readonly spread: PinLevelNetlist;
  readonly graph: AndGraph;
  /** `bit` is an index in the graph's inputs. At a bidirectional port, the next one says that the tester lets go. */
  readonly inputs: readonly (PatternColumn & { readonly bit: number; readonly canFloat: boolean })[];
  readonly outputs: readonly (PatternColumn & { readonly sink: number })[];
  /** Two for each line: stuck at 0, and at 1. */
  readonly faults: readonly StuckAt[];
  /** Each is true while two drivers of a bus are on. */
  readonly clashes: readonly GraphLiteral[];
  /** For each signal of the spread netlist. */
  readonly literals: Int32Array;
  /** Those of its signals that can be `z`. */
  readonly floating: ReadonlySet<Signal>;
}

const known = new WeakMap<Netlist, ScanCircuit>();

export function scanCircuitOf(netlist: Netlist): ScanCircuit {
  return remember(known, netlist, () => {
    requireTestable(netlist);
    return lower(new PinLevelNetlist(netlist));
  });
}

function lower(spread: PinLevelNetlist): ScanCircuit {
  const { netlist, original } = spread;
  const { cells, pins, logic, registers } = netlist;
  const sites = sitesOf(spread);
  const names = Names.of(original);
  const builder = new GraphBuilder();
  const lowering = new Lowering(builder, logic);
  const sources = new Map<Signal, Rails>();

  const held = new Set([...sites.clocks, ...sites.supplies].map(({ signal }) => signal));
  for (const { signal, supply } of sites.supplies)
    sources.set(signal, { value: supply === logic.trueValue ? GRAPH_TRUE : GRAPH_FALSE, floats: GRAPH_FALSE });
  let bits = 0;
  const states = registers.map(({ q }, index) => ({ name: names.address(original.registers[index].q), signal: q }));
  const settable: Omit<Port, 'direction'>[] = [
    ...portsOf(netlist, 'in').filter(({ signal }) => !held.has(signal)),
    ...states,
  ];
  const inputs = settable.map(({ name, signal, pad }) => {
    const [bit, canFloat] = [bits, spread.drivers.has(signal) && pad !== undefined];
    bits += canFloat ? 2 : 1;
    sources.set(signal, canFloat ? releasable(builder) : { value: builder.node(INPUT), floats: GRAPH_FALSE });
    return { name, signal, bit, canFloat };
  });

  const { drivers, signals } = graphOf(netlist);
  const lineOn = new Int32Array(drivers.length).fill(-1);
  for (const [line, { signal }] of sites.lines.entries()) lineOn[signal] = line;
  const handles = new Int32Array(2 * sites.lines.length);
  const [values, floats] = [new Int32Array(drivers.length), new Int32Array(drivers.length)];
  const railsOf = (signal: Signal): Rails => ({ value: values[signal], floats: floats[signal] });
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
    if (lineOn[signal] >= 0) rails = throughLine(builder, rails, handles, 2 * lineOn[signal]);
    values[signal] = rails.value;
    floats[signal] = rails.floats;
  }

  const columns = [
    ...portsOf(netlist, 'out'),
    ...registers.map(({ d }, index) => ({ name: names.address(original.registers[index].d), signal: d })),
  ];
  const sinks = columns.map(({ signal }) => builder.node(OBSERVED, [values[signal]]));
  const unseen = [
    ...registers.flatMap(({ clock }) => (clock ? values[clock.signal] : [])),
    ...boxesOf(netlist).flatMap((box) =>
      box.outputs.length > 0 ? box.inputs.map(({ signal }) => values[signal]) : [],
    ),
    ...portsOf(netlist, 'out').flatMap(({ signal }) => (floats[signal] === GRAPH_FALSE ? [] : floats[signal])),
  ];
  for (const literal of unseen) builder.node(HIDDEN, [literal]);

  const { graph, literal, stuckAtFalse } = builder.finish();
  const outputs = columns.map(({ name, signal }, i) => ({ name, signal, sink: literal(sinks[i]) >> 1 }));
  const faults = Array.from(handles, stuckAtFalse);
  const floating = new Set(signals.filter((signal) => floats[signal] !== GRAPH_FALSE));
  return {
    floating,
    clashes: clashes.map(literal),
    ...sites,
    spread,
    graph,
    inputs,
    outputs,
    faults,
    literals: values.map(literal),
  };
}

/** What a tester puts on a bidirectional port: a value, or nothing. */
function releasable(builder: GraphBuilder): Rails {
  const [driven, floats] = [builder.node(INPUT), builder.node(INPUT)];
  const value = builder.or([builder.and([floats ^ 1, driven]), builder.and([floats, builder.node(UNKNOWN)])]);
  return { value, floats };
}

/** Passes a signal through a line, and notes the two literals that its faults hold at false. */
function throughLine(builder: GraphBuilder, { value, floats }: Rails, handles: Int32Array, first: number): Rails {
  if (floats === GRAPH_FALSE) {
    const line = builder.line(value);
    handles[first] = line;
    handles[first + 1] = line ^ 1;
    return { value: line, floats };
  }
  // A stuck line does not float either, so each fault is a switch that works both rails.
  const [notLow, notHigh]: GraphLiteral[] = [builder.line(GRAPH_TRUE), builder.line(GRAPH_TRUE)];
  handles.set([notLow, notHigh], first);
  return {
    value: builder.or([builder.and([value, notLow]), notHigh ^ 1]),
    floats: builder.and([floats, notLow, notHigh]),
  };
}
