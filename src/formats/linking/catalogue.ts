import { quoted } from '../../base/words.js';
import { InputFaults } from '../../source/diagnostic.js';
import type { Contents, Definition } from './definition.js';

/** The definitions of a netlist and of its libraries, by name. */
export class Catalogue {
  readonly definitions = new Map<string, Definition>();
  readonly libraryNames: readonly string[];
  readonly #own: ReadonlySet<Definition>;

  constructor(main: Contents, libraries: readonly Contents[]) {
    this.libraryNames = libraries.map(({ source }) => source.name);
    this.#own = new Set(main.definitions);
    const faults = new InputFaults();
    for (const { definitions } of [main, ...libraries]) this.#define(definitions, faults);
    faults.throwIfAny();
  }

  isFromLibrary(definition: Definition): boolean {
    return !this.#own.has(definition);
  }

  /** An earlier file's definition hides a later one's, unless it only stands in for one. */
  #define(definitions: readonly Definition[], faults: InputFaults): void {
    const own = new Map<string, Definition>();
    for (const definition of definitions) {
      const { name, at } = definition;
      const twin = own.get(name);
      if (twin) {
        const also = { at: twin.at, label: 'it is first defined here' };
        faults.add({ message: `${quoted(name)} is defined twice`, at, also, hint: 'rename or remove one' });
      }
      own.set(name, definition);
      const earlier = this.definitions.get(name);
      if (!earlier || earlier.isBlackBox || (earlier.isCopy && !definition.isBlackBox))
        this.definitions.set(name, definition);
    }
  }
}
