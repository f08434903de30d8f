import { listed } from '../../../base/words.js';
import { sliceNames } from '../../../netlist/buses.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import type { Unrolled } from '../../../netlist/timeline.js';
import { type Line, toned } from '../../../render/lines.js';
import { causesOf, type XVerdict } from '../judge/judge.js';
import type { OverTime, XReport } from './xcheck.js';

const MAX_NAMED = 4;

/** What would clear the X that are left: known values for their sources. The real ones matter more. */
export function adviceOn(report: XReport, { registers }: OverTime, netlist: Unrolled): Line[] {
  const verdicts = [...registers, ...report.verdicts, ...report.hidden];
  if (verdicts.length === 0) return report.status === 'ok' ? [toned('strong', 'No X is left.')] : [];
  const real = verdicts.filter((verdict) => verdict.x === 'real');
  if (real.length > 0) {
    const remedy = remedyFor(culpritsOf(real, netlist), netlist, (names) => `reset ${names}`);
    return [toned('strong', `To clear the real X, ${remedy || 'look for nets that float, or whose drivers fight'}.`)];
  }
  if (verdicts.some(({ x }) => x === 'undecided')) return [];
  const remedy = remedyFor(report.sourcesOfFalse, netlist, (states) => `start ${states} at known values`);
  return [toned('strong', `Every X is the simulator's own.${remedy && ` To clear them in a testbench, ${remedy}.`}`)];
}

/**
 * The open inputs behind some real X, and the registers that keep their own power-up state. One that has a reset may
 * pass its X on in the first cycles, and is named only if there is nothing else to blame.
 */
function culpritsOf(real: readonly Extract<XVerdict, { x: 'real' }>[], netlist: Unrolled): Signal[] {
  const states = statesIn(netlist);
  const baseOf = (signal: Signal): Signal => netlist.time.baseSignals[signal];
  const stillX = new Set(real.map(({ signal }) => baseOf(signal)));
  const inputs = new Set<Signal>();
  const keepers: Signal[] = [];
  for (const { signal, sources } of real) {
    for (const source of sources) {
      if (!states.has(baseOf(source))) inputs.add(source);
      else if (baseOf(source) === baseOf(signal)) keepers.push(source);
    }
  }
  const causes = real.flatMap(causesOf);
  const lasting = [...causes.filter((cause) => stillX.has(baseOf(cause))), ...keepers, ...inputs];
  return lasting.length > 0 ? lasting : causes;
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
    return listed(sliceNames(names, { isBrief: true }), 'and', MAX_NAMED);
  });
  return [driven && `drive ${driven}`, held && ofStates(held)].filter(Boolean).join('; and ');
}
