import { memoised } from '../../base/caches.js';
import type { Caption } from '../picture/page.js';
import type { SignalRow } from '../signal-rows.js';
import { type TimingDiagram, valueOfDigits, type WaveChange } from './diagram.js';

/** A simulation's dump, by the netlist's names. Times are in its ticks. */
export interface Waveforms {
  readonly start: number;
  readonly end: number;
  /** The time that was asked about. */
  readonly at: number;
  readonly clocks: readonly string[];
  formatTime(time: number): string;
  /** A signal's value at `from`, and its changes up to `to`. */
  changesOf(name: string, from: number, to: number): readonly { time: number; digit: string }[] | undefined;
}

/** How many clock periods a diagram shows. A dump with no clock counts as about this many periods long. */
const PERIODS = 16;

/** The shortest period of a clock, around the time that was asked about. */
export const periodOf = memoised((dump: Waveforms): number => {
  const { start, end, at, clocks } = dump;
  for (let reach = 1; clocks.length > 0 && reach < 4 * (end - start); reach *= 4) {
    const spans = clocks.flatMap((clock) => {
      const changes = dump.changesOf(clock, Math.max(start, at - reach), Math.min(end, at + reach)) ?? [];
      const rises = changes.slice(1).filter(({ digit }) => digit === '1');
      return rises.slice(1).map(({ time }, i) => time - rises[i].time);
    });
    if (spans.length > 0) return spans.reduce((a, b) => Math.min(a, b));
  }
  return 10 ** Math.max(0, Math.round(Math.log10((end - start) / PERIODS)));
});

/** What a dump has for a signal or a bus between two times. A signal that the dump lacks is drawn as not known yet. */
export function dumpedChanges(dump: Waveforms, { bits }: SignalRow, from: number, to: number): WaveChange[] {
  const histories = bits.map(({ name }) => dump.changesOf(name, from, to));
  if (histories.includes(undefined)) return [{ time: from, shape: 'open', text: '?' }];
  const events = histories.flatMap((history = [], bit) => history.map((event) => ({ ...event, bit })));
  events.sort((a, b) => a.time - b.time);
  const digits = bits.map(() => 'x');
  return events.flatMap(({ time, digit, bit }, i) => {
    digits[bit] = digit;
    return events[i + 1]?.time === time ? [] : { ...valueOfDigits(digits.join('')), time };
  });
}

/** The periods that lead up to the time that was asked about. With no clock, the whole dump up to then. */
export function dumpDiagram(caption: Caption, rows: readonly SignalRow[], dump: Waveforms): TimingDiagram {
  const { start, at: to } = dump;
  const from = dump.clocks.length > 0 ? Math.max(start, to - PERIODS * periodOf(dump)) : start;
  const waves = rows.map((row) => ({ name: row.name, note: row.port, changes: dumpedChanges(dump, row, from, to) }));
  return { ...caption, axis: { from, to, format: (time) => dump.formatTime(time) }, waves };
}
