import { causesOf } from '../../analysis/xcheck/judge.js';
import type { OverTime, XReport } from '../../analysis/xcheck/report.js';
import { listed } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/names.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { groupByBus } from '../bus-groups.js';
import { type Line, toned } from '../lines.js';

const MAX_NAMED = 4;

/** What would clear the X that are left: known values for their sources. The real ones matter more. */
export function adviceOn(report: XReport, { registers }: OverTime, netlist: Unrolled): Line[] {
  const verdicts = [...registers, ...report.verdicts, ...report.hidden];
  if (verdicts.length === 0) return report.status === 'ok' ? [toned('strong', 'No X is left.')] : [];
  if (verdicts.some(({ x }) => x === 'real')) {
    // Registers that have a reset may still take an X from others in the first cycles, so only the causes are named.
    const states = statesIn(netlist);
    const inputs = new Set<Signal>();
    for (const verdict of verdicts)
      for (const source of verdict.x === 'real' ? verdict.sources : [])
        if (!states.has(netlist.time.baseSignals[source])) inputs.add(source);
    const remedy = remedyFor([...verdicts.flatMap(causesOf), ...inputs], netlist, (names) => `reset ${names}`);
    return [toned('strong', `Against the real X, ${remedy || 'look for nets that float, or whose drivers fight'}.`)];
  }
  if (verdicts.some(({ x }) => x === 'undecided')) return [];
  const remedy = remedyFor(report.sourcesOfFalse, netlist, (states) => `start ${states} at known values`);
  return [toned('strong', `Every X is the simulator's own.${remedy && ` To clear them in a testbench, ${remedy}.`}`)];
}

function statesIn({ base, time }: Unrolled): Set<Signal> {
  return new Set([...base.registers.map(({ q }) => q), ...time.powerUps.keys()]);
}

function remedyFor(sources: readonly Signal[], netlist: Unrolled, ofStates: (names: string) => string): string {
  const { base, time } = netlist;
  const reach = new Map<Signal, number>();
  for (const source of sources) reach.set(time.baseSignals[source], (reach.get(time.baseSignals[source]) ?? 0) + 1);
  const farthestFirst = [...reach].sort(([a, m], [b, n]) => n - m || a - b).map(([signal]) => signal);
  const states = statesIn(netlist);
  const [held, driven] = [true, false].map((isState) => {
    const names = farthestFirst
      .filter((signal) => states.has(signal) === isState)
      .map((signal) => Names.of(base).name(signal));
    return listed(
      groupByBus(names, (name) => name).map(({ name }) => name),
      'and',
      MAX_NAMED,
    );
  });
  return [driven && `give values to ${driven}`, held && ofStates(held)].filter(Boolean).join('; and ');
}
