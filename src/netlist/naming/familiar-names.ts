// Synthesis and layout number the nets that they make, and often leave a register's own name on a net that lies a buffer
// further on: `net300` is what the designer knows as `pwr_ctrl_out[0]`. This finds such names again. They are only for
// reports, so a wrong guess costs nothing but clarity.

import { memoised } from '../../base/caches.js';
import { copiesOf, graphOf } from '../graph.js';
import type { NamedSignal, Signal } from '../module.js';
import type { Netlist } from '../netlist.js';
import { libraryCellOf } from '../origin.js';
import { Names } from './names.js';

/** As Yosys, OpenROAD and the commercial tools number their nets, at the top or inside an instance. */
const NUMBERED = /(?:^|[./])(?:_\d+_|net\d+|n_?\d+)$/;

/** A net that always has a register's value, or always its inverse. */
export interface FamiliarName extends NamedSignal {
  readonly isInverted: boolean;
}

/** For each register of a library cell whose own net is only numbered: the nearest copy with a name, if it has one. */
export const familiarNames = memoised((netlist: Netlist): ReadonlyMap<Signal, FamiliarName> => {
  const { registers, registerScopes, scopes } = netlist;
  const names = Names.of(netlist);
  const numbered = registers.filter(
    ({ q }, index) => libraryCellOf(scopes[registerScopes[index]]) && NUMBERED.test(names.name(q)),
  );
  if (numbered.length === 0) return new Map();
  const named = new Map<Signal, string>();
  names.visit((name, signal, scope) => {
    if (!named.has(signal) && !NUMBERED.test(name) && !libraryCellOf(scope)) named.set(signal, name);
  });
  return new Map(
    numbered.flatMap(({ q }) => {
      const copy = copiesOf(graphOf(netlist), q).find(({ signal }) => named.has(signal));
      return copy ? [[q, { ...copy, name: named.get(copy.signal) as string }] as const] : [];
    }),
  );
});
