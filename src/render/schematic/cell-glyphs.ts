import type { CellSymbol } from '../components/cell-symbol.js';
import { at, circle, type Figure, FONT, type Mark, type Point, path, shortened, text } from '../picture/figure.js';
import { shapeGlyph } from './gate-glyphs.js';
import { BUBBLE, type Glyph } from './glyph.js';
import type { SheetPin } from './parts.js';

/** Between a pin's name and the symbol. */
const GAP = 3;

/** A library cell as the gate that it is, with its pins' names on its leads, under its label and over its type. */
export function cellGlyph(
  symbol: CellSymbol,
  pins: readonly SheetPin[],
  [label, type]: readonly Figure[],
  style: string,
): Glyph {
  const inputs = pins.filter(({ side }) => side === 'west');
  const shape = shapeGlyph(symbol.gate, inputs.length, style) as Glyph;
  const names = pins.map(({ name }) => text(shortened(name), 'faint', FONT.small));
  const bubbles = symbol.inverted.length > 0 ? 2 * BUBBLE : 0;
  const reach = (side: string): number =>
    Math.max(...names.map(({ width }, i) => (pins[i].side === side ? width + GAP : 0)));
  const natural = reach('west') + bubbles + shape.width + reach('east');
  const width = Math.max(natural, label.width, type.width);
  const left = (width - natural) / 2 + reach('west') + bubbles;
  const top = label.height + 6;

  const marks: Mark[] = [at(left, top, shape)];
  const leads = pins.map((pin, i): Point[] => {
    const input = inputs.indexOf(pin);
    const own = shape.leads[input < 0 ? inputs.length : symbol.order.indexOf(input)];
    const lead = own.map(({ x, y }) => ({ x: x + left, y: y + top }));
    const x = input < 0 ? left + shape.width + GAP : left - bubbles - GAP - names[i].width;
    marks.push(at(x, lead[lead.length - 1].y - names[i].height - 2, names[i]));
    if (symbol.inverted.includes(input))
      marks.push(path(style, circle({ x: lead[0].x - BUBBLE, y: lead[0].y }, BUBBLE)));
    return lead;
  });
  const centred = (line: Figure): number =>
    Math.max(0, Math.min(width - line.width, left + (shape.width - line.width) / 2));
  const bottom = top + shape.height + 4;
  marks.push(at(centred(label), 0, label), at(centred(type), bottom, type));
  return { width, height: bottom + type.height, marks, leads };
}
