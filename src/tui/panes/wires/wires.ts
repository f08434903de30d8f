import { clamp } from '../../../base/lists.js';
import { counted } from '../../../base/words.js';
import { type Bank, cursorSlice, neighbourhoodOf, type Slice } from '../../../explorer/state/neighbourhood.js';
import { nameIn } from '../../../explorer/state/parts.js';
import { framesIn, type Side, type Size, type State, selectedSignal, viewIn } from '../../../explorer/state/state.js';
import type { Port } from '../../../netlist/module.js';
import { instancePath, type Scope } from '../../../netlist/netlist.js';
import { type Line, lineWidth, type Span, toned, widthOf } from '../../../render/lines.js';
import type { Content } from '../content.js';
import { clip, clipName, fit, highlighted, repeat, spread, squeeze, sum } from '../fit.js';
import { box, boxWidth, wire } from './part-box.js';
import { type Labeller, labeller } from './wire-labels.js';

/** By the ways that a wire leaves a cell: 8 up, 4 down, 2 left and 1 right. */
const JUNCTIONS = ' ───│┌┐┬│└┘┴│├┤┼';
/** The least widths of a side's three columns: the far labels, the boxes and the near labels. */
const LEAST = [9, 7, 9];
/** A column may be cut to this without much loss. */
const READABLE = 13;

/** The part of a bank that is on the screen. */
interface Window {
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
  const windows = [windowOf(drivers, 'drivers', state, height), windowOf(readers, 'readers', state, height)];
  const label = labeller(state);
  const name = nameIn(scope, signal, viewIn(state));
  const value = label(signal, scope, Infinity).slice(-1);

  const [left, right] = windows.map((window) => naturalWidths(window, state, label));
  const natural = [...left, Math.max(widthOf(name), lineWidth(value)) + 2, ...right];
  const widths = columnWidths(natural, width - 2);
  const centre = widths[3];
  const level = clamp(windows.flatMap(({ taps }) => taps).find((tap) => tap >= 0) ?? 1, 1, height - 2);
  const middle = (line: number): Line => {
    if (line === level) return repeat(wire('─'), centre);
    if (line === level - 1) return centred(toned('strong', clipName(name, centre - 2)), centre);
    return centred(line === level + 1 ? value : '', centre);
  };

  // The signal keeps to the middle while there is room, so that it stands still during a walk.
  const toMiddle = ((width - centre) >> 1) - sum(widths.slice(0, 3)) - 1;
  const margin = repeat(' ', clamp(toMiddle, 0, width - 2 - sum(widths)));
  const length = Math.min(height, Math.max(level + 2, ...windows.map(({ slices }) => slices.length)));
  const lines = Array.from({ length }, (_, line) => [
    margin,
    ...sliceCells(windows[0], line, widths.slice(0, 3), state, label).flat(),
    trunk(windows[0], line, level),
    ...[middle(line)].flat(),
    trunk(windows[1], line, level),
    ...sliceCells(windows[1], line, widths.slice(4), state, label).reverse().flat(),
  ]);
  const place = scope.parent ? ` · inside ${instancePath(scope)}: ${scope.module.name}` : '';
  const count = ({ parts }: Bank, noun: string): string =>
    counted(parts.filter(({ kind }) => kind !== 'port').length, noun);
  return {
    title: `Wires · ${framesIn(state).nameAt(name, state.cycle)}${place}`,
    lines,
    footer: `${count(drivers, 'driver')} · ${count(readers, 'reader')}`,
  };
}

/** Rather than have every name cut, the driver's other outputs go unlabelled, and then the readers' other inputs. */
function columnWidths(natural: readonly number[], total: number): number[] {
  const sparser = natural.with(2, 1);
  const isReadable = (widths: readonly number[]): boolean =>
    sum(widths.map((width) => Math.min(width, READABLE))) <= total;
  return squeeze([natural, sparser].find(isReadable) ?? sparser.with(6, 1), [...LEAST, LEAST[0], ...LEAST], total);
}

function centred(line: Line, width: number): Span[] {
  return fit([repeat(' ', (width - lineWidth(line)) >> 1), ...clip(line, width)], width);
}

/** Scrolled to the cursor, or else to the first pin of the selected signal. */
function windowOf({ slices, stops }: Bank, side: Side, state: State, height: number): Window {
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

/** Beyond a port lies the scope outside. */
function farScope({ part }: Slice, { scope }: State): Scope {
  return part.kind === 'port' ? (scope.parent ?? scope) : scope;
}

function naturalWidths({ slices }: Window, state: State, label: Labeller): number[] {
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
function sliceCells(window: Window, line: number, widths: readonly number[], state: State, label: Labeller): Span[][] {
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
    box(slice, side, widths[1]),
    taps.includes(line)
      ? [repeat(wire('─'), widths[2])]
      : pinLabel(slice.near, state.scope, widths[2], side === 'readers'),
  ];
}

/** The upright wire that joins a side's taps to the signal, which runs at `level`. */
function trunk({ side, taps }: Window, line: number, level: number): Span {
  const [first, last] = [Math.min(level, taps[0] ?? level), Math.max(level, taps.at(-1) ?? level)];
  const [outward, inward] = side === 'drivers' ? [2, 1] : [1, 2];
  const upright = (line > first && line <= last ? 8 : 0) + (line >= first && line < last ? 4 : 0);
  return wire(JUNCTIONS[upright + (taps.includes(line) ? outward : 0) + (line === level ? inward : 0)]);
}
