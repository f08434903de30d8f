import { remember } from '../../base/caches.js';
import { type Box, boxesOf } from '../../netlist/black-boxes.js';
import type { Instance } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import type { ModulePin } from './pin.js';

const indexes = new WeakMap<Netlist, Map<Scope, Box>>();

/** A pin that may read and drive is two ports. On one net they are one pin, which drives if nothing else does. */
export function boxPins({ module: { ports }, pins }: Instance, scope: Scope, netlist: Netlist): ModulePin[] {
  const boxes = remember(indexes, netlist, () => new Map(boxesOf(netlist).map((box) => [box.scope, box])));
  const silenced = new Set(boxes.get(scope)?.silenced.map(({ name }) => name));
  return ports.flatMap((port, i): ModulePin | [] => {
    const other = [i - 1, i + 1].find((j) => ports[j]?.name === port.name);
    if (port.supply !== undefined) return [];
    if (other === undefined) return { ...port, signal: pins[i] };
    const isShown = pins[other] !== pins[i] || port.direction === (silenced.has(port.name) ? 'in' : 'out');
    return isShown ? { ...port, signal: pins[i], isBidirectional: true } : [];
  });
}
