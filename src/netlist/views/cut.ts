import { memoised } from '../../base/caches.js';
import type { Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { Relation } from '../../logic/relation.js';
import { passingMux, readAs } from '../../logic/special-gates.js';
import type { Given } from '../given.js';
import type { Signal } from '../module.js';
import type { Netlist } from '../netlist.js';
import { foldLoads } from '../register.js';
import { ViewBuilder } from './view-builder.js';

/**
 * One instant, as constraints: a register's output is free and its next state is an output, save that the two are
 * equal while an asynchronous control is asserted. Signals and cells keep their numbers.
 */
export function cut(netlist: Netlist): Netlist {
  if (!hasLoads(netlist)) return netlist;
  const view = new ViewBuilder(netlist);
  for (const [index, { d, q, loads, at }] of netlist.registers.entries()) {
    for (const { signal, isActiveHigh } of loads)
      view.add(loadRelation(netlist.logic, isActiveHigh), [signal, d, q], at, netlist.registerScopes[index]);
  }
  return view.finish();
}

/** One instant, as a function of the inputs and of what the registers hold. */
interface FunctionalCut {
  /** Each register's `q` here is what it holds: a source. Gates work its output out from that. */
  readonly netlist: Netlist;
  /** For each signal that the view adds, the output of its register. One with no asynchronous control adds none. */
  readonly outputs: ReadonlyMap<Signal, Signal>;
}

export function functionalCut(netlist: Netlist): FunctionalCut {
  const outputs = new Map<Signal, Signal>();
  if (!hasLoads(netlist)) return { netlist, outputs };
  const view = new ViewBuilder(netlist);
  const registers = netlist.registers.map((register, index) => {
    const { q, loads, at } = register;
    if (loads.length === 0) return register;
    const held = view.wireLike(q);
    foldLoads(held, loads, (pins, load) => {
      const output = load === loads.at(-1) ? q : view.wireLike(q);
      view.add(passingMux(netlist.logic), [...pins, output], at, netlist.registerScopes[index]);
      outputs.set(pins[load.isActiveHigh ? 1 : 2], q);
      return output;
    });
    return { ...register, q: held };
  });
  return { netlist: { ...view.finish(), registers }, outputs };
}

/** Given values, moved to a functional cut. A register's is what it holds, which an asynchronous control may override. */
export function asHeld(givens: readonly Given[], base: Netlist, view: Netlist): Given[] {
  const held = new Map(base.registers.map(({ q }, index) => [q, view.registers[index].q]));
  return givens.map((given) => ({ ...given, signal: held.get(given.signal) ?? given.signal }));
}

function hasLoads({ registers }: Netlist): boolean {
  return registers.some(({ loads }) => loads.length > 0);
}

const loadRelation = memoised((logic: Logic, isActiveHigh: boolean): Relation => {
  const { alphabet } = logic;
  const values = [...alphabet.values.keys()];
  const columns = ['control', 'next', 'q'].map((name) => ({ name, alphabet }));
  const isActive = (control: Value): boolean => readAs(logic, control) === (isActiveHigh ? '1' : '0');
  const rows = values.flatMap((control) =>
    values.flatMap((next) => (isActive(control) ? [next] : values).map((q) => [control, next, q])),
  );
  return Relation.of('asynchronous control', columns, rows);
}, Boolean);
