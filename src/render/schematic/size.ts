import { counted, figure } from '../../base/words.js';
import { portSignals, type Scope } from '../../netlist/netlist.js';
import { InputError } from '../../source/diagnostic.js';
import type { Piece, PieceSize } from './piece.js';

/** Past this a drawing is slow to lay out, and no use to a reader. */
const LIMIT: PieceSize = { parts: 500, pins: 2000 };
/** Unless the user says otherwise, instances are opened only while the drawing stays this small. */
const COMFORTABLE: PieceSize = { parts: 40, pins: 200 };

/** How many levels of instances to open: those `wanted`, or as many as read well. Refuses a drawing past the limit. */
export function levelsToOpen(piece: Piece, wanted: number | undefined): number {
  const sizes = sizesByLevel(piece);
  const deepestWithin = (bound: PieceSize): number =>
    sizes.findLastIndex(({ parts, pins }) => parts <= bound.parts && pins <= bound.pins);
  const fitting = deepestWithin(LIMIT);
  // A top that only wraps one instance would be a lone box, which says nothing.
  const pastWrappers = Math.min(
    fitting,
    sizes.findIndex(({ parts }, level) => parts > level + 1),
  );
  const levels = Math.min(wanted ?? Math.max(0, pastWrappers, deepestWithin(COMFORTABLE)), sizes.length - 1);
  if (levels <= fitting) return levels;

  const { parts, pins } = sizes[levels];
  const excess =
    parts > LIMIT.parts
      ? `${counted(parts, 'gate')}, past the limit of ${figure(LIMIT.parts)}`
      : `${counted(pins, 'pin')}, past the limit of ${figure(LIMIT.pins)}`;
  const boxes = fitting >= 0 ? `, or draw instances as boxes with --expand ${fitting}` : '';
  throw new InputError({
    message: `the drawing would have ${excess}`,
    hint: `cut a smaller piece with --cone SIGNAL and --depth N${boxes}`,
  });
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
