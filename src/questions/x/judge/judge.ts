// The X judge, which `xcheck` and `trace` share: is an X that a simulator shows real, or only its pessimism?
//
// First the netlist is simulated with X for each source that is not given. Then each such X is replaced by the values that
// it stands for, and the exact level finds every value that each X output can have. One value makes a *false* X, which is
// followed back to the gates where it reconverges. Two values make a *real* X, and the two solutions are its witnesses.
// An output is `undecided` only if time ran out.

import { Model } from '../../../compile/model.js';
import { derive, type Query } from '../../../deduction/derive.js';
import type { Status } from '../../../deduction/level.js';
import { exact } from '../../../deduction/levels.js';
import { firstValue, isOpen, only, type Value } from '../../../logic/domain.js';
import { graphOf } from '../../../netlist/graph.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { isUnrolled } from '../../../netlist/timeline.js';
import { FalseXTracer, type Reconvergence } from './false-x.js';
import { bringOneFlipApart, type Evidence, Supports, Witnesses } from './witnesses.js';
import { inSilicon, simulateX, unknownsOf } from './x-simulation.js';

export type XVerdict = NamedSignal &
  (
    | {
        readonly x: 'false';
        readonly value: Value;
        readonly origins: readonly Reconvergence[];
        /** For a hidden X: the other value, which the simulation shows. */
        readonly simulated?: Value;
      }
    /** Two witnesses with different values, or none if the output is X whatever the sources are. */
    | ({ readonly x: 'real' } & Evidence)
    | { readonly x: 'undecided' }
  );

export interface Judgement {
  readonly status: Status;
  readonly x: Value;
  readonly xSourceCount: number;
  /** One for each output that simulates as X. */
  readonly verdicts: readonly XVerdict[];
  /** The X sources behind the false X outputs. */
  readonly sourcesOfFalse: readonly Signal[];
  /** If they were asked for: the outputs that simulate as a known value, though they may, or must, really have another. */
  readonly hidden: readonly XVerdict[];
  /** The values that signals may really have. They are exact behind the false X outputs, and for those `alongWith`. */
  readonly truth: Int32Array;
}

interface JudgeOptions {
  /** Other signals whose real values are wanted, should an output be a false X. */
  readonly alongWith?: (output: Signal) => readonly Signal[];
  readonly findsHidden?: boolean;
}

export async function judgeXs(
  view: Netlist,
  outputs: readonly NamedSignal[],
  query: Omit<Query, 'model'>,
  { alongWith = () => [], findsHidden = false }: JudgeOptions = {},
): Promise<Judgement> {
  const simulation = query.deadline.prepare(() => simulateX(view, query.givens));
  const { netlist, x, values, realities } = simulation;
  const isInLogic = (signal: Signal): boolean => netlist.alphabets[signal] === netlist.logic.alphabet;
  const suspects = outputs.filter(({ signal }) => values[signal] === x && isInLogic(signal));
  const passing = new Set(isUnrolled(view) ? view.time.samples.map(({ signal }) => signal) : []);
  const xSources = realities.filter(
    ({ signal, domain }) => isOpen(domain) && isInLogic(signal) && !passing.has(signal),
  );
  // Where gates were taken out or changed, the modules still hold them, so no instance may be tabulated as a compound.
  const real = inSilicon(netlist);
  const reality = {
    ...query,
    model: new Model(real === view ? real : { ...real, scopes: [] }),
    givens: realities,
  };
  const derivation = derive(reality.model, 'compound', realities, query.deadline);
  const unknowns = unknownsOf(simulation, derivation.engine.domains);

  const xOutputs = suspects.map(({ signal }) => signal);
  const doubted = outputs.filter(
    ({ signal }) => findsHidden && isInLogic(signal) && values[signal] !== x && unknowns.has(signal),
  );
  const targets = [...xOutputs, ...doubted.map(({ signal }) => signal)];
  const supports = new Supports(netlist, unknowns, targets);
  const witnesses = new Witnesses(supports);
  const outcome = await exact(reality, derivation, targets, (goal, sourceValue) => {
    query.deadline.check();
    witnesses.add(goal, sourceValue);
    return false; // The search is to go on.
  });
  const common = {
    x,
    xSourceCount: xSources.length,
    verdicts: [],
    sourcesOfFalse: [],
    hidden: [],
    truth: outcome.domains,
  };
  if (outcome.status === 'conflict') return { ...common, status: 'conflict' };

  // Tracing a false X back takes the truth about the gates behind it too.
  const isFalse = (signal: Signal): boolean => !isOpen(outcome.domains[signal]) && outcome.domains[signal] !== only(x);
  const { signals: behind, sources } = graphOf(netlist).cone(xOutputs.filter(isFalse), unknowns.matters);
  const wanted = behind.concat(xOutputs.filter(isFalse).flatMap(alongWith));
  const truth = wanted.length > 0 && outcome.status === 'ok' ? await exact(reality, derivation, wanted) : outcome;
  const tracer = new FalseXTracer(simulation, truth.domains, unknowns.matters);

  const pairs = witnesses.pairs();
  bringOneFlipApart(pairs, supports, derivation.engine, query.deadline);

  let status = pairs.size > 0 && query.deadline.expired ? 'timeout' : truth.status;
  /** Tracing a false X walks a cone, and the verdict stands without it. */
  const hasTime = (): boolean => {
    if (query.deadline.expired) status = 'timeout';
    return status === 'ok';
  };
  const verdictOn = ({ name, signal, timed }: NamedSignal): XVerdict => {
    const named = { name, signal, timed };
    const domain = outcome.domains[signal];
    if (domain === only(x)) return { ...named, x: 'real', sources: [], witnesses: [] };
    if (isFalse(signal))
      return { ...named, x: 'false', value: firstValue(domain), origins: hasTime() ? tracer.trace(signal) : [] };
    const pair = pairs.get(signal);
    return pair ? { ...named, x: 'real', ...pair } : { ...named, x: 'undecided' };
  };
  const verdicts = suspects.map(verdictOn);
  const hidden = doubted.flatMap(({ name, signal, timed }): XVerdict | [] => {
    const [simulated, domain] = [values[signal], outcome.domains[signal]];
    if (pairs.has(signal) || domain === only(x)) return verdictOn({ name, signal, timed });
    if (isOpen(domain) || domain === only(simulated)) return [];
    return { name, signal, timed, x: 'false', value: firstValue(domain), origins: [], simulated };
  });
  return { ...common, status, verdicts, sourcesOfFalse: sources, hidden, truth: truth.domains };
}

/** The same verdict, with each signal in it mapped to another. */
export function renamed(verdict: XVerdict, named: (signal: Signal) => Signal): XVerdict {
  if (verdict.x === 'real') return { ...verdict, sources: verdict.sources.map(named) };
  if (verdict.x === 'undecided') return verdict;
  const origins = verdict.origins.map((origin) => ({
    ...origin,
    signal: named(origin.signal),
    sources: origin.sources.map(named),
  }));
  return { ...verdict, origins };
}

/** The sources in which the two witnesses of a real X differ. One that is alone there changes the signal by itself. */
export function causesOf(verdict: XVerdict): Signal[] {
  if (verdict.x !== 'real') return [];
  const [first, second] = verdict.witnesses;
  return verdict.sources.filter((_, i) => first.pattern[i] !== second.pattern[i]);
}
