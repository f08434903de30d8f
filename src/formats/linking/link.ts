import { figure, quoted } from '../../base/words.js';
import type { Logic } from '../../logic/logic.js';
import type { Design } from '../../netlist/design.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import type { Module } from '../../netlist/module.js';
import { InputError, InputFaults, oneLine } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { YosysCell } from '../cells/yosys/cell.js';
import { yosysType } from '../cells/yosys/types.js';
import { logicFor } from '../choose-logic.js';
import type { ReadOptions } from '../reader.js';
import { assemble, type SharedNet } from './assemble.js';
import type { Assembly } from './assembly.js';
import { boxOf } from './boxes/black-box.js';
import { ChosenBoxes } from './boxes/chosen-boxes.js';
import { UndefinedCells } from './boxes/undefined-cells.js';
import { Catalogue } from './catalogue.js';
import { connect } from './connect.js';
import { type Contents, type Definition, type Parameter, type Site, type Use, variantKey } from './definition.js';
import { Gates } from './gates/gates.js';
import { USE_YOSYS } from './hints.js';
import { drivesNothing, libraryCell, looksLikeCell, markSupplies } from './library-cell.js';
import { Wiring } from './nets/wiring.js';
import { Notes } from './notes.js';
import { defaultTop, namedTop } from './top.js';
import { BLACK_BOXES, BY_POSITION, FREE_VALUES, supplyNote } from './topics.js';

/** Builds the top of an imported file, and whatever it uses from that file or from the libraries. */
export function link(main: Contents, libraries: readonly Contents[], options: ReadOptions): Design {
  const logic = logicFor({ ...options, logic: options.logic ?? (options.needsZ ? 'verilog' : undefined) });
  try {
    const linker = new Linker(new Catalogue(main, libraries), logic, options);
    const design = linker.design(main);
    return linker.switchesSupply && !options.readsSupplies
      ? link(main, libraries, { ...options, readsSupplies: true })
      : design;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const bus = error.diagnostics.find((fault) => (fault as SharedNet).isBus);
    if (bus && options.logic === undefined) {
      const design = link(main, libraries, { ...options, needsZ: true });
      const message = 'tri-state cells share a net, so the logic is verilog, in which drivers resolve';
      return { ...design, notes: [{ severity: 'note', message, at: bus.at }, ...design.notes] };
    }
    const instead = phrase`Yosys does not turn this into gates: leave the pins of its module free with ${option('blackbox')}`;
    const faults = error.diagnostics.map((fault) =>
      options.yosys && fault.hint === USE_YOSYS ? { ...fault, hint: instead } : fault,
    );
    // A module is built once for each set of parameters, and repeats its faults each time.
    throw new InputError(...new Map(faults.map((fault) => [oneLine(fault, 'command'), fault])).values());
  }
}

class Linker {
  /** Something drives a supply, so the cells cannot be taken to be powered. */
  switchesSupply = false;
  readonly #faults = new InputFaults();
  readonly #notes = new Notes();
  readonly #undefined = new UndefinedCells();
  readonly #boxes: ChosenBoxes;
  /** By type and parameters. Nothing stands for a type whose fault has been reported. */
  readonly #built = new Map<string, Assembly | undefined>();
  /** The same for the parts of vendors' cells, which are condensed only with the whole. */
  readonly #builtForCells = new Map<string, Assembly | undefined>();
  /** The definitions being built, outermost first. */
  readonly #open: Definition[] = [];
  /** Those of the library's cell that is being built, if one is. Most are of parts that condensing does away with. */
  #cellNotes: Notes | undefined;
  #usesLibrary = false;

  constructor(
    readonly catalogue: Catalogue,
    readonly logic: Logic,
    readonly options: ReadOptions,
  ) {
    this.#boxes = new ChosenBoxes(options.blackBoxes ?? [], catalogue.definitions);
  }

