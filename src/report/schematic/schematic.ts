import { Names } from '../../netlist/names.js';
import { authorOf, formatAuthor } from '../steps.js';
import { type Cut, subtitleOf, verdictOf } from './caption.js';
import type { LayOut } from './elk.js';
import { at, column, enclosed, type Figure, FONT, path, rectangle, shortened, text, wrapped } from './figure.js';
import type { Findings } from './findings.js';
import type { Glyph } from './glyph.js';
import { type Drawing, Glyphs } from './glyphs.js';
import { wireStyle } from './labels.js';
import { layOutSheet } from './layout.js';
import { glossaryOf, legendOf } from './legend.js';
import { type Part, type Sheet, topOf } from './parts.js';
import type { Piece } from './piece.js';
import { sheetOf } from './sheet.js';
import { svgOf } from './svg.js';
import { wireMarks } from './wiring.js';

/** What to draw: a piece, how it was cut, and how many levels of its instances are open. */
export interface View extends Cut {
  readonly piece: Piece;
  readonly levels: number;
}

/** The text around a drawing is as wide as the drawing, within these bounds. */
const MIN_WIDTH = 480;
const MAX_TEXT_WIDTH = 1200;
const MAX_WORD_LENGTH = 60;

/** A schematic with the findings on its wires, under a title and over a legend, as SVG. */
export async function schematic(view: View, findings: Findings, layOut: LayOut): Promise<string> {
  const { netlist, conflict } = findings;
  const sheet = sheetOf(view.piece, view.levels);
  const bare = await drawSheet(sheet, view.piece, findings, layOut);
  const drawing = findings.blames(topOf(sheet, netlist)) ? framed(bare, 'frame blamed') : bare;
  const width = Math.min(Math.max(drawing.width, MIN_WIDTH), MAX_TEXT_WIDTH);

  const subtitle = subtitleOf(findings, view);
  const verdict = verdictOf(findings);
  const remarks = [
    ...(conflict && !view.piece.signals[conflict.signal] ? ['That signal is outside this piece.'] : []),
    ...(conflict ? ['The wires show what had been derived by then.'] : []),
  ];
  const heading = [
    text(shortened(netlist.top.name, MAX_WORD_LENGTH), 'strong', FONT.title),
    paragraph(subtitle, 'faint', width),
    ...verdict.map((line, i) => paragraph(line, i === 0 ? 'strong conflict' : '', width)),
    ...remarks.map((line) => paragraph(line, 'faint', width)),
  ];
  const key = [
    { width, height: 1, marks: [path('rule', `M0 0H${Math.max(width, drawing.width)}`)] },
    legendOf(sheet, findings, width),
    ...glossaryOf(sheet, findings).map((line) => paragraph(line, 'faint', width)),
  ];
  const page = column([column(heading, 5), drawing, column(key, 10)], 20);
  return svgOf(page, netlist.top.name, [`${subtitle}.`, ...verdict].join(' '));
}

/** Inside out: an open instance is laid out alone, and then stands in its parent like any other symbol. */
async function drawSheet(sheet: Sheet, piece: Piece, findings: Findings, layOut: LayOut): Promise<Drawing> {
  const { netlist } = piece;
  const chooser = new Glyphs(sheet, piece, findings);
  const glyphs: Glyph[] = [];
  for (const part of sheet.parts) {
    const inside = part.kind === 'instance' ? part.inside : undefined;
    glyphs.push(chooser.of(part, inside && (await drawSheet(inside, piece, findings, layOut))));
  }
  const { width, height, corners, routes, exits } = await layOutSheet(sheet, glyphs, layOut);

  const wires = [...routes].map(([{ signal }, route]) => {
    const reading = findings.reading(signal);
    const tooltip = `${Names.of(netlist).name(signal)}: ${reading.alphabet.format(reading.domain)}`;
    return at(0, 0, { marks: wireMarks(route, wireStyle(reading)) }, tooltip);
  });
  const symbols = sheet.parts.map((part, i) => at(corners[i].x, corners[i].y, glyphs[i], tooltipOf(part, piece)));
  return { width, height, exits, marks: [...wires, ...symbols] };
}

function framed(figure: Figure, style: string): Figure {
  const [width, height] = [figure.width + 24, figure.height + 24];
  return enclosed(figure, width, height, path(style, rectangle(width, height, 6)));
}

function tooltipOf(part: Part, { netlist }: Piece): string | undefined {
  if (part.kind === 'terminal') return part.pins[0].name || undefined;
  return formatAuthor(authorOf(part.kind === 'cell' ? part : { kind: 'compound', scope: part.scope }, netlist));
}

function paragraph(content: string, style: string, width: number): Figure {
  const line = (words: readonly string[]): Figure => text(words.join(' '), style, FONT.key);
  const words = content.split(' ').map((word) => shortened(word, MAX_WORD_LENGTH));
  return column(wrapped(words, width, (some) => line(some).width).map(line), 3);
}
