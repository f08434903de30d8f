import { memoised } from '../../base/caches.js';
import { clamp } from '../../base/lists.js';
import type { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import { wideGate } from '../../logic/wide-gate.js';
import type { CellSymbol } from '../components/library-cell.js';
import {
  at,
  circle,
  enclosed,
  type Figure,
  FONT,
  type Mark,
  type Point,
  path,
  rectangle,
  shortened,
  text,
} from '../picture/figure.js';
import { BUBBLE, type Glyph, PIN_PITCH } from './glyph.js';
import type { SheetPin } from './sheet.js';

const TRIANGLE = 28;
/** How far the back of an `or` is hollowed, and how far behind it the second curve of an `xor` stands. */
const HOLLOW = 9;
const XOR_GAP = 6;

/** The distinctive shape of IEEE 91 for a standard gate, if it has one. */
export function gateGlyph(gate: Gate, logic: Logic, style: string): Glyph | undefined {
  const inputs = gate.inputCount;
  if (inputs === 0) return constant(gate.name, style);
  if (!isStandard(gate, logic)) return undefined;
  const name = gate.name.toLowerCase();
  const glyph = name === 'nmux' ? undefined : shapeGlyph(name, inputs, style);
  return glyph && { ...glyph, commutes: /and$|or$/.test(name) && isSymmetric(gate) };
}

/** The shape that goes with a standard gate's name, or with `nmux`. */
function shapeGlyph(name: string, inputs: number, style: string): Glyph | undefined {
  const glyph = plainShape(name, inputs, style);
  const isInverting = /^(?:n|xn)/.test(name);
  return glyph && isInverting ? negated(glyph, style) : glyph;
}

/** Whether a gate computes the named function of its pins. `xor(a, b, a)` does not: it has only one pin for `a`. */
export function isStandard(gate: Gate, logic: Logic): boolean {
  const named = logic.gate(gate.name);
  if (named === gate || named?.inputCount !== 2) return true;
  if (gate.inputCount < 2) return false;
  const { entries } = wideGate(logic, named, [...new Array(gate.inputCount).keys()]);
  return entries.every((value, i) => value === gate.entries[i]);
}

function plainShape(name: string, inputs: number, style: string): Glyph | undefined {
  if (/^n?and$/.test(name)) return and(inputs, style);
  if (/^x?n?or$/.test(name)) return or(inputs, name.startsWith('x'), style);
  if (/^(?:buf|not)$/.test(name) && inputs === 1) return buffer(style);
  if (/^(?:buf|not)if[01]$/.test(name) && inputs === 2) return threeState(name.endsWith('0'), style);
  return /^n?mux$/.test(name) && inputs === 3 ? mux(style) : undefined;
}

/** A gate's body grows with its inputs. `backAt` says how far in the back of the body is, at a fraction of its height. */
function body(inputs: number, backAt: (fraction: number) => number, length = 44): Omit<Glyph, 'marks'> {
  const height = Math.max(36, inputs * PIN_PITCH);
  const width = length + Math.min(16, 2 * Math.max(0, inputs - 3));
  const rows = Array.from({ length: inputs }, (_, i) => height / 2 + (i - (inputs - 1) / 2) * PIN_PITCH);
  return { width, height, leads: [...rows.map((y) => [{ x: backAt(y / height), y }]), [{ x: width, y: height / 2 }]] };
}

function and(inputs: number, style: string): Glyph {
  const bounds = body(inputs, () => 0);
  const { width, height } = bounds;
  const nose = Math.min(height / 2, width - 18);
  const outline = `M0 0H${width - nose}A${nose} ${height / 2} 0 0 1 ${width - nose} ${height}H0Z`;
  return { ...bounds, marks: [path(style, outline)] };
}

function or(inputs: number, isExclusive: boolean, style: string): Glyph {
  const back = isExclusive ? XOR_GAP : 0;
  const bounds = body(inputs, (fraction) => 4 * HOLLOW * fraction * (1 - fraction), 46 + back);
  const { width, height } = bounds;
  const curve = (x: number): string => `M${x} 0Q${x + 2 * HOLLOW} ${height / 2} ${x} ${height}`;
  const [shoulder, cheek] = [back + 10, width - 12];
  const front = `H${shoulder}Q${cheek} ${height} ${width} ${height / 2}Q${cheek} 0 ${shoulder} 0Z`;
  const secondCurve = isExclusive ? [path(`${style} hollow`, curve(0))] : [];
  return { ...bounds, marks: [path(style, curve(back) + front), ...secondCurve] };
}

function buffer(style: string): Glyph {
  const y = TRIANGLE / 2;
  const marks = [path(style, `M0 0L${TRIANGLE} ${y}L0 ${TRIANGLE}Z`)];
  return { width: TRIANGLE, height: TRIANGLE, marks, leads: [[{ x: 0, y }], [{ x: TRIANGLE, y }]] };
}

/** The control comes in from below, through a bubble if it is active low. */
function threeState(isActiveLow: boolean, style: string): Glyph {
  const { width, marks, leads } = buffer(style);
  const height = TRIANGLE + 14;
  const x = TRIANGLE / 2;
  const slope = 0.75 * TRIANGLE;
  const bubble = isActiveLow ? [path(style, circle({ x, y: slope + BUBBLE + 0.5 }, BUBBLE))] : [];
  const control = fromBelow({ x, y: slope }, height);
  return { width, height, marks: [...marks, ...bubble], leads: [leads[0], control, leads[1]] };
}

function mux(style: string): Glyph {
  const [width, tall, taper, height] = [26, 56, 12, 66];
  const data = [17, tall - 17];
  const marks = [
    path(style, `M0 0L${width} ${taper}V${tall - taper}L0 ${tall}Z`),
    ...data.map((y, select) => at(4, y - 6, text(String(select), '', FONT.small))),
  ];
  const select = fromBelow({ x: width / 2, y: tall - taper / 2 }, height);
  return { width, height, marks, leads: [select, ...data.map((y) => [{ x: 0, y }]), [{ x: width, y: tall / 2 }]] };
}

function fromBelow(touch: Point, y: number): Point[] {
  return [touch, { x: touch.x, y }];
}

function constant(value: string, style: string): Glyph {
  const words = text(shortened(value), 'strong');
  const [width, height] = [words.width + 14, 22];
  const figure = enclosed(words, width, height, path(style, rectangle(width, height, height / 2)));
  return { ...figure, leads: [[{ x: width, y: height / 2 }]] };
}

function negated(glyph: Glyph, style: string): Glyph {
  const [{ x, y }] = glyph.leads[glyph.leads.length - 1];
  const width = x + 2 * BUBBLE;
  const marks = [...glyph.marks, path(style, circle({ x: x + BUBBLE, y }, BUBBLE))];
  return { ...glyph, width, marks, leads: glyph.leads.with(-1, [{ x: width, y }]) };
}

/** Whether the order of a gate's inputs makes no difference. It matters in a wide `and` of Roth's logic. */
const isSymmetric = memoised((gate: Gate): boolean =>
  [...gate.rows()].every((row) => gate.evaluate(row.slice(0, -1).sort()) === row[gate.inputCount]),
);

/** Between a pin's name and the symbol. */
const NAME_GAP = 3;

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
    Math.max(...names.map(({ width }, i) => (pins[i].side === side ? width + NAME_GAP : 0)));
  const natural = reach('west') + bubbles + shape.width + reach('east');
  const width = Math.max(natural, label.width, type.width);
  const left = (width - natural) / 2 + reach('west') + bubbles;
  const top = label.height + 6;

  const marks: Mark[] = [at(left, top, shape)];
  const leads = pins.map((pin, i): Point[] => {
    const input = inputs.indexOf(pin);
    const own = shape.leads[input < 0 ? inputs.length : symbol.order.indexOf(input)];
    const lead = own.map(({ x, y }) => ({ x: x + left, y: y + top }));
    const x = input < 0 ? left + shape.width + NAME_GAP : left - bubbles - NAME_GAP - names[i].width;
    marks.push(at(x, lead[lead.length - 1].y - names[i].height - 2, names[i]));
    if (symbol.inverted.includes(input))
      marks.push(path(style, circle({ x: lead[0].x - BUBBLE, y: lead[0].y }, BUBBLE)));
    return lead;
  });
  const centred = (line: Figure): number => clamp(left + (shape.width - line.width) / 2, 0, width - line.width);
  const bottom = top + shape.height + 4;
  marks.push(at(centred(label), 0, label), at(centred(type), bottom, type));
  return { width, height: bottom + type.height, marks, leads };
}
