import { quoted } from '../../../base/words.js';
import type { Query } from '../../../deduction/derive.js';
import { has, isOpen, only } from '../../../logic/domain.js';
import { assumptionsOf, boxesOf, boxOutputs } from '../../../netlist/black-boxes.js';
import { statesOf } from '../../../netlist/boundary.js';
import type { Given } from '../../../netlist/given.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { familiarNames } from '../../../netlist/naming/familiar-names.js';
import { inCycle, Names } from '../../../netlist/naming/names.js';
import { baseOf, floatingSignals, type Netlist, portsOf } from '../../../netlist/netlist.js';
import { isUnrolled, type Unrolled } from '../../../netlist/timeline.js';
import { asHeld, functionalCut } from '../../../netlist/views/cut.js';
import { type Assumption, assumingOf } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { type Judgement, judgeXs, renamed, type XVerdict } from '../judge/judge.js';

export interface XReport extends Judgement {
  readonly query: Query;
  readonly outputCount: number;
  readonly assumptions: readonly Assumption[];
  readonly overTime?: OverTime;
}

/** What is said of the last of some cycles, beside the verdicts on its outputs. */
export interface OverTime {
  /** One for each register whose output simulates as X. */
  readonly registers: readonly XVerdict[];
  readonly registerCount: number;
  /** For each false X, the cycle from which it has had a certain value. */
  readonly since: ReadonlyMap<Signal, number>;
}

export function checkXs(query: Query): Promise<XReport> {
  const { netlist } = query.model;
  return isUnrolled(netlist) ? xcheckLastCycle(query, netlist) : xcheckInstant(query);
}

/** One instant of a circuit. The outputs are its output ports and the data inputs of its registers. */
async function xcheckInstant(query: Query): Promise<XReport> {
  const base = baseOf(query.model.netlist);
  const outputs = outputsOf(base);
  if (outputs.length === 0) throw nothingToJudge(base, 'no outputs');
  const view = functionalCut(base);
  const givens = asHeld(onRegisters(query.givens, base), base, view.netlist);
  const judgement = await judgeXs(view.netlist, outputs, { ...query, givens }, { findsHidden: true });
  const named = (signal: Signal): Signal => view.outputs.get(signal) ?? signal;
  const assumptions = xAssumptions(base, judgement.sourcesOfFalse);
  const [verdicts, hidden] = [judgement.verdicts, judgement.hidden].map((some) =>
    some.map((one) => renamed(one, named)),
  );
  return { ...judgement, query, outputCount: outputs.length, assumptions, verdicts, hidden };
}

function nothingToJudge({ top }: Netlist, lack: string): InputError {
  const hint = 'xcheck judges the ports after the arrow; check takes any circuit';
  return new InputError({ message: `${quoted(top.name)} has ${lack}`, at: top.at, hint });
}

function outputsOf(netlist: Netlist): NamedSignal[] {
  const data = netlist.registers.map(({ d }) => ({ name: Names.of(netlist).address(d), signal: d }));
  return [...new Map([...portsOf(netlist, 'out'), ...data].map((output) => [output.name, output])).values()];
}

/** The output ports and the registers' outputs, in the last of some cycles. */
async function xcheckLastCycle(query: Query, netlist: Unrolled): Promise<XReport> {
  const { base, time } = netlist;
  const atLast = (named: NamedSignal): NamedSignal => inCycle(named, time.cycles - 1, time);
  const [outputs, registers] = [portsOf(base, 'out').map(atLast), statesOf(base).map(atLast)];
  if (outputs.length + registers.length === 0) throw nothingToJudge(base, 'no outputs and no registers');
  const historyOf = (signal: Signal): Signal[] => time.frames.map((frame) => frame[time.baseSignals[signal]]);
  const judged = [...new Map([...outputs, ...registers].map((named) => [named.name, named])).values()];
  const givens = atPowerUp(onRegisters(query.givens, netlist), netlist);
  const judgement = await judgeXs(netlist, judged, { ...query, givens }, { alongWith: historyOf, findsHidden: true });

  // In cycle 0 a signal has the number that it has in the base.
  const states = new Map(Array.from(time.powerUps, ([state, signal]) => [signal, state]));
  const named = (verdict: XVerdict): XVerdict => renamed(verdict, (signal) => states.get(signal) ?? signal);
  const verdicts = new Map(judgement.verdicts.map((verdict) => [verdict.name, named(verdict)]));
  const verdictsOn = (some: readonly NamedSignal[]): XVerdict[] => some.flatMap(({ name }) => verdicts.get(name) ?? []);
  const isInDoubt = (signal: Signal): boolean =>
    isOpen(judgement.truth[signal]) || judgement.truth[signal] === only(judgement.x);
  const sources = judgement.sourcesOfFalse.map((source) => time.baseSignals[source]);
  const since = new Map<Signal, number>();
  for (const { x, signal } of judgement.status === 'ok' ? judgement.verdicts : [])
    if (x === 'false') since.set(signal, historyOf(signal).findLastIndex(isInDoubt) + 1);
  return {
    ...judgement,
    query,
    outputCount: outputs.length,
    verdicts: verdictsOn(outputs),
    hidden: judgement.hidden.map(named),
    overTime: { registers: verdictsOn(registers), registerCount: registers.length, since },
    assumptions: [
      ...xAssumptions(netlist, sources),
      ...unseenEdges(netlist, judgement),
      ...storedXs(netlist, judgement),
    ],
  };
}

