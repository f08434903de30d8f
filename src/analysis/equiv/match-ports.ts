import { counted, listed, quoted } from '../../base/words.js';
import { type NamedSignal, parseBit } from '../../netlist/buses.js';
import { Cones } from '../../netlist/cones.js';
import { dataflowOf, SOURCE } from '../../netlist/dataflow.js';
import type { Port, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { nextStateName } from '../../netlist/next-states.js';
import { type Diagnostic, InputError } from '../../source/diagnostic.js';

export type Sides<T> = readonly [T, T];

/** A signal of each circuit, under the first one's name. */
export interface Pair {
  readonly name: string;
  readonly signals: Sides<Signal>;
}

export interface Matching {
  /** Input ports, flip-flop outputs, undirected ports, and undriven nets that have one name in both circuits. */
  readonly inputs: readonly Pair[];
  readonly outputs: readonly Pair[];
  /** The inputs of either circuit that the other lacks, and that no output depends on, such as a clock. */
  readonly ignored: readonly string[];
  /** Whether the inputs decide the outputs in both circuits. Loops, relations and free signals may not. */
  readonly isFunctional: boolean;
}

/** Throws an `InputError` that names the ports that do not match. */
export function matchPorts(netlists: Sides<Netlist>, byPosition: boolean): Matching {
  const faults: Diagnostic[] = [];
  const ignored: string[] = [];
  const used = netlists.map(usedSources);
  const hint = byPosition
    ? 'without --by-position, ports are matched by name'
    : 'if only the names differ, pass --by-position';

  const match = (what: string, listOf: (netlist: Netlist) => Terminal[], mayIgnore: boolean): Sides<Terminal>[] => {
    const lists = netlists.map(listOf);
    // A clock that only one side has would shift every position after it.
    const trims = byPosition && mayIgnore && lists[0].length !== lists[1].length;
    const [first, second] = lists.map((list, side) =>
      trims ? list.filter(({ signal }) => used[side].has(signal)) : list,
    );
    const matched = byPosition ? pairByPosition(first, second) : pairByName(first, second);
    const paired = new Set(matched.flat());
    for (const [side, list] of lists.entries()) {
      const lone = list.filter((terminal) => !paired.has(terminal));
      const needed = lone.filter(({ signal }) => !mayIgnore || used[side].has(signal)).map(({ name }) => name);
      if (needed.length === 0) for (const { name } of lone) ignored.push(name);
      else {
        const [here, there] = [side, 1 - side].map((i) => netlists[i].top.at.source.name);
        faults.push({
          message: `${here} has ${counted(needed.length, what)} with no match in ${there}: ${listed(needed, 'and', 20)}`,
        });
      }
    }
    return matched;
  };

  const ports = (direction: Port['direction']) => (netlist: Netlist) => portsOf(netlist, direction);
  const pairOf = ([a, b]: Sides<Terminal>): Pair => ({ name: a.name, signals: [a.signal, b.signal] });
  const states = match('flip-flop', flipFlops, false);
  const inputs = [...match('input', ports('in'), true), ...match('port', ports('none'), false), ...states].map(pairOf);
  const nextStates = states.map(
    ([a, b]): Pair => ({ name: nextStateName(a.name), signals: [a.next as Signal, b.next as Signal] }),
  );
  const outputs = [...match('output', ports('out'), false).map(pairOf), ...nextStates];
  if (faults.length > 0) throw new InputError(...faults.slice(0, -1), { ...faults[faults.length - 1], hint });
  for (const pair of [...inputs, ...outputs]) checkValues(pair, netlists);

  const shared = [...inputs, ...sharedFreeSignals(netlists, inputs, used)];
  const isDecided = (netlist: Netlist, side: number): boolean => {
    const matched = new Set(shared.map(({ signals }) => signals[side]));
    const isDirected = portsOf(netlist, 'none').length === 0 && matched.size === shared.length;
    return (
      isDirected && dataflowOf(netlist).checks.length === 0 && [...used[side]].every((source) => matched.has(source))
    );
  };
  return { inputs: shared, outputs, ignored, isFunctional: netlists.every(isDecided) };
}

/** A port, or a flip-flop with all the names of its output and the signal of its next state. */
interface Terminal extends NamedSignal {
  readonly aliases?: readonly string[];
  readonly next?: Signal;
}

function flipFlops(netlist: Netlist): Terminal[] {
  const names = Names.of(netlist);
  const aliases = new Map(netlist.registers.map(({ q }): [Signal, string[]] => [q, []]));
  // A name inside an instance, such as `ff3.Q`, says nothing of the register if there is one outside.
  names.visit((name, signal, scope) => {
    if (aliases.has(signal) && (!scope.parent || names.given(signal) === name)) aliases.get(signal)?.push(name);
  });
  return netlist.registers.map(({ d, q }) => ({ name: names.name(q), signal: q, aliases: aliases.get(q), next: d }));
}

function pairByName(first: readonly Terminal[], second: readonly Terminal[]): Sides<Terminal>[] {
  const namesOf = ({ name, aliases = [] }: Terminal): string[] => [name, ...aliases];
  const byName = new Map(second.flatMap((terminal) => namesOf(terminal).map((name) => [name, terminal] as const)));
  const free = new Set(second);
  return first.flatMap((terminal) => {
    const partner = namesOf(terminal)
      .map((name) => byName.get(name))
      .find((candidate) => candidate && free.delete(candidate));
    return partner ? [[terminal, partner] as const] : [];
  });
}

function pairByPosition(first: readonly Terminal[], second: readonly Terminal[]): Sides<Terminal>[] {
  const [a, b] = [first, second].map(lowestBitsFirst);
  return a.slice(0, b.length).map((terminal, i) => [terminal, b[i]]);
}

/** Some formats list a bus from its highest bit and some from its lowest, so each run of its bits is put in one order. */
function lowestBitsFirst(terminals: readonly Terminal[]): Terminal[] {
  const bits = terminals.map(({ name }) => parseBit(name));
  const runs: number[] = [];
  for (const [i, bit] of bits.entries()) runs.push(bit && bit.bus === bits[i - 1]?.bus ? runs[i - 1] : i);
  return [...terminals.keys()]
    .sort((i, j) => runs[i] - runs[j] || (bits[i]?.index ?? 0) - (bits[j]?.index ?? 0))
    .map((i) => terminals[i]);
}

function usedSources(netlist: Netlist): Set<Signal> {
  const outputs = [...portsOf(netlist, 'out').map(({ signal }) => signal), ...netlist.registers.map(({ d }) => d)];
  const constrained = dataflowOf(netlist).checks.flatMap((cell) => Array.from(netlist.pins.at(cell)));
  return new Set(new Cones(netlist).of([...outputs, ...constrained]).sources);
}

function sharedFreeSignals(
  [first, second]: Sides<Netlist>,
  inputs: readonly Pair[],
  used: readonly Set<Signal>[],
): Pair[] {
  if ([first, second].some((netlist) => dataflowOf(netlist).checks.length > 0)) return [];
  const taken = [0, 1].map((side) => new Set(inputs.map(({ signals }) => signals[side])));
  return [...used[0]].flatMap((signal): Pair | [] => {
    const name = taken[0].has(signal) ? undefined : Names.of(first).given(signal);
    const partner = name === undefined ? undefined : Names.of(second).find(name);
    const isFree = partner !== undefined && !taken[1].has(partner) && dataflowOf(second).drivers[partner] === SOURCE;
    return name !== undefined && isFree ? { name, signals: [signal, partner] } : [];
  });
}

function checkValues({ name, signals }: Pair, netlists: Sides<Netlist>): void {
  const [first, second] = netlists.map(({ alphabets }, side) => alphabets[signals[side]].values.join(' '));
  if (first === second) return;
  throw new InputError({
    message: `${quoted(name)} has the values {${first}} in one circuit, and {${second}} in the other`,
    hint: 'read both in one logic, with --logic',
  });
}
