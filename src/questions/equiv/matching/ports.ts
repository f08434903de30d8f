import { NONE } from '../../../base/lists.js';
import { quoted } from '../../../base/words.js';
import { type Given, suppliesOn } from '../../../netlist/given.js';
import { graphOf } from '../../../netlist/graph.js';
import { isSupply, type NamedSignal, type Port, type Signal } from '../../../netlist/module.js';
import { type Netlist, portsOf } from '../../../netlist/netlist.js';
import { type Assumption, assumingOf } from '../../../source/assumption.js';
import { type Diagnostic, InputError } from '../../../source/diagnostic.js';
import { type Message, option, phrase } from '../../../source/message.js';
import type { ComparedInput, ComparedOutput, Comparison, Obligations } from '../comparison.js';
import {
  both,
  isUneven,
  type Pair,
  type Pairing,
  pairByName,
  pairByPosition,
  pairOf,
  SIDES,
  type Sides,
  unmatched,
} from './pairing.js';

export interface PortOptions {
  readonly byPosition: boolean;
  /** What is known of each circuit's sources. */
  readonly givens: Sides<readonly Given[]>;
}

/** What registers and black boxes add to the comparison of the ports. */
interface InnerParts extends Omit<Obligations, 'inputs'> {
  readonly inputs: readonly ComparedInput[];
  /** Errors about registers with no partner, which are reported together with the errors about ports. */
  readonly errors?: readonly Diagnostic[];
  /** One circuit has more registers than the other, so pairing by position would not help. */
  readonly isUneven?: boolean;
  /** The next-state signals of the unpaired registers. */
  readonly unpairedNextStates?: Sides<readonly Signal[]>;
}

export interface PortMatching extends Comparison {
  /** The inputs of either circuit that the other lacks, and that nothing compared depends on. */
  readonly ignored: readonly string[];
  readonly assumptions: readonly Assumption[];
}

/** Completes a comparison with the ports and the given values. Throws an `InputError` for what has no partner. */
export function matchPorts(netlists: Sides<Netlist>, inner: InnerParts, options: PortOptions): PortMatching {
  const { byPosition, givens } = options;
  const [undirected, results] = (['none', 'out'] as const).map((direction) =>
    (byPosition ? pairByPosition : pairByName)(both((side) => portsOf(netlists[side], direction))),
  );
  const outputs: ComparedOutput[] = [...results.pairs.map(pairOf), ...inner.outputs];
  const used = both((side) => {
    const others = [...results.unpaired[side].map(({ signal }) => signal), ...(inner.unpairedNextStates?.[side] ?? [])];
    return sourcesBehind(netlists[side], [...outputs.map(({ signals }) => signals[side]), ...others]);
  });
  const ports = pairInputs(netlists, used, byPosition);
  const known = withPairedSuppliesOn(netlists, ports, givens);
  const untied = both((side) => {
    const tied = new Set(known[side].map(({ signal }) => signal));
    return ports.unpaired[side].filter(({ signal }) => used[side].has(signal) && !tied.has(signal));
  });
  const couldPair = !inner.isUneven && !isUneven(undirected.unpaired) && !isUneven(results.unpaired);
  refuse(
    [
      ...(inner.errors ?? []),
      ...unmatched(untied, ['input', 'inputs'], netlists),
      ...unmatched(undirected.unpaired, ['port', 'ports'], netlists),
      ...unmatched(results.unpaired, ['output', 'outputs'], netlists),
    ],
    byPosition && phrase`without ${option('byPosition')}, ports are matched by name`,
    !byPosition && couldPair && phrase`if only the names differ, pass ${option('byPosition')}`,
    untied.flat().length > 0 && phrase`${option('inputs')} can tie an input that only one circuit has`,
    !!inner.errors?.length &&
      phrase`${option('cycles', { placeholder: 'N' })} compares the outputs over time, and needs no match of registers`,
  );

  const paired = [...ports.pairs, ...undirected.pairs].map(pairOf);
  for (const pair of [...paired, ...outputs]) checkValues(pair, netlists);
  const own = SIDES.flatMap((side) => ports.unpaired[side].map((port) => inputOf(side, port)));
  const isUsed = ({ signals }: ComparedInput): boolean => SIDES.some((side) => used[side].has(signals[side] ?? NONE));
  const inputs = withDomains([...paired, ...inner.inputs, ...own], known);
  const ignored = SIDES.flatMap((side) =>
    ports.unpaired[side].filter((port) => !used[side].has(port.signal) && !isSupply(port)).map(({ name }) => name),
  );
  return {
    netlists,
    inputs: inputs.filter((input) => !input.signals.includes(undefined) || isUsed(input) || input.domain !== undefined),
    outputs,
    ignored,
    assumptions: [...inner.assumptions, ...assumingOf('inputs pair in order', byPosition ? ignored : [])],
  };
}