/** A value that is given under a register's familiar name is that register's. */
function onRegisters(givens: readonly Given[], view: Netlist): Given[] {
  const familiar = [...familiarNames(baseOf(view))].filter(([, { isInverted }]) => !isInverted);
  // In cycle 0 a signal has the number that it has in the base.
  const registers = new Map(familiar.map(([q, { signal }]) => [signal, q]));
  return givens.map((given) => ({ ...given, signal: registers.get(given.signal) ?? given.signal }));
}

/** A clock that is really neither 0 nor 1 goes from X to X, and so has no edge in the view. */
function unseenEdges({ base, time }: Unrolled, { truth }: Judgement): Assumption[] {
  const { falseValue, trueValue } = base.logic;
  const isNoBit = (signal: Signal): boolean => (truth[signal] & ~(only(falseValue) | only(trueValue))) !== 0;
  const pins = new Set(
    base.registers.flatMap(({ kind, clock }) => (kind === 'flip-flop' && clock ? clock.signal : [])),
  );
  const doubtful = [...pins].filter((pin) => time.frames.some((frame) => isNoBit(frame[pin])));
  return assumingOf(
    'no unseen edges',
    doubtful.map((pin) => Names.of(base).name(pin)),
  );
}

/** An `x` that is an entry of a cell's table is no source, so a register that stores it is never tried as 0 and as 1. */
function storedXs({ base, time }: Unrolled, { verdicts, truth, x }: Judgement): Assumption[] {
  const restsOnX = (verdict: XVerdict): boolean =>
    verdict.x === 'real' && verdict.witnesses.filter(({ value }) => value !== x).length < 2;
  if (!verdicts.some(restsOnX)) return [];
  const storing = statesOf(base).filter(({ signal }) => time.frames.some((frame) => has(truth[frame[signal]], x)));
  return assumingOf(
    'stored x stays',
    storing.map(({ name }) => name),
  );
}

/** A register's value in cycle 0 is what it holds at power-up, and an asynchronous control may override that. */
function atPowerUp(givens: readonly Given[], netlist: Unrolled): Given[] {
  const { base, time } = netlist;
  const { drivers } = graphOf(netlist);
  const states = new Set(base.registers.map(({ q }) => q));
  return givens.map((given) => {
    const signal = time.powerUps.get(given.signal) ?? given.signal;
    if (drivers[signal] === SOURCE || !states.has(time.baseSignals[signal])) return { ...given, signal };
    const [why, hint] = states.has(given.signal)
      ? ['has an initial value', phrase`${option('init', 'free')} sets that aside`]
      : [
          'follows from the cycle before',
          'give a register its value in cycle 0 only, as in q@0=1; check reasons from any cycle',
        ];
    throw new InputError({ message: `xcheck cannot take a value for ${quoted(given.name)}, which ${why}`, hint });
  });
}

/** What the verdicts on a netlist's X take for granted. `sources` are those behind the false ones. */
function xAssumptions(view: Netlist, sources: readonly Signal[]): Assumption[] {
  const netlist = baseOf(view);
  const boxes = boxesOf(netlist).filter(({ outputs }) => outputs.length > 0);
  const types = [...new Set(boxes.map(({ type }) => type))];
  const undriven = undrivenAmong(sources, netlist).map((signal) => Names.of(netlist).address(signal));
  return [
    ...assumptionsOf(view),
    ...assumingOf('boxes give bits', types),
    ...assumingOf('undriven nets are bits', undriven),
  ];
}

function undrivenAmong(signals: readonly Signal[], netlist: Netlist): Signal[] {
  const graph = graphOf(netlist);
  const undirected = portsOf(netlist, 'none').map(({ signal }) => signal);
  const constrained = graph.constraints.map((cell) => netlist.pins.last(cell));
  const explained = new Set([
    ...undirected,
    ...constrained,
    ...boxOutputs(netlist).keys(),
    ...floatingSignals(netlist),
  ]);
  const isInBase = (signal: Signal): boolean => signal < netlist.alphabets.length;
  return [...new Set(signals)].filter(
    (signal) => isInBase(signal) && !graph.isDriven(signal) && !explained.has(signal),
  );
}
