import { remember } from '../base/remember.js';
import { quoted } from '../base/words.js';
import { oneOf } from '../formats/choices.js';
import { readClocks } from '../formats/inputs/clocks.js';
import { knows } from '../formats/inputs/signals.js';
import type { TimeOptions, WorkOptions } from '../library/options.js';
import type { Netlist } from '../netlist/netlist.js';
import { cut } from '../netlist/views/cut.js';
import { type Timing, unroll } from '../netlist/views/unroll/unroll.js';
import { InputError } from '../source/diagnostic.js';
import type { Caller } from './caller.js';

const cuts = new WeakMap<Netlist, Netlist>();
/** Only the latest is kept, since a program may well try one length after another. */
const unrollings = new WeakMap<Netlist, { readonly key: string; readonly view: Netlist }>();

/** A netlist as the options would have it seen: one instant, or some cycles. */
export function viewOf(netlist: Netlist, options: TimeOptions & WorkOptions, caller: Caller): Netlist {
  const timing = timingOf(netlist, options, caller);
  if (!timing) return remember(cuts, netlist, cut);
  const key = JSON.stringify(timing);
  const latest = unrollings.get(netlist);
  const view = latest?.key === key ? latest.view : unroll(netlist, timing, caller.deadline(options));
  unrollings.set(netlist, { key, view });
  return view;
}

/** Two netlists, seen alike. A clock that only one of them has is not asked of the other. */
export function viewsOf(netlists: readonly Netlist[], options: TimeOptions & WorkOptions, caller: Caller): Netlist[] {
  const names = [options.clock ?? []].flat();
  const isForeign = (name: string, netlist: Netlist): boolean =>
    !knows(netlist, name) && netlists.some((other) => knows(other, name));
  return netlists.map((netlist) =>
    viewOf(netlist, { ...options, clock: names.filter((name) => !isForeign(name, netlist)) }, caller),
  );
}

function timingOf(netlist: Netlist, { cycles, clock = [], init }: TimeOptions, { spell }: Caller): Timing | undefined {
  const clocks = [clock].flat();
  if (cycles === undefined) {
    if (init === undefined && clocks.length === 0) return undefined;
    const message = `${spell(init ? 'init' : 'clock')} means nothing in a single instant`;
    throw new InputError({ message, hint: `say how many cycles with ${spell('cycles')}` });
  }
  if (!Number.isInteger(cycles) || cycles < 1)
    throw new InputError({
      message: `${spell('cycles')} cannot be ${quoted(`${cycles}`)}`,
      hint: 'it takes a whole number from 1',
    });
  return {
    cycles,
    clocks: clocks.length > 0 ? readClocks(clocks, netlist, spell('clock')) : undefined,
    init: init && oneOf(['free', 'zero'] as const)(init, spell('init')),
  };
}
