import type { Stream } from './terminal.js';

const DEFAULT_COLUMNS = 120;

/** How wide a line of results may be. */
export function columnsOf(out: Stream): number {
  return (out.isTerminal && process.stdout.columns) || Number(process.env.COLUMNS) || DEFAULT_COLUMNS;
}
