import type { Caption } from '../picture/page.js';

/**
 * How a value is drawn. `unknown` is known to be undefined, as a simulator's X is, and `open` is not known yet. A
 * `word` is a bus, or a value that is neither false nor true.
 */
export type WaveShape = 'low' | 'high' | 'word' | 'unknown' | 'floating' | 'open' | 'conflict';

export interface WaveValue {
  readonly shape: WaveShape;
  readonly text: string;
  /** Whether the user gave it, or only a stronger level found it. */
  readonly emphasis?: 'given' | 'gain';
}

/** A value from its time until the next change. */
export interface WaveChange extends WaveValue {
  readonly time: number;
}

export interface Wave {
  readonly name: string;
  /** Written small under the name: a port's direction, or the cell that drives it. */
  readonly note?: string;
  /** In order of time. Any may lie outside the axis, and any may repeat the value before it. */
  readonly changes: readonly WaveChange[];
}

/** Cycle `n` lasts from `n` to `n + 1`. A span of real time includes its end. */
type Axis =
  | { readonly cycles: number; readonly first?: number }
  | { readonly from: number; readonly to: number; readonly format: (time: number) => string };

export interface Marker {
  readonly time: number;
  readonly label: string;
}

/** A moment on one of the waves, by its index. */
interface Stop {
  readonly wave: number;
  readonly time: number;
}

/** A timing diagram as plain data. */
export interface TimingDiagram extends Caption {
  readonly axis: Axis;
  readonly waves: readonly Wave[];
  readonly markers?: readonly Marker[];
  /** Causes before their effects. An arrow joins each stop to the next. */
  readonly path?: readonly Stop[];
  /** What a gain is, for the legend. */
  readonly gainMeaning?: string;
  /** Lines under the legend. */
  readonly glossary?: readonly string[];
}
