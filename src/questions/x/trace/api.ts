// What `trace --json` prints, and the library's `trace` returns. Times are in the dump's ticks.

import { type OptionsFor, switchOption } from '../../../query/option.js';
import { PLACING, WORK, type WorkOptions } from '../../../query/options.js';
import type { EnvelopeAnswer } from '../../../render/answer.js';

export const TRACE_OPTIONS = { ...PLACING, registers: switchOption('Trace every register too'), ...WORK };

export type TraceOptions = OptionsFor<typeof TRACE_OPTIONS> & WorkOptions;

export interface RootAnswer {
  signal: string;
  kind: 'power-up' | 'input' | 'undriven' | 'floating' | 'contention' | 'constant' | 'black-box' | 'power' | 'model';
  /** From when the signal is X or Z. */
  time: number;
  /** A register's own net, where that is only numbered and `signal` is a buffer or an inverter away. */
  net?: string;
  /** For a black box: when its X was read, and the inputs that had an X before, each with its last stretch of that. */
  readAt?: number;
  xInputs?: { pin: string; from: number; to: number }[];
}

export interface PathStepAnswer {
  signal: string;
  time: number;
  /** The instance that drives it, or else the kind of gate. A port and an undriven net have none of these. */
  cell?: string;
  type?: string;
  file?: string;
  line?: number;
  /** The clock, gate, set or reset pin at which the X enters a register. */
  pin?: string;
}

export type TracedAnswer = {
  /** The path's root first. */
  roots: RootAnswer[];
  /** Present if time ran out, so that only one of its first roots was looked for. */
  partialRoots?: true;
  path: PathStepAnswer[];
} & (
  | {
      x: 'real';
      /** Two choices of the roots. One that is chosen more than once goes by `name@time`. */
      witnesses: Record<string, string>[];
      /** The signal's value under each. */
      values: string[];
      /** Its only value if no root changes while it is X. */
      ifSteady?: string;
    }
  | {
      x: 'false';
      value: string;
      gates: {
        signal: string;
        gate: string;
        instance?: string;
        file: string;
        line: number;
        time: number;
        sources: string[];
      }[];
    }
  /** `value` is the netlist's own, with the supplies on and models that work. */
  | { x: 'setup'; value?: string }
  | { x: 'undecided'; why: 'timeout' | 'contradiction' | 'missing' | 'loop' | 'clock' | 'length' }
);

/** Its status is `conflict` if a verdict is withheld because of the `contradiction`. */
export interface TraceAnswer extends EnvelopeAnswer {
  status: 'ok' | 'conflict' | 'timeout';
  circuit: string;
  scope: string;
  /** Null if the dump declares none. */
  timescale: string | null;
  at: number;
  /** Those that are X or Z at that time. */
  signals: Record<string, TracedAnswer>;
  /** If none is: the first and the last time at which one is, if ever. */
  firstX?: number;
  lastX?: number;
  /** Where a known value in the dump is first not the one that the netlist gives. */
  contradiction?: PathStepAnswer & { dumped: string; expected: string };
  /** The notes and warnings on the dump that the command prints. */
  notes: string[];
}
