import { clamp } from '../../base/lists.js';
import { fillLines, printable, widthOf } from '../lines.js';
import { column, columnsWithin, type Figure, FONT, type Mark, path, row, shortened, text } from './figure.js';
import { styleSheet } from './style.js';

/** What stands over a picture. */
export interface Caption {
  readonly title: string;
  readonly subtitle: string;
  /** What a reader must not miss. The first line stands out. */
  readonly verdict?: readonly string[];
  readonly remarks?: readonly string[];
}

/** A sample of a mark, and what it means. */
export type LegendEntry = readonly [Figure, string];

/** The text around a drawing is as wide as the drawing, within these bounds. */
const MIN_WIDTH = 480;
const MAX_TEXT_WIDTH = 1200;
const MAX_WORD_LENGTH = 60;
const LEGEND_GAP = 22;

/** A drawing under its caption and over its legend, as SVG. */
export function page(
  { title, subtitle, verdict = [], remarks = [] }: Caption,
  drawing: Figure,
  legend: readonly LegendEntry[],
  glossary: readonly string[] = [],
): string {
  const width = clamp(drawing.width, MIN_WIDTH, MAX_TEXT_WIDTH);
  const heading = [
    text(shortened(title, MAX_WORD_LENGTH), 'strong', FONT.title),
    paragraph(subtitle, 'faint', width),
    ...verdict.map((line, i) => paragraph(line, i === 0 ? 'strong conflict' : '', width)),
    ...remarks.map((line) => paragraph(line, 'faint', width)),
  ];
  const entries = legend.map(([sample, meaning]) => row([sample, text(meaning, '', FONT.key)], 7));
  const lines = fillLines(entries, width, (entry) => entry.width, LEGEND_GAP).map((line) => row(line, LEGEND_GAP));
  const key = [
    { width, height: 1, marks: [path('rule', `M0 0H${Math.max(width, drawing.width)}`)] },
    column(lines, 8),
    ...glossary.map((line) => paragraph(line, 'faint', width)),
  ];
  const whole = column([column(heading, 5), drawing, column(key, 10)], 20);
  return svgOf(whole, title, [`${subtitle}.`, ...verdict].join(' '));
}

function paragraph(content: string, style: string, width: number): Figure {
  const line = (words: readonly string[]): Figure => text(words.join(' '), style, FONT.key);
  const words = content.split(' ').map((word) => shortened(word, MAX_WORD_LENGTH));
  return column(fillLines(words, columnsWithin(width, FONT.key), widthOf, 1).map(line), 3);
}

const MARGIN = 20;

/** A figure as a self-contained SVG document. It paints its own background, so it is legible on a page of any colour. */
function svgOf(figure: Figure, title: string, description: string): string {
  const [width, height] = [figure.width, figure.height].map((length) => Math.ceil(length) + 2 * MARGIN);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="schematic" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-size="${FONT.normal}">`,
    `<title>${escaped(title)}</title>`,
    `<desc>${escaped(description)}</desc>`,
    `<style>\n${styleSheet()}\n</style>`,
    `<rect class="paper" x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="6"/>`,
    ...figure.marks.flatMap((mark) => elementsOf(mark, MARGIN, MARGIN)),
    '</svg>\n',
  ].join('\n');
}

/** `left` and `top` say where the mark's origin is on the page. */
function elementsOf(mark: Mark, left: number, top: number): string[] {
  switch (mark.kind) {
    case 'path': {
      const data = mark.path.replace(/\d+\.\d{3,}(?:e-\d+)?/g, (number) => rounded(Number(number)));
      return [`<path class="${mark.style}" transform="translate(${rounded(left)} ${rounded(top)})" d="${data}"/>`];
    }
    case 'text': {
      const style = mark.style ? ` class="${mark.style}"` : '';
      const size = mark.size === FONT.normal ? '' : ` font-size="${mark.size}"`;
      const place = `x="${rounded(left + mark.x)}" y="${rounded(top + mark.y)}"`;
      return [`<text${style} ${place}${size}>${escaped(mark.text)}</text>`];
    }
    case 'group': {
      const elements = mark.marks.flatMap((inner) => elementsOf(inner, left + mark.x, top + mark.y));
      return mark.tooltip ? [`<g><title>${escaped(mark.tooltip)}</title>`, ...elements, '</g>'] : elements;
    }
  }
}

function rounded(number: number): string {
  return String(Math.round(number * 100) / 100);
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Any text as XML text. XML has no way at all to write a lone surrogate, U+FFFE or U+FFFF. */
function escaped(text: string): string {
  return printable(text).replace(/[&<>\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? '\ufffd');
}
