import { remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { boxesOf } from '../../../netlist/black-boxes.js';
import { constantOn, graphOf } from '../../../netlist/graph.js';
import { type Port, type Signal, suppliesOf } from '../../../netlist/module.js';
import { dataInputsOf, type Netlist, portsOf, type Scope } from '../../../netlist/netlist.js';
import type { Branch } from '../pins/pin-level-module.js';
import type { PinLevelNetlist } from '../pins/pin-level-netlist.js';
import { AND, type AndGraph, type StuckAt } from './and-graph.js';

/** Where two faults sit: the stem of a net, or a branch of one that has several readers. */
export interface FaultLine {
  /** In the pin-level netlist: the net, or the branch's wire. */
  readonly signal: Signal;
  readonly branch?: Branch;
  /** The instance that drives the stem, or reads the branch. */
  readonly scope: Scope;
}

export interface Sites {
  /** Net by net, each stem before its branches. */
  readonly lines: readonly FaultLine[];
  /** The lines that lead to clock pins alone, and the supplies' nets. They carry no faults. */
  readonly leftOut: { readonly clock: readonly FaultLine[]; readonly supply: readonly FaultLine[] };
  /** The inputs that are left out, and so are in no pattern. */
  readonly clocks: readonly Port[];
  readonly supplies: readonly Port[];
}

const DATA = 1;
const CLOCK = 2;

export function sitesOf(pinLevel: PinLevelNetlist): Sites {
  const { netlist, nets, literals, supplies } = pinLevel;
  const uses = usesOf(netlist);
  const readers = new Map<Signal, Branch[]>();
  for (const net of [...nets.keys(), ...literals].sort((a, b) => a - b)) readers.set(net, []);
  for (const branch of pinLevel.branches) readers.get(branch.net)?.push(branch);

  const [lines, clock, supply]: FaultLine[][] = [[], [], []];
  for (const [net, branches] of readers) {
    checkpoint();
    const scope = nets.get(net);
    if (supplies.has(net)) {
      if (scope) supply.push({ signal: net, scope });
      continue;
    }
    const add = (line: FaultLine): void =>
      void (uses[net] === CLOCK || uses[line.signal] === CLOCK ? clock : lines).push(line);
    if (scope) add({ signal: net, scope });
    if (scope ? branches.length > 1 : isLevel(netlist, net))
      for (const branch of branches) add({ signal: branch.wire, branch, scope: branch.scope });
  }

  return {
    lines,
    leftOut: { clock, supply },
    clocks: dataInputsOf(netlist).filter(({ signal }) => uses[signal] === CLOCK),
    supplies: suppliesOf(netlist.top),
  };
}

/** For each signal, whether it leads to data, to a clock pin, or to both. */
function usesOf(netlist: Netlist): Uint8Array {
  const { pins, registers, alphabets } = netlist;
  const uses = new Uint8Array(alphabets.length);
  const boxPins = boxesOf(netlist).flatMap(({ inputs }) => inputs);
  for (const { signal } of [...portsOf(netlist, 'out'), ...boxPins]) uses[signal] |= DATA;
  for (const { d, clock, loads } of registers) {
    uses[d] |= DATA;
    for (const { signal, value } of loads) for (const pin of [signal, value]) uses[pin] |= DATA;
    if (clock) uses[clock.signal] |= CLOCK;
  }
  for (const cell of graphOf(netlist).order.toReversed()) {
    for (let pin = pins.starts[cell]; pin < pins.starts[cell + 1]; pin++)
      uses[pins.items[pin]] |= uses[pins.last(cell)];
  }
  return uses;
}

/** Whether a constant is 0 or 1. An `x` or a `z` in an expression is no wire. */
function isLevel(netlist: Netlist, constant: Signal): boolean {
  const value = constantOn(netlist, constant)?.evaluate([]);
  return value === netlist.logic.falseValue || value === netlist.logic.trueValue;
}

/** Faults that make the same faulty circuit, so that one stands for all. */
export interface FaultClasses {
  readonly targets: readonly StuckAt[];
  /** For each fault, its index in `targets`. */
  readonly classOf: Int32Array;
}

/**
 * Equivalence fault collapsing. A pin of an `and` that is stuck at false is the same fault as its output stuck at false.
 * The graph comes from the gates' tables, so this one rule finds the equivalences within any gate or library cell.
 */
export function collapse({ kinds, fanins, fanouts, owners }: AndGraph, faults: readonly StuckAt[]): FaultClasses {
  // For each literal, the literal furthest downstream whose stem fault is equivalent to its own.
  const last = new Int32Array(2 * kinds.length);
  const stemFault = (literal: number): StuckAt => ({
    literal,
    from: fanouts.starts[literal >> 1],
    to: fanouts.starts[(literal >> 1) + 1],
  });
  const furthest = ({ literal, from, to }: StuckAt): number | undefined => {
    if (to - from !== 1) return undefined;
    const pin = fanouts.items[from];
    const reader = owners[pin];
    if (kinds[reader] !== AND || fanouts.starts[reader] === fanouts.starts[reader + 1]) return undefined;
    if (fanins.items[pin] === literal) return last[2 * reader];
    return fanins.starts[reader + 1] - fanins.starts[reader] === 1 ? last[2 * reader + 1] : undefined;
  };
  for (let literal = last.length - 1; literal >= 0; literal--) last[literal] = furthest(stemFault(literal)) ?? literal;

  const targets: StuckAt[] = [];
  const indexes = new Map<number, number>();
  const classOf = Int32Array.from(faults, (fault) => {
    checkpoint();
    const literal = furthest(fault);
    const target = literal === undefined ? fault : stemFault(literal);
    // One number for the range of pins and the stuck value.
    const key = 2 * ((target.to - target.from - 1) * owners.length + target.from) + (target.literal & 1);
    return remember(indexes, key, () => targets.push(target) - 1);
  });
  return { targets, classOf };
}
