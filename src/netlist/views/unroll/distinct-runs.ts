// Two solutions of an unrolled netlist are one run if they agree on every cycle's values. They may still differ in passing
// values, such as a power-up state that a reset overwrites, so listing and counting must look past those.

import { graphOf, SOURCE } from '../../graph.js';
import type { Signal } from '../../module.js';
import type { Netlist } from '../../netlist.js';
import { phaseOf, type Unrolled } from '../../timeline.js';
import { ViewBuilder } from '../view-builder.js';
import { settledRelation } from './unrolled-builder.js';

/** A view with the same runs, and its signals whose values do not tell one run from another. */
interface DistinctRuns {
  readonly netlist: Netlist;
  readonly hidden: ReadonlySet<Signal>;
}

/**
 * Ties each free power-up value to the value that it leads to in cycle 0, which keeps counting quick. No run is lost, since
 * a circuit that starts settled stays as it is. A declared initial value may start it unsettled, and then only the values
 * that nothing but their own register reads are tied. Whatever else is free and passing is hidden, with all that it feeds
 * before the next cycle.
 */
export function distinctRuns(netlist: Unrolled): DistinctRuns {
  const { time, alphabets, top, cells, pins } = netlist;
  if (time.powerUps.size + time.samples.length === 0) return { netlist, hidden: new Set() };
  const graph = graphOf(netlist);
  const isFree = (signal: Signal): boolean => graph.drivers[signal] === SOURCE;
  const free = [...time.powerUps].filter(([, signal]) => isFree(signal));
  const tied =
    free.length < time.powerUps.size ? free.filter(([, signal]) => graph.cellsOn.at(signal).length < 2) : free;

  const hidden = new Set([
    ...free.map(([, signal]) => signal),
    ...time.samples.map(({ signal }) => signal).filter(isFree),
  ]);
  for (const [, signal] of tied) hidden.delete(signal);
  for (const cell of hidden.size > 0 ? graph.order : []) {
    const isPassing = phaseOf(time.signalMoments[pins.last(cell)]) !== 'cycle';
    if (isPassing && cells.inputs(cell).some((input) => hidden.has(input))) hidden.add(pins.last(cell));
  }
  if (tied.length === 0) return { netlist, hidden };
  const view = new ViewBuilder(netlist);
  for (const [state, signal] of tied) view.add(settledRelation(alphabets[state]), [signal, state], top.at, 0);
  return { netlist: view.finish(), hidden };
}
