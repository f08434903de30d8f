import { fill, type ParsedShape, Slot, type StatementShape } from './shape.js';
import type { Tokens } from './tokens.js';

/**
 * Items of one shape in a row, with commas between them, as in a list of 100,000 ports. An Earley parser takes
 * microseconds for each token, so it is shown only the first few, and the last of those stands for the rest.
 */
export interface Run {
  /** The position of the comma before the item that stands for the rest. */
  readonly comma: number;
  /** The tokens of an item and its comma. */
  readonly period: number;
  /** How many items after it are left out. */
  readonly omitted: number;
}

/** How many items the parser is shown: more than any rule takes, unless the rule takes any number. */
const SHOWN = 3;
const MIN_OMITTED = 8;
const MAX_PERIOD = 16;

/** The runs of a statement, with positions counted from its start. */
export function runsIn(tokens: Tokens, start: number, end: number): Run[] {
  const runs: Run[] = [];
  for (let first = start; first < end; first++) {
    if (tokens.type(first) !== 'comma') continue;
    let period = 1;
    while (first + period < end && period <= MAX_PERIOD && tokens.type(first + period) !== 'comma') period++;
    let next = first + period;
    while (next < end && tokens.code(next) === tokens.code(next - period)) next++;
    // An item counts only if a comma follows it too, so that it is whole.
    const count = Math.floor((next - first - 1) / period);
    if (period > MAX_PERIOD || count < SHOWN + MIN_OMITTED) continue;
    runs.push({ comma: first + (SHOWN - 1) * period - start, period, omitted: count - SHOWN });
    first += count * period - 1;
  }
  return runs;
}

/** An abridged shape, with a way to restore its omitted items. Undefined unless each run parsed as part of a list. */
export function parsedShapeOf<T>(abridged: StatementShape<T>, runs: readonly Run[]): ParsedShape<T> | undefined {
  if (runs.length === 0) return { abridged, whole: () => abridged };
  const withoutOmitted = runs.map((run) => ({ ...run, omitted: 0 }));
  if (!withRunsRestored(abridged, withoutOmitted)) return undefined;
  let whole: unknown;
  return {
    abridged,
    whole() {
      whole ??= withRunsRestored(abridged, runs);
      return whole as StatementShape<T>;
    },
  };
}

function withRunsRestored(shape: unknown, runs: readonly Run[]): unknown {
  const waiting = new Map(runs.flatMap((run) => Array.from({ length: run.period }, (_, i) => [run.comma + i, run])));
  let restored = 0;
  const restore = (node: unknown): unknown => {
    if (typeof node !== 'object' || node === null || node instanceof Slot) return node;
    if (!Array.isArray(node))
      return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, restore(child)]));
    return node.flatMap((item) => {
      const owners = new Set<Run | undefined>();
      fill(item, ({ position }) => owners.add(waiting.get(position)));
      const [run] = owners;
      if (!run || owners.size > 1) return [restore(item)];
      restored++;
      const shifted = (by: number): unknown => fill(item, ({ type, position }) => new Slot(type, position + by));
      return Array.from({ length: run.omitted + 1 }, (_, i) => shifted(i * run.period));
    });
  };
  const whole = restore(shape);
  return restored === runs.length ? whole : undefined;
}
