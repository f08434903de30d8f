import { counted, listed, quoted } from '../../base/words.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { Cones } from '../../netlist/cones.js';
import { dataflowOf, SOURCE } from '../../netlist/dataflow.js';
import type { Port, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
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

  const match = (what: string, listOf: (netlist: Netlist) => NamedSignal[], mayIgnore: boolean): Pair[] => {
    const lists = netlists.map(listOf);
    // A clock that only one side has would shift every position after it.
    const trims = byPosition && mayIgnore && lists[0].length !== lists[1].length;
    const [first, second] = lists.map((list, side) =>
      trims ? list.filter(({ signal }) => used[side].has(signal)) : list,
    );
    const byName = new Map(second.map((port) => [port.name, port]));
    const partners = first.map(({ name }, i) => (byPosition ? second[i] : byName.get(name)));
    const paired = new Set([...first.filter((_, i) => partners[i]), ...partners]);
    for (const [side, list] of lists.entries()) {
      const lone = list.filter((port) => !paired.has(port));
      const needed = lone.filter(({ signal }) => !mayIgnore || used[side].has(signal)).map(({ name }) => name);
      if (needed.length === 0) for (const { name } of lone) ignored.push(name);
      else {
        const [here, there] = [side, 1 - side].map((i) => netlists[i].top.at.source.name);
        faults.push({
          message: `${here} has ${counted(needed.length, what)} with no match in ${there}: ${listed(needed, 'and', 20)}`,
        });
      }
    }
    return first.flatMap(({ name, signal }, i): Pair | [] =>
      partners[i] ? { name, signals: [signal, partners[i].signal] } : [],
    );
  };

  const ports = (direction: Port['direction']) => (netlist: Netlist) => distinct(portsOf(netlist, direction));
  const states = match('flip-flop', (netlist) => flipFlops(netlist, 'q'), false);
  const inputs = [...match('input', ports('in'), true), ...match('port', ports('none'), false), ...states];
  const outputs = match('output', ports('out'), false);
  if (faults.length > 0) throw new InputError(...faults.slice(0, -1), { ...faults[faults.length - 1], hint });
  outputs.push(...match('flip-flop', (netlist) => flipFlops(netlist, 'd'), false));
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

/** A flip-flop is known by the name of its output, and its next state is compared like an output. */
function flipFlops(netlist: Netlist, pin: 'd' | 'q'): NamedSignal[] {
  const names = Names.of(netlist);
  return netlist.flipFlops.map((flipFlop) => ({
    name: pin === 'q' ? names.name(flipFlop.q) : `next(${names.name(flipFlop.q)})`,
    signal: flipFlop[pin],
  }));
}

function distinct(ports: readonly NamedSignal[]): NamedSignal[] {
  return [...new Map(ports.map((port) => [port.name, port])).values()];
}

function usedSources(netlist: Netlist): Set<Signal> {
  const outputs = [...portsOf(netlist, 'out'), ...flipFlops(netlist, 'd')].map(({ signal }) => signal);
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
