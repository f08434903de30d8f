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
    const sources = verdicts.flatMap((verdict) => (verdict.x === 'real' ? verdict.sources : []));
    const remedy = remedyFor(sources, netlist, (states) => `reset ${states}`);
    return [toned('strong', `To clear the real X, ${remedy || 'look for nets that float, or whose drivers fight'}.`)];
  }
  if (verdicts.some(({ x }) => x === 'undecided')) return [];
  const remedy = remedyFor(report.sourcesOfFalse, netlist, (states) => `start ${states} at known values`);
  return [toned('strong', `Every X is the simulator's own.${remedy && ` To clear them in a testbench, ${remedy}.`}`)];
}

function remedyFor(sources: readonly Signal[], { base, time }: Unrolled, ofStates: (names: string) => string): string {
  const reach = new Map<Signal, number>();
  for (const source of sources) reach.set(time.baseSignals[source], (reach.get(time.baseSignals[source]) ?? 0) + 1);
  const farthestFirst = [...reach].sort(([a, m], [b, n]) => n - m || a - b).map(([signal]) => signal);
  const states = new Set([...base.registers.map(({ q }) => q), ...time.powerUps.keys()]);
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