  design(main: Contents): Design {
    const { definitions } = this.catalogue;
    const [faults, notes] = [this.#faults, this.#notes];
    const chosen = this.options.top === undefined ? defaultTop(main, notes) : namedTop(this.options.top, definitions);
    const assembly = this.#build(chosen, []);
    const others = [...definitions.keys()].filter((name) => name !== chosen.name);
    const undefinedCells = this.#undefined.fault(others, this.#usesLibrary ? [] : this.catalogue.libraryNames);
    if (undefinedCells) faults.add(undefinedCells);
    faults.throwIfAny();
    const top: Module = (assembly as Assembly).module;
    for (const note of [...this.#boxes.unused(chosen.name), this.#undefined.note(), supplyNote(top, this.options)])
      if (note) notes.add(note);
    return { top, logic: this.logic, relations: [], logics: [], notes: notes.all() };
  }

  #build(definition: Definition, parameters: readonly Parameter[]): Assembly | undefined {
    const isPartOfCell = this.#cellNotes !== undefined;
    const isFromLibrary = this.catalogue.isFromLibrary(definition);
    const isVendorCell = isFromLibrary && !!definition.isCell && !isPartOfCell;
    if (isVendorCell) this.#cellNotes = new Notes();
    const notes = this.#cellNotes ?? this.#notes;
    this.#open.push(definition);
    const assembly = this.#faults.attempt(() => this.#assemble(definition, parameters, notes));
    this.#open.pop();
    if (isVendorCell) this.#cellNotes = undefined;
    if (!assembly || isPartOfCell) return assembly;

    this.switchesSupply ||= !!assembly.switchesSupply && !isVendorCell;
    const isCell = definition.isCell || (isFromLibrary && this.#open.length > 0 && looksLikeCell(assembly));
    // Only a vendor's cell may lose its inner names: scripts give and read those of any other module.
    const isPowered = isVendorCell && !this.options.readsSupplies;
    const style = { keepsNames: !isVendorCell, isPowered, isCanonical: !!definition.isCell };
    const cell = isCell && !assembly.module.blackBox ? libraryCell(assembly, this.logic, style) : undefined;
    if (isVendorCell) this.#notes.adopt(notes, cell?.isCondensed ? 'assumptions' : 'all');
    if (isVendorCell && cell?.hasFreeValue) this.#notes.gather(FREE_VALUES, definition.name, definition.at);
    return cell ?? assembly;
  }

  #assemble(definition: Definition, parameters: readonly Parameter[], notes: Notes): Assembly {
    const wiring = new Wiring(definition.name, definition.at, this.logic);
    const site: Site = {
      wiring,
      gates: new Gates(wiring, notes),
      faults: this.#faults,
      notes,
      parameters,
      readsSupplies: this.options.readsSupplies,
      instantiate: (use) => this.#instantiate(site, use),
    };
    definition.build(site);
    const isFromLibrary = this.catalogue.isFromLibrary(definition);
    if (definition.isBlackBox && !((isFromLibrary || definition.isCell) && drivesNothing(wiring))) {
      notes.gather(BLACK_BOXES, definition.name, definition.at);
      return boxOf(wiring, parameters);
    }
    if (isFromLibrary) markSupplies(wiring);
    return assemble(site, this.#open.length === 1);
  }

  #instantiate(site: Site, use: Use): void {
    const { type, at, connections } = use;
    const definition = this.catalogue.definitions.get(type);
    this.#usesLibrary ||= !!definition && this.catalogue.isFromLibrary(definition);
    const builtIn = definition && !definition.isBlackBox ? undefined : yosysType(type);
    if (definition?.hasUnorderedPins && typeof connections[0]?.pin === 'number')
      site.notes.gather(BY_POSITION, type, at);
    if (this.#boxes.has(type)) {
      site.notes.gather(BLACK_BOXES, type, at);
      this.#boxes.add(site, use);
    } else if (builtIn) builtIn.add(new YosysCell(site, use, builtIn));
    else if (!definition) this.#undefined.add(site.wiring, use);
    else if (definition.inline) definition.inline(site, use);
    else {
      const assembly = this.#assemblyFor(use, definition);
      if (assembly) connect(site, assembly, use);
    }
  }

  #assemblyFor(use: Use, definition: Definition): Assembly | undefined {
    const [built, key] = [this.#cellNotes ? this.#builtForCells : this.#built, variantKey(use)];
    if (built.has(key)) return built.get(key);
    this.#checkNesting(definition, use);
    const assembly = this.#build(definition, use.parameters);
    built.set(key, assembly);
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
      throw new InputError({
        message,
        at,
        hint: phrase`flatten the design, or analyse a part of it, named with ${option('top')}`,
      });
    }
  }
}
