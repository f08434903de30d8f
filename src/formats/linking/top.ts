import { listed, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import type { Contents, Definition } from './definition.js';
import type { Notes } from './notes.js';

export function namedTop(name: string, definitions: ReadonlyMap<string, Definition>): Definition {
  const top = definitions.get(name);
  if (top) return top;
  const hint = didYouMean(name, definitions.keys()) ?? `the file has ${listed([...definitions.keys()]) || 'none'}`;
  throw new InputError({ message: phrase`${option('top')}: there is no module ${quoted(name)}`, hint });
}

/** The module that the file names, or else its last that no other uses. Included ones and black boxes come second. */
export function defaultTop({ source, definitions, top }: Contents, notes: Notes): Definition {
  if (top) return top;
  if (definitions.length === 0) {
    const hint = 'check that this is the right file, and that it is whole';
    throw new InputError({ message: 'this file defines no module', at: source.at(0), hint });
  }
  // A testbench has no ports, and what it tests is the top.
  const users = definitions.length > 1 ? definitions.filter(({ isPortless }) => !isPortless) : [];
  const used = new Set(users.flatMap((definition) => [...definition.uses()]));
  const preferences: ((definition: Definition) => boolean)[] = [
    ({ name }) => !used.has(name),
    ({ isPortless }) => !isPortless,
    ({ isBlackBox }) => !isBlackBox,
    ({ at }) => at.source === source,
  ];
  const candidates = preferences.reduce((left, test) => (left.some(test) ? left.filter(test) : left), definitions);
  const last = candidates[candidates.length - 1];
  if (candidates.length > 1) {
    const others = listed(
      candidates.slice(0, -1).map(({ name }) => name),
      'or',
      6,
    );
    const message = `reading ${quoted(last.name)}, the last module that no other uses`;
    notes.add({ severity: 'note', message, at: last.at, hint: phrase`${option('top')} can choose ${others}` });
  }
  return last;
}
