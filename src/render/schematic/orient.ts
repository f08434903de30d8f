import type { SheetPart, SheetPin } from './parts.js';

/**
 * Gives a side to each pin that has no direction. Parts are visited breadth first, and a wire starts at the first that
 * it meets, so neighbours land in neighbouring columns and no wire runs backwards.
 */
export function orient(parts: readonly SheetPart[]): void {
  const owners = new Map(parts.flatMap((part) => part.pins.map((pin) => [pin, part] as const)));
  const choose = (pin: SheetPin): void => {
    pin.side ??= pin.wire.pins.some(({ side }) => side === 'east') ? 'west' : 'east';
  };
  const inner = parts.filter(({ kind }) => kind !== 'terminal');
  const seen = new Set<SheetPart>();
  for (const start of inner) {
    if (seen.has(start)) continue;
    // A port that only a first column uses goes before it, so that `line(p, q)` reads p, line, q.
    const [first] = start.pins;
    const port = first?.wire.pins.find((pin) => owners.get(pin)?.kind === 'terminal');
    if (port && first.side === undefined && first.wire.pins.length === 2) choose(port);

    const queue = new Set([start]);
    for (const part of queue) {
      seen.add(part);
      part.pins.forEach(choose);
      for (const pin of part.pins.flatMap(({ wire }) => wire.pins)) {
        const neighbour = owners.get(pin) as SheetPart;
        if (neighbour.kind !== 'terminal') queue.add(neighbour);
      }
    }
  }
  for (const pin of owners.keys()) choose(pin);
}
