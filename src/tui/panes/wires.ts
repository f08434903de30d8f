import { clamp } from '../../base/lists.js';
import { counted } from '../../base/words.js';
import { differenceTest, narrowestDomains } from '../../explorer/state/levels.js';
import {
  type BoxStack,
  cursorSlice,
  farScope,
  neighbourhoodOf,
  type Slice,
} from '../../explorer/state/neighbourhood.js';
import { nameIn, type WirePart } from '../../explorer/state/parts.js';
import { propagationOf } from '../../explorer/state/propagation.js';
import { framesIn, type Side, type Size, type State, selectedSignal, viewIn } from '../../explorer/state/state.js';
import type { Port, Signal } from '../../netlist/module.js';
import { instancePath, type Scope } from '../../netlist/netlist.js';
import type { ModulePin } from '../../render/components/pins.js';
import { type Line, lineWidth, type Span, toned, widthOf } from '../../render/lines.js';
import type { Content } from './content.js';
import { clip, clipName, fit, highlighted, repeat, spread, squeeze, sum } from './fit.js';
import { briefDomain, MARKS } from './notation.js';

/** Indexed by the sum of the directions in which a wire leaves a character cell. */
const JUNCTIONS = ' ───│┌┐┬│└┘┴│├┤┼';
const [UP, DOWN, LEFT, RIGHT] = [8, 4, 2, 1];
/** The least widths of a side's three columns: the far labels, the boxes and the near labels. */
const LEAST = [9, 7, 9];
/** A column may be cut to this without much loss. */
const READABLE = 13;

/** The part of a stack of boxes that is on the screen. */
interface VisibleStack {
  readonly side: Side;
  readonly slices: readonly Slice[];
  /** The lines, on the screen or off it, where the selected signal meets a pin. */
  readonly taps: readonly number[];
}

/**
 * The selected signal between its drivers and its readers:
 *
 *                ┌ xor ┐   x1                ┌ and ┐
 *        i1 1 ───┤a   y├────────┐  i3 {0,1} ─┤a   y├─ a2 {0,1}
 *     i2 {0,1} ──┤b    │  {0,1} └────────────┤b    │
 *                └─────┘                     └─────┘
 */
export function wiresPane(state: State, { width, height }: Size): Content {
  const { scope } = state;
  const signal = selectedSignal(state);
  const { drivers, readers } = neighbourhoodOf(state);
  const windows = [visibleStack(drivers, 'drivers', state, height), visibleStack(readers, 'readers', state, height)];
  const label = labeller(state);
  const name = nameIn(scope, signal, viewIn(state));
  const value = label(signal, scope, Infinity).slice(-1);

  const [left, right] = windows.map((window) => naturalWidths(window, state, label));
  const natural = [...left, Math.max(widthOf(name), lineWidth(value)) + 2, ...right];
  const widths = columnWidths(natural, width - 2);
  const centre = widths[3];
  const signalLine = clamp(windows.flatMap(({ taps }) => taps).find((tap) => tap >= 0) ?? 1, 1, height - 2);
  const middle = (line: number): Line => {
    if (line === signalLine) return repeat(wire('─'), centre);
    if (line === signalLine - 1) return centred(toned('strong', clipName(name, centre - 2)), centre);
    return centred(line === signalLine + 1 ? value : '', centre);
  };

  // The signal keeps to the middle while there is room, so that it stands still during a walk.
  const toMiddle = ((width - centre) >> 1) - sum(widths.slice(0, 3)) - 1;
  const margin = repeat(' ', clamp(toMiddle, 0, width - 2 - sum(widths)));
  const length = Math.min(height, Math.max(signalLine + 2, ...windows.map(({ slices }) => slices.length)));
  const lines = Array.from({ length }, (_, line) => [
    margin,
    ...sliceCells(windows[0], line, widths.slice(0, 3), state, label).flat(),
    trunk(windows[0], line, signalLine),
    ...[middle(line)].flat(),
    trunk(windows[1], line, signalLine),
    ...sliceCells(windows[1], line, widths.slice(4), state, label).reverse().flat(),
  ]);
  const place = scope.parent ? ` · inside ${instancePath(scope)}: ${scope.module.name}` : '';
  const count = ({ parts }: BoxStack, noun: string): string =>
    counted(parts.filter(({ kind }) => kind !== 'port').length, noun);
  return {
    title: `Wires · ${framesIn(state).nameAt(name, state.cycle)}${place}`,
    lines,
    footer: `${count(drivers, 'driver')} · ${count(readers, 'reader')}`,
  };
}

