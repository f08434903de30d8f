import type { DumpPlacement } from '../../../../formats/dump/find-design.js';
import type { NamedSignal } from '../../../../netlist/module.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import type { Note } from '../../../../source/diagnostic.js';
import type { Traced } from '../trace.js';

/** All that the text, the JSON and the pictures of a trace are made from. */
export interface TraceReport extends Traced {
  readonly history: DumpHistory;
  close(): void;
  readonly placement: DumpPlacement;
  readonly notes: readonly Note[];
  readonly time: number;
  /** Those that were asked about, X or not. */
  readonly signals: readonly NamedSignal[];
  readonly isOnOutputs: boolean;
  /** If none of them is X at that time: the first and the last at which one is, and a good one to ask. */
  readonly otherwise?: { readonly first: number; readonly last: number; readonly toAsk: number };
}
