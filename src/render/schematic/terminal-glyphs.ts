import { at, circle, type Figure, path, text } from '../picture/figure.js';
import { type Glyph, LABEL_PITCH, PART_SPACING } from './glyph.js';
import type { SheetSide } from './parts.js';

const HEIGHT = 20;
const MIDDLE = HEIGHT / 2;
const POINT = 8;

/** A figure with its one pin halfway up a side. */
export function terminalGlyph(figure: Figure, side: SheetSide): Glyph {
  return { ...figure, leads: [[{ x: side === 'west' ? 0 : figure.width, y: figure.height / 2 }]] };
}

/** A flag that points the way the signal flows, or both ways. */
export function portFlag(name: string, isDirected: boolean): Figure {
  const words = text(name);
  const tail = isDirected ? 0 : POINT;
  const neck = tail + words.width + (isDirected ? 9 : 4);
  const outline = `M${tail} 0H${neck}L${neck + POINT} ${MIDDLE}L${neck} ${HEIGHT}H${tail}L0 ${MIDDLE}Z`;
  const marks = [path('port', outline), at(neck - words.width - 2, 3, words)];
  return { width: neck + POINT, height: HEIGHT, marks };
}

/** Two strokes across a wire: it goes on, but the drawing does not. */
export function breakLine(): Figure {
  return { width: 4, height: 14, marks: [path('port hollow', 'M-3 14L3 0M1 14L7 0')] };
}

export function looseEnd(): Figure {
  return { width: 6, height: 6, marks: [path('port', circle({ x: 3, y: 3 }, 3))] };
}

/** A wire only passes through a frame, but needs room for the label that it gets on the other side. */
export function framePort(): Figure {
  return { width: 2, height: LABEL_PITCH - PART_SPACING, marks: [] };
}
