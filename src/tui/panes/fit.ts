import {
  type Line,
  lineWidth,
  plainText,
  printable,
  type Span,
  spansOf,
  textOf,
  toned,
  widthOf,
} from '../../render/lines.js';

/** A line cut to `width` columns, with an ellipsis if anything is lost. */
export function clip(line: Line, width: number): Span[] {
  if (lineWidth(line) <= width) return [...spansOf(line)];
  const kept: Span[] = [];
  let room = width - 1;
  for (const span of width > 0 ? spansOf(line) : []) {
    const spanWidth = widthOf(textOf(span));
    if (spanWidth > room) return [...kept, retext(span, `${leading([...printable(textOf(span))], room).join('')}…`)];
    kept.push(span);
    room -= spanWidth;
  }
  return kept;
}

/** A line in exactly `width` columns. */
export function fit(line: Line, width: number, fill: Span = ' '): Span[] {
  const clipped = clip(line, width);
  return [...clipped, repeat(fill, width - lineWidth(clipped))];
}

/** `left` and `right` at the two ends of `width` columns. `left` is clipped first. */
export function spread(left: Line, right: Line, width: number, fill?: Span): Span[] {
  const end = clip(right, width);
  return [...fit(left, width - lineWidth(end), fill), ...end];
}

/** A name cut at its start, since names that share an instance or a bus differ at their ends. */
export function clipName(name: string, width: number): string {
  if (widthOf(name) <= width) return name;
  const tail = leading([...printable(name)].reverse(), width - 1);
  return width > 0 ? `…${tail.reverse().join('')}` : '';
}

/** A line broken into lines of `width` columns, at `breaks` where that can be done. All but the first are indented. */
export function wrap(line: Line, width: number, indent = 0, breaks = /(?<= )(?! )/): Span[][] {
  const margin = ' '.repeat(Math.min(indent, width >> 1));
  const lines: Span[][] = [[]];
  let room = width;
  const place = (span: Span, text: string, finer: readonly RegExp[]): void => {
    const needed = widthOf(text.trimEnd());
    const isTooLong = needed > width - margin.length;
    if (isTooLong && finer.length > 0) {
      for (const piece of text.split(finer[0])) place(span, piece, finer.slice(1));
      return;
    }
    if (needed > Math.max(room, 0)) {
      lines.push([margin]);
      room = width - margin.length;
    }
    const shown = widthOf(text) > room ? text.trimEnd() : text;
    lines[lines.length - 1].push(retext(span, shown));
    room -= widthOf(text);
  };
  for (const span of spansOf(line)) {
    for (const piece of printable(textOf(span)).split(breaks)) place(span, piece, [/(?<= )/, /(?:)/u]);
  }
  return lines;
}

/** Narrows the widest of some columns, each no further than its `least`, until they take `total` together. */
export function squeeze(widths: readonly number[], least: readonly number[], total: number): number[] {
  const capped = (cap: number): number[] => widths.map((width, i) => Math.min(width, Math.max(least[i], cap)));
  let cap = Math.min(total, Math.max(...widths));
  while (cap > 0 && sum(capped(cap)) > total) cap--;
  return capped(cap);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** A span of one column, `count` times. */
export function repeat(span: Span, count: number): Span {
  return retext(span, textOf(span).repeat(Math.max(0, count)));
}

/** A line as the cursor shows it. */
export function highlighted(line: Line): Span {
  return toned('selected', plainText(line));
}

function retext(span: Span, text: string): Span {
  return typeof span === 'string' ? text : { ...span, text };
}

/** As many characters as fit in `width` columns. */
function leading(characters: readonly string[], width: number): string[] {
  let used = 0;
  const end = characters.findIndex((character) => {
    used += widthOf(character);
    return used > width;
  });
  return characters.slice(0, end < 0 ? undefined : end);
}
