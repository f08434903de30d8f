import { graphOf, SOURCE } from '../../graph.js';
import type { Netlist } from '../../netlist.js';
import type { Unrolled } from '../../timeline.js';
import { ViewBuilder } from '../view-builder.js';
import { settledRelation } from './unrolled-builder.js';

/**
 * The netlist with each free value at power-up equal to what it leads to in cycle 0. That loses no course of the named
 * signals, since a circuit that starts settled stays as it is. A declared value may start it unsettled, and then only
 * those are tied that nothing but their own register sees.
 */
export function withPowerUpsTied(netlist: Unrolled): Netlist {
  const { time, alphabets, top } = netlist;
  if (time.powerUps.size === 0) return netlist;
  const { drivers } = graphOf(netlist);
  const free = [...time.powerUps].filter(([, signal]) => drivers[signal] === SOURCE);
  if (free.length === 0) return netlist;
  const readers = free.length < time.powerUps.size ? graphOf(netlist).cellsOn : undefined;
  const draft = new ViewBuilder(netlist);
  for (const [state, signal] of free) {
    if (readers && readers.at(signal).length > 1) continue;
    draft.add(settledRelation(alphabets[state]), [signal, state], top.at, 0);
  }
  return draft.finish();
}
