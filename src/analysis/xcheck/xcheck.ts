import { quoted } from '../../base/words.js';
import { Model } from '../../compile/model.js';
import { firstValue, isOpen, only, type Value } from '../../logic/domain.js';
import { boundaryOf } from '../../netlist/boundary.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { Cones } from '../../netlist/cones.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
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

export interface XReport {
  readonly query: Query;
  readonly status: Status;
  readonly outputCount: number;
  readonly xSourceCount: number;
  /** One for each output that simulates as X. */
  readonly verdicts: readonly Verdict[];
}

/** Simulates with X for what is not given, and then asks what each X output is when every source is false or true. */
export async function xcheck(query: Query): Promise<XReport> {
  const simulation = simulateX(query.model.netlist, query.givens);
  const { netlist, x, values, realities } = simulation;
  const outputs = boundaryOf(query.model.netlist).filter(({ direction }) => direction === 'out');
  if (outputs.length === 0) {
    const hint = 'xcheck judges the ports after the arrow; check takes any circuit';
    throw new InputError({ message: `${quoted(netlist.top.name)} has no outputs`, at: netlist.top.at, hint });
  }
  const isInLogic = (signal: Signal): boolean => netlist.alphabets[signal] === netlist.logic.alphabet;
  const suspects = outputs.filter(({ signal }) => values[signal] === x && isInLogic(signal));
  const xSourceCount = realities.filter(({ signal, domain }) => isOpen(domain) && isInLogic(signal)).length;
  const reality = { ...query, model: new Model(netlist), givens: realities };
  const derivation = derive(reality.model, 'compound', realities, query.deadline);
  const unknowns = unknownsOf(simulation, derivation.engine.domains);

  const witnesses = new Witnesses(simulation, unknowns);
  const xOutputs = suspects.map(({ signal }) => signal);
  const outcome = await exact(reality, derivation, xOutputs, (goal, sourceValue) => {
    query.deadline.check();
    witnesses.add(goal, sourceValue);
    return false;
  });
  const report = { query, outputCount: outputs.length, xSourceCount };
  if (outcome.status === 'conflict') return { ...report, status: 'conflict', verdicts: [] };

  // Tracing a false X back takes the truth about the gates behind it too.
  const isFalse = (signal: Signal): boolean => !isOpen(outcome.domains[signal]) && outcome.domains[signal] !== only(x);
  const behind = new Cones(netlist).of(xOutputs.filter(isFalse), unknowns.matters).signals;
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
  return { ...report, status, verdicts };
}
