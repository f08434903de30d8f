import { Names } from '../../netlist/names.js';
import { at, enclosed, type Figure, path, rectangle } from '../picture/figure.js';
import { page } from '../picture/page.js';
import { authorOf, formatAuthor } from '../steps.js';
import { type Cut, subtitleOf, verdictOf } from './caption.js';
import type { LayOut } from './elk.js';
import type { Findings } from './findings.js';
import type { Glyph } from './glyph.js';
import { type Drawing, Glyphs } from './glyphs.js';
import { wireStyle } from './labels.js';
import { layOutSheet } from './layout.js';
import { glossaryOf, legendOf } from './legend.js';
import { type Part, type Sheet, topOf } from './parts.js';
import type { Piece } from './piece.js';
import { sheetOf } from './sheet.js';
import { wireMarks } from './wiring.js';

/** What to draw: a piece, how it was cut, and how many levels of its instances are open. */
export interface View extends Cut {
  readonly piece: Piece;
  readonly levels: number;
}

/** A schematic with the findings on its wires, under a title and over a legend, as SVG. */
export async function schematic(view: View, findings: Findings, layOut: LayOut): Promise<string> {
  const { netlist, conflict } = findings;
  const sheet = sheetOf(view.piece, view.levels);
  const bare = await drawSheet(sheet, view.piece, findings, layOut);
  const drawing = findings.blames(topOf(sheet, netlist)) ? framed(bare, 'frame blamed') : bare;
  const remarks = [
    ...(conflict && !view.piece.signals[conflict.signal] ? ['That signal is outside this piece.'] : []),
    ...(conflict ? ['The wires show what had been derived by then.'] : []),
  ];
  const caption = {
    title: netlist.top.name,
    subtitle: subtitleOf(findings, view),
    verdict: verdictOf(findings),
    remarks,
  };
  return page(caption, drawing, legendOf(sheet, findings), glossaryOf(sheet, findings));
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