/** A source that only one circuit has. */
export function inputOf(side: 0 | 1, { name, signal, timed }: NamedSignal): ComparedInput {
  return { name, cycle: timed?.cycle, signals: both((each) => (each === side ? signal : undefined)) };
}

function refuse(errors: readonly Diagnostic[], ...hints: (Message | false)[]): void {
  const last = errors.at(-1);
  const [first = 'give both circuits the same ports', ...others] = hints.filter((hint) => hint !== false);
  const hint = [first, ...others.flatMap((other) => ['; ', other])];
  if (last) throw new InputError(...errors.with(-1, { ...last, hint }));
}

/** By position, a clock that only one side has would shift every input after it, so the longer list may drop some. */
function pairInputs(netlists: Sides<Netlist>, used: Sides<ReadonlySet<Signal>>, byPosition: boolean): Pairing<Port> {
  const ports = both((side) => portsOf(netlists[side], 'in'));
  if (!byPosition) return pairByName(ports);
  const spare = both((side) => {
    const clockPins = netlists[side].registers.flatMap(({ clock }) => clock?.signal ?? []);
    const clocks = sourcesBehind(netlists[side], clockPins);
    const elsewhere = new Set(ports[1 - side].map(({ name }) => name));
    // Clocks are dropped first, and then inputs whose names the other circuit lacks.
    const rank = ({ name, signal }: Port): number => (clocks.has(signal) ? 0 : elsewhere.has(name) ? 2 : 1);
    return ports[side]
      .filter((port) => !used[side].has(port.signal) && !isSupply(port))
      .reverse()
      .sort((a, b) => rank(a) - rank(b));
  });
  const ordinary = both((side) => ports[side].filter((port) => !isSupply(port)));
  const { pairs, unpaired } = pairByPosition(ordinary, spare);
  return { pairs, unpaired: both((side) => [...unpaired[side], ...ports[side].filter(isSupply)]) };
}

function sourcesBehind(netlist: Netlist, roots: readonly Signal[]): Set<Signal> {
  return new Set(graphOf(netlist).cone([...roots, ...graphOf(netlist).checkedSignals]).sources);
}

function checkValues({ name, signals }: Pair, netlists: Sides<Netlist>): void {
  const [first, second] = netlists.map(({ alphabets }, side) => alphabets[signals[side]].values.join(' '));
  if (first === second) return;
  const message = `${quoted(name)} has the values {${first}} in one circuit, and {${second}} in the other`;
  const hint = phrase`read both in one logic, with ${option('logic')}`;
  throw new InputError({ message, hint });
}

/** A supply is on, unless it or its partner is given a value. */
function withPairedSuppliesOn(
  netlists: Sides<Netlist>,
  { pairs }: Pairing<Port>,
  givens: Sides<readonly Given[]>,
): Sides<Given[]> {
  const given = both((side) => new Set(givens[side].map(({ signal }) => signal)));
  for (const pair of pairs.filter((ports) => SIDES.some((side) => given[side].has(ports[side].signal))))
    for (const side of SIDES) given[side].add(pair[side].signal);
  const unspoken = (side: 0 | 1): Given[] =>
    suppliesOn(netlists[side]).filter(({ signal }) => !given[side].has(signal));
  return both((side) => [...givens[side], ...unspoken(side)]);
}

/** The inputs, each narrowed to what is given for it in either circuit. */
function withDomains(inputs: readonly ComparedInput[], givens: Sides<readonly Given[]>): ComparedInput[] {
  const narrowed = [...inputs];
  for (const side of SIDES) {
    const indexes = new Map(inputs.map(({ signals }, index) => [signals[side], index]));
    for (const { name, signal, domain } of givens[side]) {
      const index = indexes.get(signal);
      if (index === undefined) {
        const hint = 'give only inputs, and flip-flops that both circuits have';
        throw new InputError({ message: `equiv cannot take a value for ${quoted(name)}`, hint });
      }
      narrowed[index] = { ...narrowed[index], domain: domain & (narrowed[index].domain ?? domain) };
    }
  }
  return narrowed;
}
