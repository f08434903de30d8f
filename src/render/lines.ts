// Text for reports and for the explorer. A line is a list of spans, each with an optional tone. Only `render` turns
// tones into colours, and it escapes any control characters in the text.

import { eastAsianWidth } from 'get-east-asian-width';

/** How a piece of text stands out. Colour never carries a meaning alone, so a tone can always be dropped. */
export type Tone = 'strong' | 'faint' | 'given' | 'gain' | 'error' | 'warning' | 'focus' | 'selected';

export type Span = string | { readonly text: string; readonly tone: Tone };
export type Line = Span | readonly Span[];

export function toned(tone: Tone | undefined, text: string): Span {
  return tone ? { text, tone } : text;
}

export function spansOf(line: Line): readonly Span[] {
  return Array.isArray(line) ? line : [line as Span];
}

export function textOf(span: Span): string {
  return typeof span === 'string' ? span : span.text;
}

const ANSI: Readonly<Record<Tone, string>> = {
  strong: '1',
  faint: '2',
  given: '36',
  gain: '1;32',
  error: '1;31',
  warning: '1;33',
  focus: '34',
  selected: '7',
};

/** The only way from a report to a terminal, so no name of the user's can reach one as an escape sequence. */
export function render(line: Line, colour: boolean): string {
  let rendered = '';
  for (const span of spansOf(line)) {
    const text = printable(textOf(span));
    rendered += colour && typeof span !== 'string' && text ? `\x1b[${ANSI[span.tone]}m${text}\x1b[0m` : text;
  }
  return rendered.trimEnd();
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Text with its control and direction-changing characters spelled out, as JSON spells them. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** How many terminal columns a text takes once it is printable. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of printable(text)) {
    if (!/[\p{Mn}\p{Cf}]/u.test(character)) width += eastAsianWidth(character.codePointAt(0) as number);
  }
  return width;
}

export function lineWidth(line: Line): number {
  return spansOf(line).reduce((width, span) => width + widthOf(textOf(span)), 0);
}

export const COLUMN_GAP = 2;
/** One overlong cell pushes its own row out of line, not the whole table. */
const MAX_COLUMN_WIDTH = 48;

/** One row of a table whose columns have these widths. */
export function alignRow(cells: readonly Span[], widths: readonly number[]): Span[] {
  return cells.flatMap((cell, i) => [cell, ' '.repeat(COLUMN_GAP + Math.max(0, widths[i] - widthOf(textOf(cell))))]);
}

export function alignTable(rows: readonly (readonly Span[])[]): Span[][] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [i, cell] of row.entries())
      widths[i] = Math.max(widths[i] ?? 0, Math.min(MAX_COLUMN_WIDTH, widthOf(textOf(cell))));
  }
  return rows.map((row) => alignRow(row, widths));
}

export function indent(lines: readonly Line[], depth = 2): Line[] {
  return lines.map((line) => [' '.repeat(depth), ...spansOf(line)]);
}

/** Sections with a blank line between them. */
export function joinSections(sections: readonly (readonly Line[])[]): Line[] {
  return sections.flatMap((section, i) => (i > 0 ? ['', ...section] : section));
}

/** Greedy line breaking, with `gap` between neighbours. An item that is wider than `width` gets a line of its own. */
export function fillLines<T>(items: readonly T[], width: number, measure: (item: T) => number, gap = 0): T[][] {
  const lines: T[][] = [];
  let room = 0;
  for (const item of items) {
    const size = measure(item);
    if (lines.length === 0 || size > room) {
      lines.push([]);
      room = width;
    }
    lines[lines.length - 1].push(item);
    room -= size + gap;
  }
  return lines;
}

/** `full_adder · boolean · inclusion rules`. */
export function heading(name: string, ...facts: (string | undefined | false)[]): Line {
  return [toned('strong', name), ...facts.flatMap((fact) => (fact ? ` · ${fact}` : []))];
}

/** A line without its tones. */
export function plainText(line: Line): string {
  return spansOf(line).map(textOf).join('');
}

/** Some lines as the content of a file. */
export function fileText(lines: Iterable<string>): string {
  return `${Array.from(lines).join('\n')}\n`;
}
