import { quoted } from '../../../base/words.js';
import type { Query } from '../../../deduction/query.js';
import { isOpen, only } from '../../../logic/domain.js';
import { statesOf } from '../../../netlist/boundary.js';
import { dataflowOf, SOURCE } from '../../../netlist/dataflow/dataflow.js';
import type { Given } from '../../../netlist/given.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { inCycle } from '../../../netlist/naming/timed-names.js';
import { portsOf } from '../../../netlist/netlist.js';
import type { Unrolled } from '../../../netlist/timeline.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { judgeXs, renamed, type XVerdict } from '../judge/judge.js';
import { xAssumptions } from './assumptions.js';
import type { XReport } from './report.js';

/** The output ports and the registers' outputs, in the last of some cycles. */
export async function xcheckLastCycle(query: Query, netlist: Unrolled): Promise<XReport> {
  const { base, time } = netlist;
  const atLast = (named: NamedSignal): NamedSignal => inCycle(named, time.cycles - 1, time);
  const [outputs, registers] = [portsOf(base, 'out').map(atLast), statesOf(base).map(atLast)];
  if (outputs.length + registers.length === 0) {
    const hint = 'xcheck judges the ports after the arrow; check takes any circuit';
    throw new InputError({
      message: `${quoted(base.top.name)} has no outputs and no registers`,
      at: base.top.at,
      hint,
    });
  }
  const historyOf = (signal: Signal): Signal[] => time.frames.map((frame) => frame[time.baseSignals[signal]]);
  const judged = [...new Map([...outputs, ...registers].map((named) => [named.name, named])).values()];
  const judgement = await judgeXs(
    netlist,
    judged,
    { ...query, givens: atPowerUp(query.givens, netlist) },
    { alongWith: historyOf, findsHidden: true },
  );

  // In cycle 0 a signal has the number that it has in the base.
  const states = new Map(Array.from(time.powerUps, ([state, signal]) => [signal, state]));
  const named = (verdict: XVerdict): XVerdict => renamed(verdict, (signal) => states.get(signal) ?? signal);
  const verdicts = new Map(judgement.verdicts.map((verdict) => [verdict.name, named(verdict)]));
  const verdictsOn = (some: readonly NamedSignal[]): XVerdict[] => some.flatMap(({ name }) => verdicts.get(name) ?? []);
  const isInDoubt = (signal: Signal): boolean =>
    isOpen(judgement.truth[signal]) || judgement.truth[signal] === only(judgement.x);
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
    assumptions: xAssumptions(
      netlist,
      judgement.sourcesOfFalse.map((source) => time.baseSignals[source]),
    ),
  };
}

/** A register's value in cycle 0 is what it holds at power-up, and an asynchronous control may override that. */
function atPowerUp(givens: readonly Given[], netlist: Unrolled): Given[] {
  const { base, time } = netlist;
  const { drivers } = dataflowOf(netlist);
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
