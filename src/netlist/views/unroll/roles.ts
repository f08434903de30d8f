import { Gate } from '../../../logic/gate.js';
import { dataflowOf, SOURCE } from '../../dataflow/dataflow.js';
import type { Signal } from '../../module.js';
import { type Netlist, portsOf } from '../../netlist.js';

/** A netlist's cells and sources, by what becomes of them from one cycle to the next. */
export interface Roles {
  /** New in each cycle: inputs, undriven signals, and the outputs of black boxes. */
  readonly inputs: readonly Signal[];
  /** Constants other than true and false. Each is new in each cycle too, since two X need not be equal. */
  readonly unknowns: readonly number[];
  /** Each after those that it reads. */
  readonly gates: readonly number[];
  /** The gates at which loops are cut, upstream ones first. Their outputs hold state. */
  readonly feedback: readonly number[];
  /** Relations, and gates that share an output. They hold of each cycle's values. */
  readonly constraints: readonly number[];
}

export function rolesOf(netlist: Netlist): Roles {
  const { cells, pins, logic, registers } = netlist;
  const { drivers, order, checks, signals } = dataflowOf(netlist);
  const isUnknown = (cell: number): boolean => {
    const gate = cells.relation(cell) as Gate;
    const truths = gate.alphabet === logic.alphabet ? [logic.falseValue, logic.trueValue] : [];
    return gate.inputCount === 0 && !truths.includes(gate.value(0, 0));
  };

  const driverCounts = new Int32Array(drivers.length);
  const isGate = (cell: number): boolean => cells.relation(cell) instanceof Gate;
  for (const cell of checks.filter(isGate)) driverCounts[pins.last(cell)]++;
  for (const { signal } of portsOf(netlist, 'in')) driverCounts[signal]++;
  for (const { q } of registers) driverCounts[q]++;
  const isFeedback = (cell: number): boolean => isGate(cell) && driverCounts[pins.last(cell)] === 1;
  const positions = new Int32Array(drivers.length);
  for (let position = 0; position < signals.length; position++) positions[signals[position]] = position;
  const rank = (cell: number): number => Math.max(...pins.at(cell).map((signal) => positions[signal]));
  const feedback = checks.filter(isFeedback).sort((a, b) => rank(a) - rank(b));

  const states = new Set([...registers.map(({ q }) => q), ...feedback.map((cell) => pins.last(cell))]);
  const inputs: Signal[] = [];
  for (let signal = 0; signal < drivers.length; signal++)
    if (drivers[signal] === SOURCE && !states.has(signal)) inputs.push(signal);
  const [unknowns, gates]: number[][] = [[], []];
  for (const cell of order) (isUnknown(cell) ? unknowns : gates).push(cell);
  return { inputs, unknowns, gates, feedback, constraints: checks.filter((cell) => !isFeedback(cell)) };
}
