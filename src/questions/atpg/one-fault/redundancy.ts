import { type Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { Model } from '../../../compile/model.js';
import { type Derivation, derive } from '../../../deduction/derive.js';
import type { Chain } from '../../../deduction/explain/chain.js';
import { Explainer } from '../../../deduction/explain/explainer.js';
import { type ForcingGates, minimalGates } from '../../../deduction/explain/gate-search.js';
import type { Literal } from '../../../deduction/explain/step.js';
import { findSolutions } from '../../../deduction/solutions.js';
import { type Domain, only } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import { identicalGate, overrideGate } from '../../../logic/special-gates.js';
import { type Given, intersectGivens } from '../../../netlist/given.js';
import { graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { flatten, type Netlist } from '../../../netlist/netlist.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { isBinary } from '../testable.js';
import { FaultyCircuit, hiddenEndsIn, type Stuck } from './faulty-circuit.js';
import { roth, rothValue } from './roth.js';

/** Why a fault that is proved redundant has no test. */
export type Redundancy = { readonly isCutShort?: boolean } & (
  | { readonly reason: 'unobserved' }
  // Roth's logic has no `z`, so it cannot retell a proof that needs one.
  | { readonly reason: 'solver' }
  | ({ readonly reason: 'rules'; readonly chain: Chain } & Attempt)
  | ({ readonly reason: 'gates'; readonly gates: ForcingGates } & Attempt)
);

interface Attempt {
  /** Propagation in Roth's logic from what any test needs. */
  readonly derivation: Derivation;
  /** The givens that a test needs. The other givens only say that the fault cannot reach a signal, or that none is `x`. */
  readonly needs: readonly Given[];
}

/** One of Roth's values, as a domain. */
const pair = (good: string, faulty: string): Domain => only(rothValue(good, faulty));

/** Retells the solver's proof as the D-algorithm would: the fault effect must pass each dominator, and that conflicts. */
export async function whyRedundant(circuit: ScanCircuit, stuck: Stuck, deadline: Deadline): Promise<Redundancy> {
  const reach = graphOf(circuit.pinLevel.netlist).fanOutCone(stuck.signal);
  const outputs = circuit.outputs.filter(({ signal }) => reach.has(signal));
  const ends = [...outputs, ...hiddenEndsIn(reach, circuit, stuck)].map(({ signal }) => signal);
  if (ends.length === 0) return { reason: 'unobserved' };
  try {
    const { model, givens, needs, isExact } = sideBySide(circuit, stuck, reach, ends);
    const derivation = derive(model, 'basic', givens, deadline);
    if (derivation.status === 'conflict')
      return { reason: 'rules', derivation, needs, chain: within(givens, new Explainer(derivation).chainToConflict()) };
    const tally = isExact ? undefined : await findSolutions({ model, givens, deadline }, { limit: 1, onSolution() {} });
    if (tally && (tally.count > 0 || tally.timedOut)) return { reason: 'solver', isCutShort: tally.timedOut };
    const gates = await minimalGates(model, { givens, targets: [] }, deadline);
    return { reason: 'gates', derivation, needs, gates, isCutShort: !gates.isMinimal };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { reason: 'solver', isCutShort: true };
  }
}

/** All that the outputs in a fault's reach depend on. A gate that deals in `x` or `z` is left out, and is not exact. */
function sideBySide({ pinLevel }: ScanCircuit, stuck: Stuck, reach: ReadonlySet<Signal>, ends: readonly Signal[]) {
  const { netlist } = pinLevel;
  const { logic } = netlist;
  const [level, effect] = [pair('0', '0') | pair('1', '1'), pair('1', '0') | pair('0', '1')];
  const isPlain = (gate: Gate): boolean =>
    gate !== overrideGate(logic) && gate !== identicalGate(logic) && isBinary(gate, logic);
  const view = new FaultyCircuit(pinLevel, stuck);
  const skipped = graphOf(netlist)
    .cone(ends)
    .gates.filter((cell) => !(isPlain(netlist.cells.gate(cell)) && view.addCell(cell)));
  view.addFault();

  const wanted = new Map<Signal, Domain>();
  for (const signal of dominatorsOf(netlist, stuck.signal, ends)) wanted.set(view.signalFor(signal), effect);
  wanted.set(view.signalFor(stuck.signal), pair(`${1 - stuck.value}`, `${stuck.value}`));
  const outputs = [...new Set(ends.map((signal) => view.signalFor(signal)))];
  if (!outputs.some((signal) => wanted.has(signal))) wanted.set(anyOf(outputs, view, effect), effect);
  const model = new Model(flatten(view.finish([]), roth()));

  const names = Names.of(model.netlist);
  const given = (signal: Signal, domain: Domain): Given => ({ name: names.name(signal), signal, domain });
  const needs = [...wanted].map(([signal, domain]) => given(signal, domain));
  const others = [...view.signals].filter(([, own]) => !wanted.has(own));
  const bounds = others.map(([signal, own]) => given(own, reach.has(signal) ? level | effect : level));
  return { model, needs, givens: [...bounds, ...needs], isExact: skipped.length === 0 };
}

/** A chain that speaks only of the values that signals can have: `a = 1`, where the rule has `a ⊆ {1,x,d,dn}`. */
function within(givens: readonly Given[], { givens: used, steps }: Chain): Chain {
  const bounds = intersectGivens(givens);
  const bounded = (literals: readonly Literal[]): Literal[] =>
    literals.map(({ signal, domain }) => ({
      signal,
      domain: domain & (bounds.get(signal)?.domain ?? domain) || domain,
    }));
  const narrowed = steps.flatMap(({ removals }) => removals.flatMap(({ signal }) => bounds.get(signal) ?? []));
  return {
    givens: [...new Set([...used, ...narrowed])],
    steps: steps.map(({ origin, premise, removals }) => ({
      origin,
      premise: bounded(premise),
      removals: bounded(removals),
    })),
  };
}

const ANY_OUTPUT = 'any output';

/** Adds a signal that carries the effect if any of some outputs does. */
function anyOf(outputs: readonly Signal[], { builder }: FaultyCircuit, effect: Domain): Signal {
  const either = Gate.tabulate(ANY_OUTPUT, roth().alphabet, ['a', 'b', 'y'], ([a, b]) => (only(a) & effect ? a : b));
  const any = builder.names.has(ANY_OUTPUT) ? builder.wire() : builder.signal(ANY_OUTPUT);
  builder.gate(either.withRole('test'), [...outputs, ...(outputs.length < 2 ? outputs : []), any], builder.at);
  return any;
}

/** The signals that every path from `start` to one of `ends` passes, in order. */
function dominatorsOf(netlist: Netlist, start: Signal, ends: readonly Signal[]): Signal[] {
  const { drivers } = graphOf(netlist);
  const feeding = new Set(graphOf(netlist).cone(ends).signals);
  const between = [...graphOf(netlist).fanOutCone(start)].filter((signal) => feeding.has(signal));
  const positions = new Map(between.map((signal, position) => [signal, position]));
  // In this order, a signal is on every path if no wire leads past it.
  const furthest = [...between.keys()];
  for (const [position, signal] of between.entries()) {
    for (const input of position === 0 ? [] : netlist.pins.at(drivers[signal]))
      if (positions.has(input)) furthest[positions.get(input) as number] = position;
  }
  for (const end of ends) furthest[positions.get(end) as number] = Infinity;
  let passed = 0;
  return between.filter((_, position) => {
    const dominates = passed <= position;
    passed = Math.max(passed, furthest[position]);
    return dominates;
  });
}
