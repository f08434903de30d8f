import { remember } from '../../../base/caches.js';
import { matchesGlob } from '../../../base/glob.js';
import { quoted } from '../../../base/words.js';
import { writtenName } from '../../../netlist/origin.js';
import { InputFaults, type Note } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { didYouMean } from '../../../source/near-names.js';
import { type Assembly, connect } from '../connect.js';
import { type BuildContext, type Connection, type Definition, type Use, variantKey } from '../definition.js';
import { Gates } from '../gates.js';
import { likelySupply } from '../nets/supplies.js';
import { Wiring } from '../nets/wiring.js';
import { Notes } from '../notes.js';
import { assembleBox, boxOf, portsShownBy } from './black-box.js';

interface Item {
  readonly text: string;
  readonly isPattern: boolean;
}

function fits({ text, isPattern }: Item, type: string): boolean {
  return [type, writtenName(type)].some((name) => (isPattern ? matchesGlob(text, name) : name === text));
}

/** The cells that the user makes black boxes. */
export class ChosenBoxes {
  readonly #items: readonly Item[];
  /** For each type that has been met, whether it is chosen. */
  readonly #types = new Map<string, boolean>();
  /** By type and parameters. Null for a type whose ports no file declares. */
  readonly #boxes = new Map<string, Assembly | null>();

  /** An item is a list of patterns, unless it is a cell's exact name, which may hold commas and stars. */
  constructor(
    items: readonly string[],
    readonly definitions: ReadonlyMap<string, Definition>,
  ) {
    const isName = (item: string): boolean =>
      !/[,*?]/.test(item) ||
      definitions.has(item) ||
      [...definitions.values()].some((user) => [...user.uses()].includes(item));
    this.#items = items.flatMap((text): Item | Item[] =>
      isName(text)
        ? { text, isPattern: false }
        : text.split(',').flatMap((pattern) => (pattern.trim() ? { text: pattern.trim(), isPattern: true } : [])),
    );
  }

  has(type: string): boolean {
    return remember(this.#types, type, () => this.#items.some((item) => fits(item, type)));
  }

  /** A box keeps its ports, if a file declares them and the instance fits them. */
  add(context: BuildContext, use: Use): void {
    const { type, at, parameters } = use;
    const declared = remember(this.#boxes, variantKey(use), () => this.#declared(context, use) ?? null);
    const isPin = ({ pin }: Connection): boolean =>
      likelySupply(String(pin)) !== undefined ||
      !!declared?.formals.some(
        ({ name, bits }, position) => pin === name || pin === position || bits.some((bit) => bit.name === pin),
      );
    if (declared && use.connections.every(isPin)) connect(context, declared, use);
    else {
      const shown = portsShownBy(use);
      const box = remember(this.#boxes, variantKey(use) + JSON.stringify(shown.ports), () =>
        assembleBox({ name: type, at, ports: shown.ports, parameters }, context.gates.logic),
      );
      connect(context, box as Assembly, shown.use);
    }
  }

  /** A warning for each name or pattern that fits none of the types that were met. */
  unused(top: string): Note[] {
    const types = [...this.#types.keys()];
    return this.#items
      .filter((item) => !types.some((type) => fits(item, type)))
      .map(({ text }) => ({
        severity: 'warning',
        message: phrase`${option('blackbox')}: ${quoted(top)} uses no cell ${quoted(text)}`,
        hint: didYouMean(text, types),
      }));
  }

  #declared({ gates: { logic } }: BuildContext, { type, parameters }: Use): Assembly | undefined {
    const definition = this.definitions.get(type);
    if (!definition) return undefined;
    const wiring = new Wiring(type, definition.at, logic);
    const faults = new InputFaults();
    const notes = new Notes();
    const context = { wiring, gates: new Gates(wiring, notes), faults, notes, parameters, instantiate: () => {} };
    faults.attempt(() => (definition.declarePorts ?? definition.build)(context));
    return faults.count === 0 ? boxOf(wiring, parameters) : undefined;
  }
}
