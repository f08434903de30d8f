import { counted, figure } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';
import { InputError } from '../../source/diagnostic.js';
import { componentAt, componentCount, nonLeafScopes, type Pin } from '../components/component.js';
import { type Frames, framesOf, type Occurrence, type TimedSignal } from '../components/frames.js';

/** An occurrence with the pins that are drawn. What a register stores comes from the cycle before its own. */
export interface Placement extends Occurrence {
  readonly pins: readonly (Pin & TimedSignal)[];
}

interface PieceSize {
  /** Gates, relations, registers and instances. */
  parts: number;
  /** Their pins, and the ports. */
  pins: number;
}

/** The part of a netlist that is to be drawn. Its signals and scopes are those of the netlist as it was read. */
export interface Piece {
  readonly frames: Frames;
  /** The top, and every instance that holds some of the piece. */
  readonly scopes: ReadonlySet<Scope>;
  /** The leaves that are drawn in a scope. Its instances are in `scopes`. */
  placementsIn(scope: Scope): readonly Placement[];
  sizeIn(scope: Scope): PieceSize;
  /** The cycles in which a signal is drawn. */
  cyclesOf(signal: Signal): readonly number[];
  /** Whether a signal's driver is left out. */
  isCutOff(timed: TimedSignal): boolean;
  /** For each signal that is not cut off, how many readers are left out in a scope or in undrawn instances below it. */
  cutReadersIn(scope: Scope): readonly (TimedSignal & { readonly count: number })[];
}

/** The whole netlist at one instant. Parts are listed lazily, since most of a large netlist is in closed instances. */
export function wholeOf(view: Netlist): Piece {
  const frames = framesOf(view);
  const { base } = frames;
  const scopes = new Set(nonLeafScopes(base.scopes[0]));
  const placementsFrom = (scope: Scope, first: number): Placement[] =>
    Array.from({ length: componentCount(scope.module) - first }, (_, i) => componentAt(scope, first + i, base))
      .filter(({ kind, pins }) => kind !== 'instance' && pins.length > 0)
      .map((component) => ({ component, cycle: 0, pins: component.pins.map((pin) => ({ ...pin, cycle: 0 })) }));
  return {
    frames,
    scopes,
    placementsIn: (scope) => placementsFrom(scope, 0),
    sizeIn(scope) {
      const { cells } = scope.module;
      const { parts, pins } = placedSize(placementsFrom(scope, cells.count));
      return { parts: parts + cells.count, pins: pins + cells.pins.items.length };
    },
    cyclesOf: () => [0],
    isCutOff: () => false,
    cutReadersIn: () => [],
  };
}

export function placedSize(placements: readonly Placement[]): PieceSize {
  return { parts: placements.length, pins: placements.reduce((sum, { pins }) => sum + pins.length, 0) };
}

/** The signals of a scope, by its module's numbers, that do not come from outside it. */
export function ownSignals({ module, parent }: Scope): Signal[] {
  const ports = new Set(parent ? module.ports.map(({ signal }) => signal) : []);
  return [...module.alphabets.keys()].filter((signal) => !ports.has(signal));
}

/** Past this a drawing is slow to lay out, and no use to a reader. */
const LIMIT: PieceSize = { parts: 500, pins: 2000 };
/** Unless the user says otherwise, instances are opened only while the drawing stays this small. */
const COMFORTABLE: PieceSize = { parts: 40, pins: 200 };

/** How many levels of instances to open: the number `wanted`, or as many as read well. Refuses a drawing past the limit. */
export function levelsToOpen(piece: Piece, wanted: number | undefined): number {
  const sizes = sizesByLevel(piece);
  const deepestWithin = (bound: PieceSize): number =>
    sizes.findLastIndex(({ parts, pins }) => parts <= bound.parts && pins <= bound.pins);
  const fitting = deepestWithin(LIMIT);
  // A top that only wraps one instance would be a lone box, which says nothing.
  const firstUnwrapped = sizes.findIndex(({ parts }, level) => parts > level + 1);
  const pastWrappers = Math.min(fitting, firstUnwrapped);
  const levels = Math.min(wanted ?? Math.max(0, pastWrappers, deepestWithin(COMFORTABLE)), sizes.length - 1);
  if (levels <= fitting) return levels;

  const { parts, pins } = sizes[levels];
  const excess =
    parts > LIMIT.parts
      ? `${counted(parts, 'gate')}, past the limit of ${figure(LIMIT.parts)}`
      : `${counted(pins, 'pin')}, past the limit of ${figure(LIMIT.pins)}`;
  const boxes = fitting >= 0 ? `, or draw instances as boxes with --expand ${fitting}` : '';
  const hint = `cut a smaller piece with --cone SIGNAL and --depth N${boxes}`;
  throw new InputError({ message: `the drawing would have ${excess}`, hint });
}

/** The size of the drawing with no level of instances open, with one, and so on. */
function sizesByLevel(piece: Piece): PieceSize[] {
  const sizes: PieceSize[] = [];
  const add = (level: number, parts: number, pins: number): void => {
    while (sizes.length <= level) sizes.push({ parts: 0, pins: 0 });
    sizes[level].parts += parts;
    sizes[level].pins += pins;
  };
  const levels = new Map<Scope | undefined, number>([[undefined, -1]]);
  for (const scope of piece.frames.base.scopes.filter((candidate) => piece.scopes.has(candidate))) {
    const level = (levels.get(scope.parent) as number) + 1;
    levels.set(scope, level);
    add(Math.max(0, level - 1), scope.parent ? 1 : 0, portSignals(scope).flatMap(piece.cyclesOf).length);
    const { parts, pins } = piece.sizeIn(scope);
    add(level, parts, pins);
  }
  for (let level = 1; level < sizes.length; level++) add(level, sizes[level - 1].parts, sizes[level - 1].pins);
  return sizes;
}
