import { remember } from '../../base/remember.js';
import { figure, quoted } from '../../base/words.js';
import type { Logic } from '../../logic/logic.js';
import type { Design } from '../../netlist/design.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { Faults, InputError, oneLine } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import { YosysCell } from '../cells/yosys/cell.js';
import { yosysType } from '../cells/yosys/types.js';
import { logicFor } from '../choose-logic.js';
import { formatByEnding } from '../detect.js';
import type { ReadOptions } from '../reader.js';
import { type Assembly, assemble } from './assemble.js';
import { assembleBox, portsShownBy } from './black-box.js';
import { connect } from './connect.js';
import type { Connection, Contents, Definition, Parameter, Site, Use } from './definition.js';
import { Gates } from './gates.js';
import { shellWord, withCommandOn } from './hints.js';
import { Notes, type Topic } from './notes.js';
import { defaultTop, namedTop } from './top.js';
import { Wiring } from './wiring.js';

const BLACK_BOXES: Topic = {
  severity: 'note',
  one: (cell) => `${cell} is a black box, so its pins are unconstrained`,
  many: (cells) => `${cells} are black boxes, so their pins are unconstrained`,
};

/** Builds the top of an imported file, and whatever it uses from that file or from the libraries. */
export function link(main: Contents, libraries: readonly Contents[], options: ReadOptions): Design {
  try {
    return new Linker([main, ...libraries], logicFor(options), options.blackBoxes).design(main, options.top);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The fault may lie in a library or an included file, but it is the whole design that needs synthesis.
    const files = [main, ...libraries].map(({ source }) => source.name);
    const isVerilog = files.every((name) => formatByEnding(name) === 'verilog');
    const faults = error.diagnostics.map((fault) => (isVerilog ? withCommandOn(files, fault) : fault));
    // A module is built once for each set of parameters, and repeats its faults each time.
    throw new InputError(...new Map(faults.map((fault) => [oneLine(fault), fault])).values());
  }
}

class Linker {
  readonly #faults = new Faults();
  readonly #notes = new Notes();
  readonly #definitions = new Map<string, Definition>();
  /** By type and parameters. Nothing stands for a type whose fault has been reported. */
  readonly #built = new Map<string, Assembly | undefined>();
  /** The cells that the user makes black boxes. Null stands for one whose ports no file declares. */
  readonly #boxes = new Map<string, Assembly | null>();
  /** The definitions being built, outermost first. */
  readonly #open: Definition[] = [];
  readonly #blackBoxes: ReadonlySet<string>;
  readonly #usedTypes = new Set<string>();

  constructor(
    files: readonly Contents[],
    readonly logic: Logic,
    blackBoxes: readonly string[] = [],
  ) {
    this.#blackBoxes = new Set(blackBoxes);
    for (const { definitions } of files) this.#define(definitions);
    this.#faults.throwIfAny();
  }

