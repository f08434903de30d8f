import { at, circle, enclosed, type Figure, FONT, path, rectangle, row, text } from './figure.js';
import { type Glyph, LABEL_PITCH } from './glyph.js';
import type { Side } from './parts.js';

const HEIGHT = 20;
const MIDDLE = HEIGHT / 2;
const POINT = 8;

/** A figure with its one pin halfway up a side. */
export function terminalGlyph(figure: Figure, side: Side): Glyph {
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

/** One half of a cut flip-flop, with the wedge of its clock: Q where a wire starts, and D where one ends. */
export function flipFlopHalf(side: Side): Figure {
  const [width, height] = [22, 30];
  const marks = [path('port', rectangle(width, height)), path('port', `M6 ${height}l5 -6l5 6Z`)];
  return enclosed(text(side === 'east' ? 'Q' : 'D'), width, height, at(0, 0, { marks }));
}

/** The draughtsman's break line: the wire goes on, but the drawing does not. */
export function breakLine(side: Side, note?: string): Figure {
  const zigzag = (x: number): string => `M${x} 1v5l-3 2l6 4l-3 2v5`;
  const mark = {
    width: 5,
    height: HEIGHT,
    marks: [path('port hollow', zigzag(side === 'west' ? 0 : 5) + zigzag(side === 'west' ? 4 : 1))],
  };
  return note ? row([mark, text(note, 'faint', FONT.small)], 6) : mark;
}

export function looseEnd(): Figure {
  return { width: 6, height: 6, marks: [path('port', circle({ x: 3, y: 3 }, 3))] };
}

/** A wire only passes through a frame, but needs room for the label that it gets on the other side. */
export function framePort(): Figure {
  return { width: 2, height: LABEL_PITCH - 12, marks: [] };
}
