import { remember } from '../../base/caches.js';
import type { Place } from '../../source/source.js';
import { bitsIn, membersOf, objectIn, type YosysBit } from './fields.js';
import type { JsonObject } from './json.js';

/** How to find, in the user's sources, what Yosys has made of them. */
export interface Provenance {
  /** Where a `src` attribute points. */
  locate(src: string): Place | undefined;
  readonly fallback: Place;
}

/** Moves a module and its parts from the JSON, which the user never sees, to where they came from. */
export function relocate(module: JsonObject, provenance: Provenance): void {
  const known = new Map<string, Place | null>();
  const placeOf = (object: JsonObject): Place | undefined => {
    const src = objectIn(object, 'attributes').get('src');
    return (typeof src === 'string' && remember(known, src, () => provenance.locate(src) ?? null)) || undefined;
  };
  module.at = placeOf(module) ?? provenance.fallback;
  const nets = objectIn(module, 'netnames');
  for (const [, net] of membersOf(module, 'netnames')) net.at = placeOf(net) ?? module.at;
  for (const [name, port] of membersOf(module, 'ports')) port.at = nets.has(name) ? objectIn(nets, name).at : module.at;

  const unplaced = new Map<YosysBit, JsonObject>();
  const placed: JsonObject[] = [];
  for (const [, cell] of membersOf(module, 'cells')) {
    const place = placeOf(cell);
    cell.at = place ?? module.at;
    if (place) placed.push(cell);
    else for (const bit of bitsOn(cell, 'output')) unplaced.set(bit, cell);
  }
  // Yosys forgets where the gates of an adder or a memory came from, but not the operator's own result.
  const results = membersOf(module, 'netnames').filter(([name]) => /^\$.*_(?:Y|DATA)$/.test(name));
  const frontier = [
    ...results.map(([, net]) => ({ at: net.at, bits: bitsIn(net, 'bits') })),
    ...placed.map((cell) => ({ at: cell.at, bits: bitsOn(cell, 'input') })),
  ];
  for (const { at, bits } of frontier) {
    for (const bit of bits) {
      const cell = unplaced.get(bit);
      if (!cell) continue;
      unplaced.delete(bit);
      cell.at = at;
      frontier.push({ at, bits: bitsOn(cell, 'input') });
    }
  }
}

function bitsOn(cell: JsonObject, direction: 'input' | 'output'): YosysBit[] {
  return [...objectIn(cell, 'port_directions')].flatMap(([pin, own]) =>
    own === direction && objectIn(cell, 'connections').has(pin) ? bitsIn(objectIn(cell, 'connections'), pin) : [],
  );
}
