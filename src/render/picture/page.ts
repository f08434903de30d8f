import { column, type Figure, FONT, path, row, shortened, text, wrapped } from './figure.js';
import { svgOf } from './svg.js';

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
  const width = Math.min(Math.max(drawing.width, MIN_WIDTH), MAX_TEXT_WIDTH);
  const heading = [
    text(shortened(title, MAX_WORD_LENGTH), 'strong', FONT.title),
    paragraph(subtitle, 'faint', width),
    ...verdict.map((line, i) => paragraph(line, i === 0 ? 'strong conflict' : '', width)),
    ...remarks.map((line) => paragraph(line, 'faint', width)),
  ];
  const entries = legend.map(([sample, meaning]) => row([sample, text(meaning, '', FONT.key)], 7));
  const lines = wrapped(entries, width, (line) => row(line, LEGEND_GAP).width).map((line) => row(line, LEGEND_GAP));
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
  return column(wrapped(words, width, (some) => line(some).width).map(line), 3);
}
