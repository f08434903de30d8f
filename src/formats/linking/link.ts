// Linking: builds one hierarchy of modules from the definitions in a netlist and its libraries, in any format but .net.
//
// A reader returns a `Definition` for each module, whose body is built only on demand. The linker builds the top, and
// each instance in it builds its own definition in turn, depth first. To build a module, the reader adds nets and parts
// to a `Wiring`, in any order, and `Assembler` then settles who drives each net. A library's cell is also condensed. An
// instance's type is, in this order: a black box that the user chose, a definition with a body, one of Yosys's cells, a
// definition that has only ports, or undefined.
//
// - A definition is built once for each set of parameters (once more inside vendors' cells), and never if it is unused.
// - Faults are collected, so that one run reports many. No design is returned if there was any.
// - Two facts show only while linking, and each starts it again: a supply may be off, so cells must read their supply
//   pins; or tri-state cells or pulls share a net and no logic was asked for, so the logic must resolve drivers.

import { figure, quoted } from '../../base/words.js';
import type { Logic } from '../../logic/logic.js';
import type { Design } from '../../netlist/design.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { type Module, suppliesOf } from '../../netlist/module.js';
import { assuming, describeAssumptions } from '../../source/assumption.js';
import { InputError, InputFaults, type Note, oneLine } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';
import { YosysCell } from '../cells/yosys/cell.js';
import { yosysType } from '../cells/yosys/types.js';
import { logicFor, type ReadOptions } from '../read-options.js';
import { Assembler, type SharedNet } from './assemble.js';
import { boxOf, ChosenBoxes } from './boxes/black-box.js';
import { UndefinedCells } from './boxes/undefined-cells.js';
import { Catalogue, defaultTop, namedTop } from './catalogue.js';
import { type Assembly, connect } from './connect.js';
import {
  type BuildContext,
  type Definition,
  type Parameter,
  type ParsedFile,
  USE_YOSYS,
  type Use,
  variantKey,
} from './definition.js';
import { Gates } from './gates.js';
import { isPhysical, libraryCell, looksLikeCell, markSupplies } from './library-cell.js';
import { Wiring } from './nets/wiring.js';
import { Notes, type NoteTopic } from './notes.js';

const BLACK_BOXES: NoteTopic = {
  severity: 'note',
  one: (cell) => `${cell} is a black box, so its pins are unconstrained`,
  many: (cells) => `${cells} are black boxes, so their pins are unconstrained`,
};

const FREE_VALUES: NoteTopic = {
  severity: 'note',
  one: (cell) => `${cell} can give a value that this logic lacks, or leaves a net undriven, so that value is free`,
  many: (cells) => `${cells} can give a value that this logic lacks, or leave a net undriven, so that value is free`,
  hint: phrase`${option('logic', 'verilog')} has x and z`,
};

const CLOCKED_CONTROLS: NoteTopic = {
  severity: 'note',
  one: (cell) => `${cell} makes a set or a reset from its clock, so the edge that ends it is taken to store`,
  many: (cells) => `${cells} make a set or a reset from their clocks, so the edge that ends it is taken to store`,
  assumes: 'edges end controls',
};

const BY_POSITION: NoteTopic = {
  severity: 'warning',
  one: (cell) => `${cell} is connected by position, but its library gives its pins no order`,
  many: (cells) => `${cells} are connected by position, but their library gives their pins no order`,
  hint: phrase`they are taken as listed; connect them by name, or give the vendor's Verilog models with ${option('lib')}`,
  assumes: 'pins in listed order',
};

