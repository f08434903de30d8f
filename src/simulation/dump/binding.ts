import { Lists, NONE } from '../../base/lists.js';
import { HIGH } from '../../formats/dump/change-log.js';
import type { Codes } from '../../formats/dump/codes.js';
import type { Match } from '../../formats/dump/net-names.js';
import type { Dump } from '../../formats/dump/read-dump.js';
import type { Value } from '../../logic/domain.js';
import { joinsDrivers } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import { padsOf } from '../../netlist/netlist.js';
import type { SimulatedGraph } from './simulated-graph.js';

/** Which bit of a log each signal is. */
export class DumpBinding {
  /** `NONE` for a signal that the log does not have. */
  readonly bits: Int32Array;
  readonly isInverted: Uint8Array;

  constructor(size: number) {
    this.bits = new Int32Array(size).fill(NONE);
    this.isInverted = new Uint8Array(size);
  }

  has(signal: Signal): boolean {
    return this.bits[signal] !== NONE;
  }

  /** A signal's value, from its bit's. */
  read(signal: Signal, value: Value): Value {
    return value <= HIGH ? value ^ this.isInverted[signal] : value;
  }
}

/** Keeps each matched variable, and gives the same bits to the signals that no dump has but that must equal them. */
export function bindDump(graph: SimulatedGraph, matches: readonly Match[], codes: Codes): DumpBinding {
  const binding = new DumpBinding(graph.size);
  for (const { variable, bit, signal } of matches) {
    const first = binding.has(signal) || isOneOfSeveralDrivers(signal, graph) ? undefined : codes.keep(variable);
    if (first !== undefined) binding.bits[signal] = first + bit;
  }
  for (const { q } of graph.netlist.registers) if (!binding.has(q)) bindToPin(q, graph, binding);
  for (const [outside, pad] of padsOf(graph.netlist)) binding.bits[outside] = binding.bits[pad];
  return binding;
}

/** Whether a signal is what one of several drivers gives. Under that port's name, a dump has the whole net's value. */
function isOneOfSeveralDrivers(signal: Signal, graph: SimulatedGraph): boolean {
  if (graph.inputs.has(signal) || graph.register(signal)) return false;
  return graph.fanOut.at(signal).some((reader) => joinsDrivers(graph.gate(reader)));
}

/** A library cell's state shows on its output. Then it need not be worked out. */
function bindToPin(state: Signal, graph: SimulatedGraph, binding: DumpBinding): void {
  const copies = graph.copiesOf(state);
  const pin = copies.find(({ signal }) => binding.has(signal));
  if (!pin) return;
  for (const { signal, isInverted } of copies) {
    if (graph.isNet[signal]) continue;
    binding.bits[signal] = binding.bits[pin.signal];
    binding.isInverted[signal] = Number(isInverted !== pin.isInverted);
  }
}

interface Listener {
  set(signal: Signal, value: Value): void;
  /** All the changes at this time have been set. */
  step(time: number): void;
}

/** A value that a testbench has put into a register. The netlist does not explain it, so a replay must be told. */
export interface Deposit {
  readonly signal: Signal;
  readonly time: number;
  readonly value: Value;
}

const STEPS_BETWEEN_CHECKS = 64;

/**
 * Plays some dumped signals to a listener in order of time: their values at `from`, and then each change up to `to`.
 * The `deposits`, which are in order of time, are played with them. It yields a progress message now and then, so that the
 * caller can check its deadline.
 */
export function* playChanges(
  { log, timescale }: Dump,
  binding: DumpBinding,
  signals: readonly Signal[],
  [from, to]: readonly [number, number],
  listener: Listener,
  deposits: readonly Deposit[] = [],
): Generator<() => string> {
  const starts = Int32Array.from({ length: signals.length + 1 }, (_, i) => i);
  const bits = Int32Array.from(signals, (signal) => binding.bits[signal]);
  const readers = new Lists(starts, bits).transposed(log.values.length);
  for (const [i, signal] of signals.entries()) listener.set(signal, binding.read(signal, log.valueAt(bits[i], from)));
  listener.step(from);
  const waiting = deposits.filter(({ time }) => time > from).reverse();
  for (let page = log.pageAt(from); page <= log.pageAt(to); page++) {
    const { times, starts: steps, entries } = log.page(page).changes;
    for (let step = 0; step < times.length && times[step] <= to; step++) {
      if (times[step] <= from) continue;
      let isHeard = false;
      for (; waiting.at(-1)?.time === times[step]; isHeard = true) {
        const { signal, value } = waiting.pop() as Deposit;
        listener.set(signal, value);
      }
      // An entry of the log is a bit's number, and then two bits for its value.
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
