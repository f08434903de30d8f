import { remember } from '../base/remember.js';
import type { Signal } from '../netlist/module.js';
import type { Netlist } from '../netlist/netlist.js';
import { libraryCellOf } from '../netlist/origin.js';
import { isUnrolled } from '../netlist/timeline.js';
import type { SignalRow } from './signal-rows.js';

const known = new WeakMap<Netlist, Uint8Array>();

/** 1 for each signal that has a name outside library cells. It is shared, so change only a copy. */
export function namedSignals(netlist: Netlist): Uint8Array {
  return remember(known, netlist, () => {
    const named = new Uint8Array(netlist.alphabets.length);
    if (isUnrolled(netlist)) {
      const inBase = namedSignals(netlist.base);
      for (const frame of netlist.time.frames)
        for (let signal = 0; signal < frame.length; signal++) named[frame[signal]] = inBase[signal];
      return named;
    }
    for (const scope of netlist.scopes) {
      if (libraryCellOf(scope)) continue;
      const signals = scope.module.names.values();
      for (let entry = 0; entry < signals.length; entry++) named[scope.signals[signals[entry]]] = 1;
    }
    return named;
  });
}

/** The named signals that some rows do not show, as a flag for each signal, and how many they are. */
export function hiddenSignals(netlist: Netlist, shown: readonly Signal[]): { isHidden: Uint8Array; count: number } {
  const isHidden = namedSignals(netlist).slice();
  for (const signal of shown) isHidden[signal] = 0;
  let count = 0;
  for (let signal = 0; signal < isHidden.length; signal++) count += isHidden[signal];
  return { isHidden, count };
}

export function signalsIn(rows: readonly SignalRow[]): Signal[] {
  return rows.flatMap(({ bits }) => bits.map(({ signal }) => signal));
}
