// What every report is made with: the envelope that closes it, and the ways to say that something is left out.

import { figure } from '../base/words.js';
import type { Status } from '../deduction/level.js';
import { type Assumption, describeAssumptions } from '../source/assumption.js';
import type { EnvelopeAnswer } from './answer.js';
import { type Line, type Span, spansOf, toned } from './lines.js';

/** Every result has these. */
export interface Envelope {
  readonly status: Status;
  readonly assumptions: readonly Assumption[];
}

export function envelopeAnswer({ assumptions }: Envelope): EnvelopeAnswer {
  return { assumptions: describeAssumptions(assumptions) };
}

/** A question's text. It says nothing of assumptions, since `reportLines` adds them to every report alike. */
export interface Report {
  /** Everything up to and including the verdict. The assumptions come right under it. */
  readonly lines: Iterable<Line>;
  /** Whether a blank line must set the assumptions off, as from a table. */
  readonly needsGap?: boolean;
  /** What goes before each line of the assumptions, such as a language's comment sign. */
  readonly margin?: string;
  /** Details and advice. */
  readonly footer?: readonly Line[];
}

export function* reportLines(report: Report, { assumptions }: Envelope): Generator<Line> {
  const { lines, needsGap, margin = '', footer = [] } = report;
  yield* lines;
  if (needsGap && assumptions.length > 0) yield '';
  for (const line of assumptionLines(assumptions)) yield [margin, ...spansOf(line)];
  yield* footer;
}

export function assumptionLines(assumptions: readonly Assumption[]): Line[] {
  const sentences = describeAssumptions(assumptions);
  const lead = toned('warning', 'This assumes');
  if (sentences.length < 2) return sentences.map((sentence) => [lead, ` that ${sentence}.`]);
  return [[lead, ' that:'], ...sentences.map((sentence) => `  - ${sentence}`)];
}

/** A sentence for each assumption, as a picture's caption or a file's comments have them. */
export function assumptionRemarks(assumptions: readonly Assumption[]): string[] {
  return describeAssumptions(assumptions).map((sentence) => `This assumes that ${sentence}.`);
}

/** Says that time ran out, and what that means for the answer. */
export function incomplete(consequence: string): Span[] {
  return [toned('warning', 'Incomplete:'), ` ${consequence}`];
}

export const SHOW_MORE = '--show all|GLOB';

/** `… and 7 more signals (--show all)`. */
export function andMore(what: string, hint?: string, margin = ''): Line {
  return toned('faint', `${margin}… and ${what}${hint ? ` (${hint})` : ''}`);
}

/** The lines for the first `most` of some items, and one that counts the others. */
export function truncated<T>(
  items: readonly T[],
  most: number,
  linesOf: (shown: readonly T[]) => readonly Line[],
  rest: (count: number, others: readonly T[]) => Line,
): Line[] {
  const others = items.slice(most);
  return [...linesOf(items.slice(0, most)), ...(others.length > 0 ? [rest(others.length, others)] : [])];
}

/** The first and the last of many lines. */
export function clipped(lines: readonly Line[], most: number): Line[] {
  if (lines.length <= most + 1) return [...lines];
  const gap = toned('faint', `  … ${figure(lines.length - most)} more (--show all)`);
  return [...lines.slice(0, most / 2), gap, ...lines.slice(-most / 2)];
}
