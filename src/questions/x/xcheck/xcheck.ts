import { quoted } from '../../../base/words.js';
import type { Query } from '../../../deduction/query.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { baseOf, type Netlist, portsOf } from '../../../netlist/netlist.js';
import { isUnrolled } from '../../../netlist/timeline.js';
import { asHeld, functionalCut } from '../../../netlist/views/cut.js';
import { InputError } from '../../../source/diagnostic.js';
import { judgeXs, renamed } from '../judge/judge.js';
import { xAssumptions } from './assumptions.js';
import { xcheckLastCycle } from './last-cycle.js';
import type { XReport } from './report.js';

export function checkXs(query: Query): Promise<XReport> {
  const { netlist } = query.model;
  return isUnrolled(netlist) ? xcheckLastCycle(query, netlist) : xcheckInstant(query);
}

/** One instant of a circuit. The outputs are its output ports and the data inputs of its registers. */
async function xcheckInstant(query: Query): Promise<XReport> {
  const base = baseOf(query.model.netlist);
  const outputs = outputsOf(base);
  if (outputs.length === 0) {
    const hint = 'xcheck judges the ports after the arrow; check takes any circuit';
    throw new InputError({ message: `${quoted(base.top.name)} has no outputs`, at: base.top.at, hint });
  }
  const view = functionalCut(base);
  const givens = asHeld(query.givens, base, view.netlist);
  const { verdicts, ...judgement } = await judgeXs(view.netlist, outputs, { ...query, givens });
  const named = (signal: Signal): Signal => view.outputs.get(signal) ?? signal;
  const assumptions = xAssumptions(base, judgement.sourcesOfFalse);
  return {
    ...judgement,
    query,
    outputCount: outputs.length,
    assumptions,
    verdicts: verdicts.map((verdict) => renamed(verdict, named)),
  };
}

function outputsOf(netlist: Netlist): NamedSignal[] {
  const data = netlist.registers.map(({ d }) => ({ name: Names.of(netlist).address(d), signal: d }));
  return [...new Map([...portsOf(netlist, 'out'), ...data].map((output) => [output.name, output])).values()];
}
