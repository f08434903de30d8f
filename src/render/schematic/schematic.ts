// Schematics, by layered (Sugiyama-style) graph drawing. The stages are:
//
//   1. piece.ts, cones.ts   Choose what to draw: the whole netlist, a fan-in cone, or the gates of an explanation.
//   2. sheet.ts             List the parts and wires of each open instance, and put every pin on the west or the east.
//   3. glyphs.ts            Give each part a symbol, labelled with what `check` found (findings.ts).
//   4. layout.ts            Have ELK place the symbols and route the wires, with horizontal and vertical segments.
//   5. wiring.ts            Merge each wire's routes, and put a dot at each junction.
//
// Stages 3 to 5 run once for each sheet, the innermost first, so ELK only ever sees a flat graph. Every label lies
// within the bounds of a symbol. ELK keeps symbols and wires apart, and therefore labels too.

import { Names } from '../../netlist/naming/names.js';
import { instancePath } from '../../netlist/netlist.js';
import { instanceLabel } from '../../netlist/origin.js';
import { fileAndLine } from '../../source/files.js';
import type { LayOut } from '../../source/host.js';
import { isConstantGate, labelOf } from '../components/component.js';
import type { TimedSignal } from '../components/frames.js';
import { at, enclosed, type Figure, path, rectangle } from '../picture/figure.js';
import { type Caption, page } from '../picture/page.js';
import { type Cut, captionOf, glossaryOf, schematicLegend } from './caption.js';
import { type Findings, wireStyle } from './findings.js';
import type { Glyph } from './glyph.js';
import { type Drawing, Glyphs } from './glyphs.js';
import { layOutSheet } from './layout.js';
import type { Piece } from './piece.js';
import { allParts, type Sheet, type SheetPart, sheetOf, topOf } from './sheet.js';
import { wireMarks } from './wiring.js';

/** What to draw: a piece, how it was cut, and how many levels of its instances are open. */
export interface View extends Cut {
  readonly piece: Piece;
  readonly levels: number;
  readonly remarks?: readonly string[];
  /** Overrides for the standard caption, and for the legend's word for a given value. */
  readonly caption?: Partial<Caption>;
  readonly givenLabel?: string;
}

/** A schematic with the findings on its wires, under a title and over a legend, as SVG. */
export async function schematic(view: View, findings: Findings, layOut: LayOut): Promise<string> {
  const { frames, conflict } = findings;
  const sheet = sheetOf(view.piece, view.levels);
  const bare = await drawSheet(sheet, view.piece, findings, layOut);
  const drawing = findings.blames(topOf(sheet, frames.base)) ? framed(bare, 'frame blamed') : bare;
  const isDrawn = ({ signal, cycle }: TimedSignal): boolean => view.piece.cyclesOf(signal).includes(cycle);
  const isOutside = conflict && !isDrawn(frames.locate(conflict.signal));
  const remarks = isOutside ? ['That signal is outside this piece.'] : [];
  const caption = captionOf(findings, view, [...remarks, ...(view.remarks ?? [])]);
  const { alphabets, logic } = findings.netlist;
  const used = allParts(sheet).flatMap(({ pins }) => pins.map(({ wire }) => alphabets[wire.signal]));
  const legend = schematicLegend(sheet, findings, view.givenLabel);
  return page({ ...caption, ...view.caption }, drawing, legend, glossaryOf(used, logic));
}

/** Bottom up: an open instance is laid out alone, and then stands in its parent like any other symbol. */
async function drawSheet(sheet: Sheet, piece: Piece, findings: Findings, layOut: LayOut): Promise<Drawing> {
  const { netlist } = findings;
  const chooser = new Glyphs(sheet, piece, findings);
  const glyphs: Glyph[] = [];
  for (const part of sheet.parts) {
    const inside = part.kind === 'instance' ? part.inside : undefined;
    glyphs.push(chooser.of(part, inside && (await drawSheet(inside, piece, findings, layOut))));
  }
  const { width, height, corners, routes, exits } = await layOutSheet(sheet, glyphs, layOut);

  const wires = [...routes].map(([{ signal }, route]) => {
    const finding = findings.at(signal);
    const tooltip = `${Names.of(netlist).name(signal)}: ${finding.alphabet.format(finding.domain)}`;
    return at(0, 0, { marks: wireMarks(route, wireStyle(finding)) }, tooltip);
  });
  const symbols = sheet.parts.map((part, i) => at(corners[i].x, corners[i].y, glyphs[i], tooltipOf(part)));
  return { width, height, exits, marks: [...wires, ...symbols] };
}

function framed(figure: Figure, style: string): Figure {
  const [width, height] = [figure.width + 24, figure.height + 24];
  return enclosed(figure, width, height, path(style, rectangle(width, height, 6)));
}

/** What a part is and which one it is. A library cell or a black box also gets its file and line. */
function tooltipOf(part: SheetPart): string | undefined {
  if (part.kind === 'terminal') return part.pins[0].name || undefined;
  if (part.kind === 'instance') return `${part.scope.module.name} (${instancePath(part.scope)})`;
  const { kind, holder } = part.component;
  const { type, instance, at: place } = labelOf(part.component);
  const where = instance ? holder.prefix + instance : instancePath(holder);
  if (kind === 'library cell' || kind === 'black box')
    return `${instanceLabel({ instance: where, type })} ${fileAndLine(place)}`;
  const what = isConstantGate(part.component) ? 'constant' : type;
  return where ? `${what} (${where})` : what;
}