/** Rather than have every name cut, the driver's other outputs go unlabelled, and then the readers' other inputs. */
function columnWidths(natural: readonly number[], total: number): number[] {
  const [driverOutputs, readerInputs] = [2, 6];
  const sparser = natural.with(driverOutputs, 1);
  const isReadable = (widths: readonly number[]): boolean =>
    sum(widths.map((width) => Math.min(width, READABLE))) <= total;
  const widths = [natural, sparser].find(isReadable) ?? sparser.with(readerInputs, 1);
  return squeeze(widths, [...LEAST, LEAST[0], ...LEAST], total);
}

function centred(line: Line, width: number): Span[] {
  return fit([repeat(' ', (width - lineWidth(line)) >> 1), ...clip(line, width)], width);
}

/** Scrolled to the cursor, or else to the first pin of the selected signal. */
function visibleStack({ slices, stops }: BoxStack, side: Side, state: State, height: number): VisibleStack {
  const signal = selectedSignal(state);
  const taps = [...slices.keys()].filter((line) => slices[line].near?.signal === signal);
  const anchor = (state.focus !== 'signals' && state.side === side ? stops[state.stop] : taps[0]) ?? 0;
  const from = clamp(anchor - (height >> 1), 0, slices.length - height);
  const shown = slices.slice(from, from + height);
  // A box whose top has scrolled away keeps its title, in place of the first pin in view.
  const isHeadless = from < anchor && shown.length > 0 && !shown[0].edge;
  if (isHeadless) shown[0] = { part: shown[0].part, edge: 'top', isCut: true };
  return { side, slices: shown, taps: taps.map((line) => (isHeadless && line === from ? -1 : line - from)) };
}

function naturalWidths({ slices }: VisibleStack, state: State, label: Labeller): number[] {
  const signal = selectedSignal(state);
  const widest = (measure: (slice: Slice) => number): number => Math.max(0, ...slices.map(measure));
  const labelWidth = (pin: Port | undefined, scope: Scope, lag = 0): number =>
    pin ? lineWidth(label(pin.signal, scope, Infinity, lag)) + 3 : 1;
  return [
    widest((slice) => labelWidth(slice.far, farScope(slice, state), slice.lag)),
    widest(boxWidth),
    widest(({ near }) => labelWidth(near?.signal === signal ? undefined : near, state.scope)),
  ];
}

/** One line of a side, from the outside in: the far label, the box and the near label. */
function sliceCells(
  window: VisibleStack,
  line: number,
  widths: readonly number[],
  state: State,
  label: Labeller,
): Span[][] {
  const slice = window.slices.at(line);
  if (!slice) return widths.map((width) => fit('', width));
  const { side, taps } = window;
  const isCursor = state.focus !== 'signals' && state.side === side && slice === cursorSlice(state);
  const pinLabel = (pin: Port | undefined, scope: Scope, width: number, isLeft: boolean, marked = false): Span[] => {
    if (!pin) return fit(marked ? highlighted(side === 'drivers' ? '›' : '‹') : '', width);
    if (width === 1) return ['╌'];
    const text = label(pin.signal, scope, width - 3, pin === slice.far ? slice.lag : 0);
    const framed = marked ? [highlighted(['[', ...text, ']'])] : [' ', ...text, ' '];
    return isLeft ? spread('', [...framed, '─'], width) : fit(['─', ...framed], width);
  };
  return [
    pinLabel(slice.far, farScope(slice, state), widths[0], side === 'drivers', isCursor),
    boxLine(slice, side, widths[1]),
    taps.includes(line)
      ? [repeat(wire('─'), widths[2])]
      : pinLabel(slice.near, state.scope, widths[2], side === 'readers'),
  ];
}

/** The vertical wire that joins a side's taps to the signal, which runs at `signalLine`. */
function trunk({ side, taps }: VisibleStack, line: number, signalLine: number): Span {
  const [first, last] = [Math.min(signalLine, taps[0] ?? signalLine), Math.max(signalLine, taps.at(-1) ?? signalLine)];
  const [outward, inward] = side === 'drivers' ? [LEFT, RIGHT] : [RIGHT, LEFT];
  const vertical = (line > first && line <= last ? UP : 0) + (line >= first && line < last ? DOWN : 0);
  return wire(JUNCTIONS[vertical + (taps.includes(line) ? outward : 0) + (line === signalLine ? inward : 0)]);
}