  design(main: Contents, topName: string | undefined): Design {
    const top = topName === undefined ? defaultTop(main, this.#notes) : namedTop(topName, this.#definitions);
    const assembly = this.#build(top, []);
    this.#faults.throwIfAny();
    for (const name of this.#blackBoxes) {
      if (this.#usedTypes.has(name)) continue;
      const message = `--blackbox: ${quoted(top.name)} uses no cell ${quoted(name)}`;
      this.#notes.add({ severity: 'warning', message, hint: didYouMean(name, this.#usedTypes) });
    }
    return {
      top: (assembly as Assembly).module,
      logic: this.logic,
      relations: [],
      logics: [],
      notes: this.#notes.all(),
    };
  }

  /** An earlier file's definition hides a later one's, unless it is only a black box. */
  #define(definitions: readonly Definition[]): void {
    const own = new Map<string, Definition>();
    for (const definition of definitions) {
      const { name, at } = definition;
      const twin = own.get(name);
      if (twin) {
        const also = { at: twin.at, label: 'it is first defined here' };
        this.#faults.add({ message: `${quoted(name)} is defined twice`, at, also, hint: 'rename or remove one' });
      }
      own.set(name, definition);
      const earlier = this.#definitions.get(name);
      if (!earlier || earlier.isBlackBox) this.#definitions.set(name, definition);
    }
  }

  #build(definition: Definition, parameters: readonly Parameter[]): Assembly | undefined {
    const faults = this.#faults;
    const wiring = new Wiring(definition.name, definition.at, this.logic);
    const gates = new Gates(wiring, this.#notes);
    const instantiate = (use: Use): void => this.#instantiate(site, use);
    const site: Site = { wiring, gates, faults, notes: this.#notes, parameters, instantiate };
    this.#open.push(definition);
    const assembly = faults.attempt(() => {
      definition.build(site);
      if (!definition.isBlackBox) return assemble(site, this.#open.length === 1);
      this.#notes.gather(BLACK_BOXES, definition.name, definition.at);
      return this.#boxOf(wiring, parameters);
    });
    this.#open.pop();
    return assembly;
  }

  #instantiate(site: Site, use: Use): void {
    const { type } = use;
    this.#usedTypes.add(type);
    if (this.#blackBoxes.has(type)) {
      this.#notes.gather(BLACK_BOXES, type, use.at);
      this.#addBlackBox(site, use);
      return;
    }
    const definition = this.#definitions.get(type);
    const builtIn = definition && !definition.isBlackBox ? undefined : yosysType(type);
    if (builtIn) {
      builtIn.add(new YosysCell(site, use, builtIn));
      return;
    }
    if (definition?.inline) {
      definition.inline(site, use);
      return;
    }
    const assembly = this.#assemblyFor(use, definition);
    if (assembly) connect(site, assembly, use);
  }

  /** A cell that the user makes a black box keeps its ports, if a file declares them and the instance fits them. */
  #addBlackBox(site: Site, use: Use): void {
    const { type, at, parameters } = use;
    const declared = remember(this.#boxes, keyOf(type, parameters), () => this.#declaredBox(use) ?? null);
    const isPin = ({ pin }: Connection): boolean =>
      !!declared?.formals.some(
        ({ name, bits }, position) => pin === name || pin === position || bits.some((bit) => bit.name === pin),
      );
    if (declared && use.connections.every(isPin)) connect(site, declared, use);
    else {
      const shown = portsShownBy(use);
      const key = keyOf(type, parameters) + JSON.stringify(shown.ports);
      const box = remember(this.#boxes, key, () =>
        assembleBox({ name: type, at, ports: shown.ports, parameters }, this.logic),
      );
      connect(site, box as Assembly, shown.use);
    }
  }

  #declaredBox({ type, parameters }: Use): Assembly | undefined {
    const definition = this.#definitions.get(type);
    if (!definition) return undefined;
    const wiring = new Wiring(type, definition.at, this.logic);
    const [faults, notes] = [new Faults(), new Notes()];
    const site = { wiring, gates: new Gates(wiring, notes), faults, notes, parameters, instantiate: () => {} };
    faults.attempt(() => (definition.declarePorts ?? definition.build)(site));
    return faults.count === 0 ? this.#boxOf(wiring, parameters) : undefined;
  }

  #boxOf({ builder: { name, at, ascendingBuses }, terminals }: Wiring, parameters: readonly Parameter[]): Assembly {
    return assembleBox({ name, at, ports: terminals, parameters, ascendingBuses }, this.logic);
  }

  #assemblyFor(use: Use, definition: Definition | undefined): Assembly | undefined {
    const parameters = definition ? use.parameters : [];
    const key = keyOf(use.type, parameters);
    if (this.#built.has(key)) return this.#built.get(key);
    if (!definition) {
      this.#built.set(key, undefined);
      throw this.#undefinedCell(use);
    }
    this.#checkNesting(definition, use);
    const assembly = this.#build(definition, parameters);
    this.#built.set(key, assembly);
    return assembly;
  }

  #checkNesting(definition: Definition, { at }: Use): void {
    const open = this.#open;
    if (open.includes(definition)) {
      const cycle = [...open.slice(open.indexOf(definition)), definition].map(({ name }) => name).join(' → ');
      const message = `${quoted(definition.name)} contains itself: ${cycle}`;
      throw new InputError({ message, at, hint: 'a module can use only others, that do not use it in turn' });
    }
    if (open.length >= MAX_NESTING) {
      const message = `instances are nested deeper than the limit of ${figure(MAX_NESTING)}`;
      throw new InputError({ message, at, hint: 'flatten the design, or analyse a part of it, named with --top' });
    }
  }

  #undefinedCell({ type, at, suggestion }: Use): InputError {
    const remedy = `define it in a file given with --lib FILE, or leave its pins free with --blackbox ${shellWord(type)}`;
    const near =
      suggestion ??
      didYouMean(
        type,
        [...this.#definitions.keys()].filter((name) => !this.#open.some((open) => open.name === name)),
      );
    return new InputError({
      message: `undefined cell ${quoted(type)}`,
      at,
      hint: near ? `${near} If not, ${remedy}` : remedy,
    });
  }
}

function keyOf(type: string, parameters: readonly Parameter[]): string {
  return JSON.stringify([type, parameters.map(({ key, value, text }) => [key, value ?? text])]);
}
