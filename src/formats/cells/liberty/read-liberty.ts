import { quoted } from '../../../base/words.js';
import { InputError, InputFaults } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';
import type { Contents, Definition, Site } from '../../linking/definition.js';
import { addBehaviour, declarePorts, isMacro } from './cell.js';
import { type LibertyGroup, parseLiberty } from './group.js';
import { Pins } from './pins.js';
import type { LibertyWord } from './scanner.js';

/** The cells of a Liberty file. Each is parsed only if it is used, so a faulty one does no harm until then. */
export function readLiberty(source: Source): Contents {
  const file = parseLiberty(source);
  const libraries = file.groups('library');
  const [stray] = file.groups('cell');
  if (libraries.length === 0 || stray) {
    throw new InputError({
      message: stray ? 'this cell is in no library' : 'this file has no library',
      at: stray?.at ?? source.at(0),
      hint: `a Liberty file is one group, library (NAME) { … }${stray ? ": look for a '}' too many" : ''}`,
    });
  }
  const cells = new Map<string, Cell>();
  for (const library of libraries) {
    for (const group of library.groups('cell')) {
      const earlier = cells.get(group.name.text);
      if (!earlier) cells.set(group.name.text, new Cell(group, library));
      else if (earlier.library === library) earlier.twin ??= group.name;
    }
  }
  return { source, definitions: [...cells.values()] };
}

class Cell implements Definition {
  readonly name: string;
  readonly at: LibertyWord;
  readonly isCell = true;
  readonly hasUnorderedPins = true;
  /** Another cell of the same name. */
  twin: LibertyWord | undefined;
  #pins: Pins | undefined;
  #isMacro: boolean | undefined;

  constructor(
    readonly group: LibertyGroup,
    readonly library: LibertyGroup,
  ) {
    this.at = group.name;
    this.name = this.at.text;
  }

  /** A cell whose pins cannot be read is none, so that its fault is reported when it is built. */
  get isBlackBox(): boolean {
    this.#isMacro ??= new InputFaults().attempt(() => isMacro(this.#readPins())) ?? false;
    return this.#isMacro;
  }

  uses(): string[] {
    return [];
  }

  readonly declarePorts = (site: Site): void => declarePorts(this.#readPins(), site);

  build(site: Site): void {
    if (this.twin) {
      const also = { at: this.at, label: 'it is first defined here' };
      const message = `${quoted(this.name)} is defined twice`;
      throw new InputError({ message, at: this.twin, also, hint: 'rename or remove one' });
    }
    this.declarePorts(site);
    if (!this.isBlackBox) addBehaviour(this.group, this.#readPins(), site);
  }

  #readPins(): Pins {
    this.#pins ??= new Pins(this.group, this.library);
    return this.#pins;
  }
}
