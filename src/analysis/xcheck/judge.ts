import { Model } from '../../compile/model.js';
import { firstValue, isOpen, only, type Value } from '../../logic/domain.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { Cones } from '../../netlist/cones.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { derive, type Status } from '../derive.js';
import { exact } from '../exact.js';
import type { Query } from '../query.js';
import { FalseXTracer, type Reconvergence } from './false-x.js';
import { type Evidence, Witnesses } from './witnesses.js';
import { simulateX, unknownsOf } from './x-simulation.js';

export type Verdict = NamedSignal &
  (
    | { readonly x: 'false'; readonly value: Value; readonly origins: readonly Reconvergence[] }
    /** Two witnesses with different values, or none if the output is X whatever the sources are. */
    | ({ readonly x: 'real' } & Evidence)
    | { readonly x: 'undecided' }
  );

export interface Judgement {
  readonly status: Status;
  readonly xSourceCount: number;
  /** One for each output that simulates as X. */
  readonly verdicts: readonly Verdict[];
  /** The X sources behind the false X outputs. */
  readonly sourcesOfFalse: readonly Signal[];
}

/** Simulates with X for what is not given, and then asks what each X output is when every source has a real value. */
export async function judge(
  view: Netlist,
  outputs: readonly NamedSignal[],
  query: Omit<Query, 'model'>,
): Promise<Judgement> {
  const simulation = simulateX(view, query.givens);
  const { netlist, x, values, realities } = simulation;
  const isInLogic = (signal: Signal): boolean => netlist.alphabets[signal] === netlist.logic.alphabet;
  const suspects = outputs.filter(({ signal }) => values[signal] === x && isInLogic(signal));
  const xSourceCount = realities.filter(({ signal, domain }) => isOpen(domain) && isInLogic(signal)).length;
  // Where X constants were taken out, the modules still hold them, so no instance may be tabulated as a compound.
  const reality = {
    ...query,
    model: new Model(netlist === view ? netlist : { ...netlist, scopes: [] }),
    givens: realities,
  };
  const derivation = derive(reality.model, 'compound', realities, query.deadline);
  const unknowns = unknownsOf(simulation, derivation.engine.domains);

  const witnesses = new Witnesses(simulation, unknowns);
  const xOutputs = suspects.map(({ signal }) => signal);
  const outcome = await exact(reality, derivation, xOutputs, (goal, sourceValue) => {
    query.deadline.check();
    witnesses.add(goal, sourceValue);
    return false;
  });
  if (outcome.status === 'conflict') return { status: 'conflict', xSourceCount, verdicts: [], sourcesOfFalse: [] };

  // Tracing a false X back takes the truth about the gates behind it too.
  const isFalse = (signal: Signal): boolean => !isOpen(outcome.domains[signal]) && outcome.domains[signal] !== only(x);
  const { signals: behind, sources } = new Cones(netlist).of(xOutputs.filter(isFalse), unknowns.matters);
  const truth = behind.length > 0 && outcome.status === 'ok' ? await exact(reality, derivation, behind) : outcome;
  const tracer = new FalseXTracer(simulation, truth.domains, unknowns.matters);

  let { status } = truth;
  /** Tracing an X and refining its witnesses each walk a cone, and a verdict stands without them. */
  const hasTime = (): boolean => {
    if (query.deadline.expired) status = 'timeout';
    return status === 'ok';
  };
  const verdicts = suspects.map(({ name, signal }): Verdict => {
    const domain = outcome.domains[signal];
    if (domain === only(x)) return { name, signal, x: 'real', sources: [], witnesses: [] };
    if (isFalse(signal))
      return { name, signal, x: 'false', value: firstValue(domain), origins: hasTime() ? tracer.trace(signal) : [] };
    const pair = witnesses.pairFor(signal);
    if (!pair) return { name, signal, x: 'undecided' };
    return { name, signal, x: 'real', ...(hasTime() ? witnesses.oneFlipApart(signal, pair) : pair) };
  });
  return { status, xSourceCount, verdicts, sourcesOfFalse: sources };
}