/** Builds the top of an imported file, and whatever it uses from that file or from the libraries. */
export function link(main: ParsedFile, libraries: readonly ParsedFile[], options: ReadOptions): Design {
  const logic = logicFor({ ...options, logic: options.logic ?? (options.needsZ ? 'verilog' : undefined) });
  const resolving = (at: Place | undefined): Design => {
    const design = link(main, libraries, { ...options, needsZ: true });
    const message = 'tri-state cells share a net, so the logic is verilog, in which drivers resolve';
    return { ...design, notes: [{ severity: 'note', message, at }, ...design.notes] };
  };
  try {
    const linker = new Linker(new Catalogue(main, libraries), logic, options);
    const design = linker.design(main);
    if (linker.busAt && options.logic === undefined) return resolving(linker.busAt);
    return linker.switchesSupply && !options.readsSupplies
      ? link(main, libraries, { ...options, readsSupplies: true })
      : design;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const bus = error.diagnostics.find((fault) => (fault as SharedNet).isBus);
    if (bus && options.logic === undefined) return resolving(bus.at);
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
  /** See `Assembly`. */
  busAt: Place | undefined;
  readonly #faults = new InputFaults();
  readonly #notes = new Notes();
  readonly #undefined = new UndefinedCells();
  readonly #boxes: ChosenBoxes;
  /** By type and parameters. Undefined for a type whose fault has been reported. */
  readonly #built = new Map<string, Assembly | undefined>();
  /** Likewise for the modules inside vendors' cells, which are condensed only as part of the whole cell. */
  readonly #builtForCells = new Map<string, Assembly | undefined>();
  /** The definitions being built, outermost first. */
  readonly #building: Definition[] = [];
  /** The notes of the vendor's cell being built, if any. Most concern parts that condensing removes. */
  #cellNotes: Notes | undefined;
  #usesLibrary = false;

  constructor(
    readonly catalogue: Catalogue,
    readonly logic: Logic,
    readonly options: ReadOptions,
  ) {
    this.#boxes = new ChosenBoxes(options.blackBoxes ?? [], catalogue.definitions);
  }

  design(main: ParsedFile): Design {
    const { definitions } = this.catalogue;
    const notes = this.#notes;
    const chosen = this.options.top === undefined ? defaultTop(main, notes) : namedTop(this.options.top, definitions);
    const assembly = this.#build(chosen, []);
    const others = [...definitions.keys()].filter((name) => name !== chosen.name);
    const undefinedCells = this.#undefined.fault(others, this.#usesLibrary ? [] : this.catalogue.libraryNames);
    if (undefinedCells) this.#faults.add(undefinedCells);
    this.#faults.throwIfAny();
    const top: Module = (assembly as Assembly).module;
    for (const note of [
      ...this.#boxes.unused(chosen.name),
      this.#undefined.note(this.switchesSupply),
      supplyNote(top, this.options),
    ])
      if (note) notes.add(note);
    const readsSupplies = !!this.options.readsSupplies;
    return { top, logic: this.logic, relations: [], logics: [], notes: notes.all(), readsSupplies };
  }

  #build(definition: Definition, parameters: readonly Parameter[]): Assembly | undefined {
    const isPartOfCell = this.#cellNotes !== undefined;
    const isFromLibrary = this.catalogue.isFromLibrary(definition);
    const isVendorCell = isFromLibrary && !!definition.isCell && !isPartOfCell;
    if (isVendorCell) this.#cellNotes = new Notes();
    const notes = this.#cellNotes ?? this.#notes;
    this.#building.push(definition);
    const assembly = this.#faults.attempt(() => this.#assemble(definition, parameters, notes));
    this.#building.pop();
    if (isVendorCell) this.#cellNotes = undefined;
    if (!assembly || isPartOfCell) return assembly;

    this.switchesSupply ||= !!assembly.switchesSupply && !isVendorCell;
    this.busAt ??= assembly.busAt;
    const isCell = definition.isCell || (isFromLibrary && this.#building.length > 0 && looksLikeCell(assembly));
    // Only a vendor's cell may lose its inner names: scripts give and read those of any other module.
    const isPowered = isVendorCell && !this.options.readsSupplies;
    const condensing = { keepsNames: !isVendorCell, isPowered, isCanonical: !!definition.isCell };
    const cell = isCell && !assembly.module.blackBox ? libraryCell(assembly, this.logic, condensing) : undefined;
    if (isVendorCell) this.#notes.adopt(notes, cell?.isCondensed ? 'assumptions' : 'all');
    if (isVendorCell && cell?.hasFreeValue) this.#notes.gather(FREE_VALUES, definition.name, definition.at);
    if (cell?.hasClockedControl) this.#notes.gather(CLOCKED_CONTROLS, definition.name, definition.at);
    return cell ?? assembly;
  }

  #assemble(definition: Definition, parameters: readonly Parameter[], notes: Notes): Assembly {
    const wiring = new Wiring(definition.name, definition.at, this.logic);
    const context: BuildContext = {
      wiring,
      gates: new Gates(wiring, notes),
      faults: this.#faults,
      notes,
      parameters,
      readsSupplies: this.options.readsSupplies,
      instantiate: (use) => this.#instantiate(context, use),
    };
    definition.build(context);
    const isFromLibrary = this.catalogue.isFromLibrary(definition);
    if (definition.isBlackBox && !((isFromLibrary || definition.isCell) && isPhysical(definition, wiring))) {
      notes.gather(BLACK_BOXES, definition.name, definition.at);
      return boxOf(context);
    }
    if (isFromLibrary) markSupplies(wiring);
    return new Assembler(context, this.#building.length === 1).assemble();
  }

  #instantiate(context: BuildContext, use: Use): void {
    const { type, at, connections } = use;
    const definition = this.catalogue.definitions.get(type);
    this.#usesLibrary ||= !!definition && this.catalogue.isFromLibrary(definition);
    const builtIn = definition && !definition.isBlackBox ? undefined : yosysType(type);
    if (definition?.hasUnorderedPins && typeof connections[0]?.pin === 'number')
      context.notes.gather(BY_POSITION, type, at);
    if (this.#boxes.has(type)) {
      context.notes.gather(BLACK_BOXES, type, at);
      this.#boxes.add(context, use);
    } else if (builtIn) builtIn.add(new YosysCell(context, use, builtIn));
    else if (!definition) this.#undefined.add(context.wiring, use);
    else if (definition.inline) definition.inline(context, use);
    else {
      const assembly = this.#assemblyFor(use, definition);
      if (assembly) connect(context, assembly, use);
    }
  }

  #assemblyFor(use: Use, definition: Definition): Assembly | undefined {
    const built = this.#cellNotes ? this.#builtForCells : this.#built;
    const key = variantKey(use);
    if (built.has(key)) return built.get(key);
    this.#checkNesting(definition, use);
    const assembly = this.#build(definition, use.parameters);
    built.set(key, assembly);
    return assembly;
  }

  #checkNesting(definition: Definition, { at }: Use): void {
    const stack = this.#building;
    if (stack.includes(definition)) {
      const cycle = [...stack.slice(stack.indexOf(definition)), definition].map(({ name }) => name).join(' → ');
      const message = `${quoted(definition.name)} contains itself: ${cycle}`;
      throw new InputError({ message, at, hint: 'a module can use only others, that do not use it in turn' });
    }
    if (stack.length >= MAX_NESTING) {
      const message = `instances are nested deeper than the limit of ${figure(MAX_NESTING)}`;
      const hint = phrase`flatten the design, or analyse a part of it, named with ${option('top')}`;
      throw new InputError({ message, at, hint });
    }
  }
}

/** The note on the top's supply ports, if it has any. */
function supplyNote(top: Module, { readsSupplies }: ReadOptions): Note | undefined {
  const names = suppliesOf(top).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const [message] = describeAssumptions([assuming('supplies on unless given', names)]);
  return {
    severity: 'note',
    message,
    assumption: assuming(readsSupplies ? 'supplies on unless given' : 'supplies on', names),
  };
}