const PORTS = { in: ' input ▷', out: '▷ output ', none: ' port ◇' };
/** An instance, which can be entered, has a double border, and a black box a heavy one. */
const BORDERS: Partial<Record<WirePart['kind'], string>> = { instance: '╔╗╚╝═║╢╟', 'black box': '┍┑┕┙━┃┨┠' };

function wire(text: string): Span {
  return toned('focus', text);
}

/** The width that a slice needs for all of its text. */
function boxWidth({ part, near, far }: Slice): number {
  if (part.kind === 'port') return widthOf(PORTS[part.port.direction]);
  const pinsWidth = widthOf(pinName(near)) + widthOf(pinName(far));
  return Math.max(widthOf(part.title), widthOf(part.type ?? ''), pinsWidth) + 4;
}

/** One line of a part's box. */
function boxLine(slice: Slice, side: Side, width: number): Span[] {
  const { part, edge, near, far } = slice;
  if (part.kind === 'port') {
    if (edge) return fit('', width);
    const text = PORTS[part.port.direction];
    return side === 'drivers' ? fit(text, width, wire('─')) : spread('', text, width, wire('─'));
  }
  const [topLeft, topRight, bottomLeft, bottomRight, flat, wall, leftPin, rightPin] = BORDERS[part.kind] ?? '┌┐└┘─│┤├';
  const [leftCorner, rightCorner] = slice.isCut ? '┊┊' : [topLeft, topRight];
  if (edge === 'bottom') {
    const type = part.type === undefined ? [] : [' ', ...clip(toned('faint', part.type), width - 4), ' '];
    return [bottomLeft, ...fit(type, width - 2, flat), bottomRight];
  }
  if (edge === 'top') {
    const title = [' ', ...clip(toned('strong', part.title), width - 4), ' '];
    return [leftCorner, ...fit(title, width - 2, slice.isCut ? ' ' : flat), rightCorner];
  }
  const [left, right] = side === 'drivers' ? [far, near] : [near, far];
  const rightRoom = left ? Math.max(width - 3 - widthOf(pinName(left)), (width - 3) >> 1) : width - 2;
  const rightName = clipName(pinName(right), rightRoom);
  const leftName = clipName(pinName(left), width - 2 - (right ? widthOf(rightName) + 1 : 0));
  return [
    left?.isActiveLow ? '○' : left ? leftPin : wall,
    ...spread(toned('faint', leftName), toned('faint', rightName), width - 2),
    right ? rightPin : wall,
  ];
}

function pinName(pin: ModulePin | undefined): string {
  return pin ? `${pin.isClock ? '▷' : ''}${pin.name}${pin.isBidirectional ? '↔' : ''}` : '';
}

const LONGEST_DOMAIN = 9;

/** A signal's name and domain in at most `width` columns, `lag` cycles after the cursor. */
type Labeller = (signal: Signal, scope: Scope, width: number, lag?: number) => Span[];

function labeller(state: State): Labeller {
  const netlist = viewIn(state);
  const domains = narrowestDomains(state);
  const { given } = propagationOf(state.scenario);
  const isGain = differenceTest(state);
  const { cycles = 1, signalAt, nameAt } = framesIn(state);
  return (wired, scope, width, lag = 0) => {
    const cycle = state.cycle + lag;
    const plain = nameIn(scope, wired, netlist);
    if (cycle < 0 || cycle >= cycles) return [toned('faint', clipName(plain, width))];
    const signal = signalAt(wired, cycle);
    const alphabet = netlist.alphabets[signal];
    const name = lag === 0 ? plain : nameAt(plain, cycle);
    const text = briefDomain(domains[signal], alphabet, Math.min(LONGEST_DOMAIN, width - widthOf(name) - 1));
    const plainTone =
      given[signal] !== alphabet.full ? 'given' : domains[signal] === alphabet.full ? 'faint' : 'strong';
    const value = isGain(signal) ? toned('gain', `${text} ${MARKS.gain}`) : toned(plainTone, text);
    return clip([clipName(name, Math.max(3, width - lineWidth(value) - 1)), ' ', value], width);
  };
}
