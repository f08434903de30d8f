import { remember } from '../../base/remember.js';
import { quoted } from '../../base/words.js';
import { Model } from '../../compile/model.js';
import { firstValue, isOpen, only, type Value } from '../../logic/domain.js';
import { boundaryOf } from '../../netlist/boundary.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { type Cone, Cones } from '../../netlist/cones.js';
import { dataflowOf } from '../../netlist/dataflow.js';
import type { Signal } from '../../netlist/module.js';
import type { WitnessListener } from '../../search/backbone.js';
import { evaluate } from '../../simulation/evaluate.js';
import { InputError } from '../../source/diagnostic.js';
import { derive, type Status } from '../derive.js';
import { exact } from '../exact.js';
import type { Query } from '../query.js';
import { FalseXTracer, type Reconvergence } from './false-x.js';
import { sensitivity, simulateX, type XSimulation } from './x-simulation.js';

/** Values for the X sources that an output depends on, and the value that they give it. */
export interface Witness {
  readonly pattern: readonly Value[];
  readonly value: Value;
}

export type Verdict = NamedSignal &
  (
    | { readonly x: 'false'; readonly value: Value; readonly origins: readonly Reconvergence[] }
    /** Two witnesses with different values, or none if the output is X whatever the sources are. */
    | { readonly x: 'real'; readonly sources: readonly Signal[]; readonly witnesses: readonly Witness[] }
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

  const cones = new Cones(netlist);
  // A gate may make another value of an X, as Łukasiewicz's `implies` does, and that need not be the real one.
  const isUnknown = (signal: Signal): boolean =>
    values[signal] === x || derivation.engine.domains[signal] !== only(values[signal]);
  // Loops and relations can tie an output to sources outside its cone.
  const tied = dataflowOf(netlist).checks.flatMap((cell) => Array.from(netlist.pins.at(cell)).filter(isUnknown));
  const sensitive = sensitivity(simulation, isUnknown);
  const coneOf = (output: Signal): Cone => {
    const cone = cones.of([output, ...tied], sensitive);
    return { ...cone, sources: cone.sources.toSorted((a, b) => a - b) };
  };
  const witnesses = new Map<Signal, Witness[]>();
  const sourcesOf = new Map<Signal, readonly Signal[]>();
  const listener: WitnessListener = ({ signal, value }, sourceValue) => {
    query.deadline.check();
    const sources = remember(sourcesOf, signal, () => coneOf(signal).sources);
    const pattern = sources.map((source) => firstValue(sourceValue(source)));
    remember(witnesses, signal, () => []).push({ pattern, value });
    return false;
  };
  const outcome = await exact(
    reality,
    derivation,
    suspects.map(({ signal }) => signal),
    listener,
  );
  const report = { query, outputCount: outputs.length, xSourceCount };
  if (outcome.status === 'conflict') return { ...report, status: 'conflict', verdicts: [] };

  const isFalse = (signal: Signal): boolean => !isOpen(outcome.domains[signal]) && outcome.domains[signal] !== only(x);
  const behind = cones.of(suspects.map(({ signal }) => signal).filter(isFalse), sensitive).signals;
  const truth = behind.length > 0 && outcome.status === 'ok' ? await exact(reality, derivation, behind) : outcome;
  const tracer = new FalseXTracer(simulation, truth.domains, sensitive);

  let { status } = truth;
  /** Tracing an X and refining its witnesses each walk a cone, and a verdict stands without them. */
  const hasTime = (): boolean => {
    if (query.deadline.expired) status = 'timeout';
    return status === 'ok';
  };
  const verdicts = suspects.map(({ name, signal }): Verdict => {
    if (isFalse(signal)) {
      return {
        name,
        signal,
        x: 'false',
        value: firstValue(outcome.domains[signal]),
        origins: hasTime() ? tracer.trace(signal) : [],
      };
    }
    const found = (witnesses.get(signal) ?? []).toSorted((a, b) => a.value - b.value).slice(0, 2);
    if (outcome.domains[signal] === only(x)) return { name, signal, x: 'real', sources: [], witnesses: [] };
    if (found.length < 2) return { name, signal, x: 'undecided' };
    return {
      name,
      signal,
      x: 'real',
      sources: sourcesOf.get(signal) as readonly Signal[],
      witnesses: tied.length === 0 && hasTime() ? oneFlipApart(simulation, coneOf(signal), signal, found) : found,
    };
  });
  return { ...report, status, verdicts };
}

/** Two witnesses that differ in a single source, found by halving the way from one to the other. It shows an X that matters. */
function oneFlipApart(
  { netlist, values }: XSimulation,
  { signals, sources, gates }: Cone,
  output: Signal,
  [from, to]: readonly Witness[],
): Witness[] {
  const simulated = signals.map((signal) => [signal, values[signal]]);
  const halfway = (taken: number): Witness => {
    const pattern = sources.map((_, i) => (i < taken ? to : from).pattern[i]);
    for (const [i, source] of sources.entries()) values[source] = pattern[i];
    evaluate(netlist, gates, values);
    return { pattern, value: values[output] };
  };
  const pair = [from, to];
  for (let [low, high] = [0, sources.length]; high - low > 1; ) {
    const middle = (low + high) >> 1;
    const witness = halfway(middle);
    if (witness.value === from.value) [low, pair[0]] = [middle, witness];
    else [high, pair[1]] = [middle, witness];
  }
  for (const [signal, value] of simulated) values[signal] = value;
  return pair;
}
