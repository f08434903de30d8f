import type { Signal } from '../../netlist/module.js';
import type { ShownOverTime } from '../cycle-table.js';
import type { Caption } from '../picture/page.js';
import type { Findings, SignalFinding } from '../schematic/findings.js';
import { glossaryOf } from '../schematic/legend.js';
import type { SignalRow } from '../signal-rows.js';
import type { TimingDiagram, Wave, WaveChange } from './diagram.js';
import { valueOfRow } from './values.js';

/** The findings on an unrolled netlist, for some rows of the netlist as it was read, from the first cycle shown to the last. */
export function cycleDiagram(caption: Caption, shown: ShownOverTime, findings: Findings): TimingDiagram {
  const { frames, levels } = findings;
  const { base } = frames;
  const { rows } = shown;
  const [first, end] = [shown.cycles[0], shown.cycles[shown.cycles.length - 1] + 1];
  const cycles = end - first;
  const changeAt = (row: SignalRow, cycle: number): WaveChange => {
    const readingOf = (signal: Signal): SignalFinding => findings.at(frames.signalAt(signal, cycle));
    const readings = row.bits.map(({ signal }) => readingOf(signal));
    const isGiven = readings.every(({ given }) => given !== undefined);
    const emphasis = readings.some(({ before }) => before.length > 0) ? 'gain' : isGiven ? 'given' : undefined;
    return { ...valueOfRow(row, base, (signal) => readingOf(signal).domain), emphasis, time: cycle };
  };
  const waves = rows.map((row): Wave => {
    const changes = isClock(row, findings)
      ? ticksOf(first, end)
      : Array.from({ length: cycles }, (_, cycle) => changeAt(row, first + cycle));
    return { name: row.name, note: row.port, changes };
  });
  const stronger = levels.slice(1).map(({ level }) => level);
  const glossary = glossaryOf(
    rows.flatMap(({ bits }) => bits.map(({ signal }) => base.alphabets[signal])),
    base.logic,
  );
  return {
    ...caption,
    axis: { first, cycles },
    waves,
    gainMeaning: `found by ${stronger.join(' or ')}, not by basic`,
    glossary,
  };
}

function isClock({ bits }: SignalRow, { frames }: Findings): boolean {
  return bits.length === 1 && frames.clocks.includes(bits[0].signal);
}

/** The clock has a short pulse as each cycle gives way to the next, which is where a timing diagram has its registers change. */
export function ticksOf(first: number, end: number): WaveChange[] {
  return Array.from({ length: 2 * (end - first) }, (_, i): WaveChange => {
    const half = 2 * first + i;
    const isHigh = half > 0 && half % 2 === 0;
    return { time: (half >> 1) + (half % 2) / 4, shape: isHigh ? 'high' : 'low', text: isHigh ? '1' : '0' };
  });
}
