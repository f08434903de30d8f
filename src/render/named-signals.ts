import { remember } from '../base/remember.js';
import type { Netlist } from '../netlist/netlist.js';
import { libraryCellOf } from '../netlist/origin.js';
import { isUnrolled } from '../netlist/timeline.js';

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

export function countOnes(flags: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += flags[i];
  return count;
}
