import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Frames } from '../components/frames.js';
import type { ShownOverTime } from '../cycle-table.js';
import type { Caption } from '../picture/page.js';
import { glossaryOf } from '../schematic/caption.js';
import type { Findings } from '../schematic/findings.js';
import { type SignalRow, signalsIn } from '../signal-rows.js';
import { type TimingDiagram, valueOfDigits, valueOfRow, type WaveChange } from './diagram.js';

/** The findings on an unrolled netlist as waves, from the first cycle shown to the last. */
export function cycleDiagram(caption: Caption, shown: ShownOverTime, findings: Findings): TimingDiagram {
  const { frames, levels } = findings;
  const { base } = frames;
  const { rows } = shown;
  const first = shown.cycles[0];
  const end = shown.cycles[shown.cycles.length - 1] + 1;
  const stateOf = (signal: Signal): SignalState => {
    const { domain, given, before } = findings.at(signal);
    return { domain, isGiven: given !== undefined, isGain: before.length > 0 };
  };
  const waves = rows.map((row) => ({
    name: row.name,
    note: row.port,
    changes: cycleChanges(row, frames, first, end, stateOf),
  }));
  const stronger = levels.slice(1).map(({ level }) => level);
  const gainMeaning = `found by ${stronger.join(' or ')}, not by basic`;
  const alphabets = signalsIn(rows).map((signal) => base.alphabets[signal]);
  const axis = { first, cycles: end - first };
  return { ...caption, axis, waves, gainMeaning, glossary: glossaryOf(alphabets, base.logic) };
}

/** What a wave shows of one signal of a view. */
interface SignalState {
  readonly domain: Domain;
  readonly isGiven: boolean;
  /** Whether a level stronger than `basic` narrowed it. */
  readonly isGain: boolean;
}

/** A row's wave in the cycles from `first` up to, but not including, `end`. */
export function cycleChanges(
  row: SignalRow,
  { base, clocks, signalAt }: Frames,
  first: number,
  end: number,
  stateOf: (viewSignal: Signal) => SignalState,
): WaveChange[] {
  if (row.bits.length === 1 && clocks.includes(row.bits[0].signal)) return clockChanges(first, end);
  return Array.from({ length: end - first }, (_, i): WaveChange => {
    const time = first + i;
    const states = row.bits.map(({ signal }) => stateOf(signalAt(signal, time)));
    const isGiven = states.every((state) => state.isGiven);
    const emphasis = states.some((state) => state.isGain) ? 'gain' : isGiven ? 'given' : undefined;
    return { ...valueOfRow(row, base, (signal) => stateOf(signalAt(signal, time)).domain), emphasis, time };
  });
}

/** The clock is high for the first quarter of each cycle but cycle 0, so it rises where the registers change. */
function clockChanges(first: number, end: number): WaveChange[] {
  const at = (time: number, digit: string): WaveChange => ({ ...valueOfDigits(digit), time });
  const cycles = Array.from({ length: end - first }, (_, i) => first + i);
  return cycles.flatMap((cycle) => [at(cycle, cycle > 0 ? '1' : '0'), at(cycle + 0.25, '0')]);
}
