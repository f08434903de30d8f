import type { Diagnostic, Note } from '../source/diagnostic.js';
import { worded } from '../source/message.js';
import type { Place } from '../source/source.js';
import { type Line, type Tone, toned, widthOf } from './lines.js';

/** How much of a long source line is shown on each side of the place. */
const CONTEXT = 60;

/** An error with its source line, a caret, any second place that it involves, and a hint. */
export function errorLines({ message, at, also, hint }: Diagnostic): Line[] {
  const margin = Math.max(...[at, also?.at].map((place) => (place ? String(positionOf(place).line).length : 0)));
  return [
    [...locationOf(at), toned('error', 'error: '), toned('strong', worded(message, 'command'))],
    ...(at ? excerpt(at, margin, 'error', '^', '') : []),
    ...(also && also.at.source !== at?.source ? [[' '.repeat(margin + 2), ...locationOf(also.at)]] : []),
    ...(also ? excerpt(also.at, margin, 'given', '-', also.label) : []),
    ...(hint ? [['  ', toned('strong', 'hint: '), worded(hint, 'command')]] : []),
  ];
}

export function noteLine({ severity, message, at, hint }: Note): Line {
  const label = toned(severity === 'warning' ? 'warning' : 'faint', `${severity}: `);
  return [...locationOf(at), label, worded(hint ? [message, '; ', hint] : message, 'command')];
}

function positionOf({ source, offset }: Place): { line: number; column: number } {
  return source.position(offset);
}

function locationOf(at: Place | undefined): string[] {
  return at ? [`${at.source.name}:${positionOf(at).line}:${positionOf(at).column}: `] : [];
}

function excerpt(at: Place, margin: number, tone: Tone, mark: string, label: string): Line[] {
  const { line, column } = positionOf(at);
  const text = at.source.line(line);
  const start = column - 1;
  const end = start + Math.min(at.length, CONTEXT);
  const slice = (from: number, to: number): string => text.slice(Math.max(0, from), to).replaceAll('\t', '  ');
  const before = (start > CONTEXT ? '…' : '') + slice(start - CONTEXT, start);
  const after = slice(end, end + CONTEXT) + (text.length > end + CONTEXT ? '…' : '');
  const underline = mark.repeat(Math.max(1, widthOf(slice(start, end))));
  return [
    [toned('faint', `  ${String(line).padStart(margin)} | `), before, slice(start, end), after],
    [
      toned('faint', `  ${' '.repeat(margin)} | `),
      ' '.repeat(widthOf(before)),
      toned(tone, `${underline} ${label}`.trimEnd()),
    ],
  ];
}
