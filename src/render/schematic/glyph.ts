import { at, type Figure, type Mark, type Point } from '../picture/figure.js';
import type { SheetPin } from './sheet.js';

/** The symbol of a part. */
export interface Glyph extends Figure {
  /** For each pin, a path from where it touches the symbol to a point from which a horizontal wire clears the symbol. */
  readonly leads: readonly (readonly Point[])[];
  /** Whether the west pins may change places. Then they are `PIN_PITCH` apart, about the middle. */
  readonly commutes?: boolean;
}

/** What is written above and below the start of a wire. */
interface WireLabel {
  readonly name: Figure;
  readonly value: Figure;
}

export const PART_SPACING = 14;
export const BUBBLE = 4;
export const PIN_PITCH = 16;
/** East pins are at least this far apart, which leaves room for their labels. */
export const LABEL_PITCH = 44;

const STUB = 7;
const CLEARANCE = 4;

/**
 * A glyph with its leads drawn out to its sides, and the labels of its east pins written along them. The labels are
 * within the glyph's bounds, so the layout keeps every other label and wire off them.
 */
export function withLabels(glyph: Glyph, pins: readonly SheetPin[], labels: readonly (WireLabel | undefined)[]): Glyph {
  const labelled = labels.flatMap((label, pin) => (label ? { ...label, y: glyph.leads[pin][0].y } : []));
  const overhangs = labelled.map(({ y }) => LABEL_PITCH / 2 - Math.min(y, glyph.height - y));
  const margin = Math.max(0, ...overhangs);
  const lengths = labelled.map(({ name, value }) => Math.max(name.width, value.width) + STUB);
  const width = glyph.width + Math.max(0, ...lengths);
  const x = glyph.width + STUB;
  const marks = labelled.flatMap(({ name, value, y }): Mark[] => [
    at(x, margin + y - CLEARANCE - name.height + 1, name),
    at(x, margin + y + CLEARANCE, value),
  ]);
  const leads = glyph.leads.map((lead, pin) => {
    const outer = { x: pins[pin].side === 'west' ? 0 : width, y: lead[lead.length - 1].y };
    return [...lead, outer].map((point) => ({ x: point.x, y: point.y + margin }));
  });
  return { ...glyph, width, height: glyph.height + 2 * margin, marks: [at(0, margin, glyph), ...marks], leads };
}
