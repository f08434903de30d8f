import { listed, listedBriefly, quoted } from '../../base/words.js';
import { InputError, InputFaults } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import { type Definition, definedTwice, type ParsedFile } from './definition.js';
import type { Notes } from './notes.js';

/** The definitions of a netlist and of its libraries, by name. */
export class Catalogue {
  readonly definitions = new Map<string, Definition>();
  readonly libraryNames: readonly string[];
  readonly #own: ReadonlySet<Definition>;

  constructor(main: ParsedFile, libraries: readonly ParsedFile[]) {
    this.libraryNames = libraries.map(({ source }) => source.name);
    this.#own = new Set(main.definitions);
    const faults = new InputFaults();
    for (const { definitions } of [main, ...libraries]) this.#define(definitions, faults);
    faults.throwIfAny();
  }

  isFromLibrary(definition: Definition): boolean {
    return !this.#own.has(definition);
  }

  /** An earlier file's definition hides a later file's, unless it is only a black box or a copy. */
  #define(definitions: readonly Definition[], faults: InputFaults): void {
    const own = new Map<string, Definition>();
    for (const definition of definitions) {
      const { name, at } = definition;
      const duplicate = own.get(name);
      if (duplicate) faults.add(definedTwice(name, duplicate.at, at));
      own.set(name, definition);
      const earlier = this.definitions.get(name);
      if (!earlier || earlier.isBlackBox || (earlier.isCopy && !definition.isBlackBox))
        this.definitions.set(name, definition);
    }
  }
}

export function namedTop(name: string, definitions: ReadonlyMap<string, Definition>): Definition {
  const top = definitions.get(name);
  if (top) return top;
  const hint = didYouMean(name, definitions.keys()) ?? `the file has ${listed([...definitions.keys()]) || 'none'}`;
  throw new InputError({ message: phrase`${option('top')}: there is no module ${quoted(name)}`, hint });
}

/** The top that the file names, or else its last unused module. Included modules and black boxes rank lower. */
export function defaultTop({ source, definitions, top }: ParsedFile, notes: Notes): Definition {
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
    const others = candidates.slice(0, -1).map(({ name }) => name);
    const message = `reading ${quoted(last.name)}, the last module that no other uses`;
    const hint = phrase`${option('top')} can choose ${listedBriefly(others, 'or')}`;
    notes.add({ severity: 'note', message, at: last.at, hint });
  }
  return last;
}
