import { figure, quoted } from '../base/words.js';
import { FatalInputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import type { Place } from '../source/source.js';
import type { Extent } from './module.js';

/** Gates and instances together, after flattening. */
export const MAX_GATES = 4_000_000;
/** Wires after flattening, a port counting at every level. */
export const MAX_WIRES = 12_000_000;
/** Instances within instances, expressions within expressions, and files within files. */
export const MAX_NESTING = 256;
/** Of a declared relation or gate. */
export const MAX_COLUMNS = 1024;
export const MAX_BUS_WIDTH = 65_536;

/** What a hint offers for a design that is past a limit. */
export const SMALLER_PART = phrase`a smaller part of the design, named with ${option('top')}`;

/** Refuses a module that would flatten past the limits. Sizes are only added up, so this is quick for any size. */
export function checkExtent(name: string, at: Place, { cells, instances, wires, depth }: Extent): void {
  const refuse = (what: string, limit: number): never => {
    const message = `${quoted(name)} is too large: it would flatten to more than the limit of ${figure(limit)} ${what}`;
    throw new FatalInputError({ message, at, hint: phrase`analyse ${SMALLER_PART}` });
  };
  if (cells + instances > MAX_GATES) refuse('gates and instances', MAX_GATES);
  if (wires > MAX_WIRES) refuse('wires', MAX_WIRES);
  if (depth > MAX_NESTING) refuse('levels of hierarchy', MAX_NESTING);
}
