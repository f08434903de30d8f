import type { Slice } from '../../../explorer/state/neighbourhood.js';
import type { WirePart } from '../../../explorer/state/parts.js';
import type { Side } from '../../../explorer/state/state.js';
import type { ModulePin } from '../../../render/components/pin.js';
import { type Span, toned, widthOf } from '../../../render/lines.js';
import { clip, clipName, fit, spread } from '../fit.js';

const PORTS = { in: ' input ▷', out: '▷ output ', none: ' port ◇' };
/** An instance, which can be entered, has a double border, and a black box a heavy one. */
const BORDERS: Partial<Record<WirePart['kind'], string>> = { instance: '╔╗╚╝═║╢╟', 'black box': '┍┑┕┙━┃┨┠' };

export function wire(text: string): Span {
  return toned('focus', text);
}

/** The width that a slice needs for all of its text. */
export function boxWidth({ part, near, far }: Slice): number {
  if (part.kind === 'port') return widthOf(PORTS[part.port.direction]);
  return Math.max(
    widthOf(part.title) + 4,
    widthOf(part.type ?? '') + 4,
    widthOf(pinName(near)) + widthOf(pinName(far)) + 4,
  );
}

/** One line of a part's box. */
export function box(slice: Slice, side: Side, width: number): Span[] {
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
    return [
      leftCorner,
      ...fit([' ', ...clip(toned('strong', part.title), width - 4), ' '], width - 2, slice.isCut ? ' ' : flat),
      rightCorner,
    ];
  }
  const [left, right] = side === 'drivers' ? [far, near] : [near, far];
  const rightName = clipName(
    pinName(right),
    left ? Math.max(width - 3 - widthOf(pinName(left)), (width - 3) >> 1) : width - 2,
  );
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
