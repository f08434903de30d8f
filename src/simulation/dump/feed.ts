import { Lists } from '../../base/lists.js';
import type { Dump } from '../../formats/dump/read-dump.js';
import type { Value } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { DumpBinding } from './binding.js';

export interface Listener {
  set(signal: Signal, value: Value): void;
  /** All the changes at this time have been set. */
  step(time: number): void;
}

const STEPS_BETWEEN_CHECKS = 64;

/**
 * Tells of some dumped signals in order of time: their values at `from`, and then each change up to `to`. Now and
 * then it pauses, with a status to show.
 */
export function* playChanges(
  { log, timescale }: Dump,
  binding: DumpBinding,
  signals: readonly Signal[],
  [from, to]: readonly [number, number],
  listener: Listener,
): Generator<() => string> {
  const starts = Int32Array.from({ length: signals.length + 1 }, (_, i) => i);
  const bits = Int32Array.from(signals, (signal) => binding.bits[signal]);
  const readers = new Lists(starts, bits).transposed(log.values.length);
  for (const [i, signal] of signals.entries()) listener.set(signal, binding.read(signal, log.valueAt(bits[i], from)));
  listener.step(from);
  for (let page = log.pageAt(from); page <= log.pageAt(to); page++) {
    const { times, starts: steps, entries } = log.page(page).changes;
    for (let step = 0; step < times.length && times[step] <= to; step++) {
      if (times[step] <= from) continue;
      let isHeard = false;
      for (let i = steps[step], end = step + 1 < steps.length ? steps[step + 1] : entries.length; i < end; i++) {
        for (let reader = readers.starts[entries[i] >> 2]; reader < readers.starts[(entries[i] >> 2) + 1]; reader++) {
          const signal = signals[readers.items[reader]];
          listener.set(signal, binding.read(signal, entries[i] & 3));
          isHeard = true;
        }
      }
      if (isHeard) listener.step(times[step]);
      if (step % STEPS_BETWEEN_CHECKS === 0)
        yield () => `following the dump through the netlist: at ${timescale.format(times[step])}`;
    }
  }
}
