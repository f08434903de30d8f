import { remember } from '../../base/caches.js';
import { holdsState } from '../components/component.js';
import type { SheetPart, SheetPin } from './parts.js';

/** Tells whether a link leads from a register's output to a gate that leads back to it. Such a link is drawn backwards. */
export function feedbackTest(parts: readonly SheetPart[]): (start: SheetPin, end: SheetPin) => boolean {
  const owners = new Map(parts.flatMap((part) => part.pins.map((pin) => [pin, part] as const)));
  const isRegister = (part: SheetPart): boolean => part.kind === 'leaf' && holdsState(part.component);
  const fanIns = new Map<SheetPart, Set<SheetPart>>();
  const fanInOf = (register: SheetPart): Set<SheetPart> => {
    const reached = new Set([register]);
    for (const { pins } of reached) {
      const wired = pins.filter(({ side }) => side === 'west').flatMap(({ wire }) => wire.pins);
      for (const pin of wired) if (pin.side === 'east') reached.add(owners.get(pin) as SheetPart);
    }
    return reached;
  };
  return (start, end) => {
    const [from, to] = [start, end].map((pin) => owners.get(pin) as SheetPart);
    return isRegister(from) && !isRegister(to) && remember(fanIns, from, fanInOf).has(to);
  };
}
