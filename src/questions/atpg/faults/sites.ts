import { checkpoint } from '../../../base/deadline.js';
import { boxesOf } from '../../../netlist/black-boxes.js';
import { constantOn, graphOf } from '../../../netlist/graph.js';
import { type Port, type Signal, suppliesOf } from '../../../netlist/module.js';
import { dataInputsOf, type Netlist, portsOf, type Scope } from '../../../netlist/netlist.js';
import type { Branch } from '../pins/pin-level-module.js';
import type { PinLevelNetlist } from '../pins/pin-level-netlist.js';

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
  const boxPins = boxesOf(netlist).flatMap(({ inputs, outputs }) => (outputs.length > 0 ? inputs : []));
  for (const { signal } of [...portsOf(netlist, 'out'), ...boxPins]) uses[signal] |= DATA;
  for (const { d, clock } of registers) {
    uses[d] |= DATA;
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
