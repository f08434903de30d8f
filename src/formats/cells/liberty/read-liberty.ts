// The Liberty reader. A library is mostly timing tables, so a group is only skipped over until its contents are needed.
// A cell's behaviour comes from its pins' `function` attributes, its `ff` and `latch` groups, and its `statetable`.

import { quoted } from '../../../base/words.js';
import { InputError, InputFaults } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';
import { type BuildContext, type Definition, definedTwice, type ParsedFile } from '../../linking/definition.js';
import { supplyNamed } from '../../linking/nets/supplies.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { SourceWord } from '../../parsing/tokens.js';
import { CellFunctions } from './cell-functions.js';
import { type LibertyGroup, parseLiberty } from './group.js';
import { drivePin } from './pin-driver.js';
import { type LibertyPin, Pins } from './pins.js';
import { StateNodes } from './state-nodes.js';
import { addStorage } from './storage.js';

const MACRO_MARKS = ['is_macro_cell', 'interface_timing'];

const BOX_PULLS: NoteTopic = {
  severity: 'note',
  one: (pin) => `the pull on ${pin}, an input of a black box, is ignored`,
  many: (pins) => `the pulls on ${pins}, inputs of black boxes, are ignored`,
  assumes: 'pulls yield',
};

const SWITCHES: NoteTopic = {
  severity: 'note',
  one: (cell) => `the power switch in ${cell} is taken to be on`,
  many: (cells) => `the power switches in ${cells} are taken to be on`,
  assumes: 'power switches on',
};

/** The cells of a Liberty file. Each is parsed only if it is used, so a faulty one does no harm until then. */
export function readLiberty(source: Source): ParsedFile {
  const file = parseLiberty(source);
  const libraries = file.groups('library');
  const [stray] = file.groups('cell');
  if (libraries.length === 0 || stray) {
    const message = stray ? 'this cell is in no library' : 'this file has no library';
    const hint = `a Liberty file is one group, library (NAME) { … }${stray ? ": look for a '}' too many" : ''}`;
    throw new InputError({ message, at: stray?.at ?? source.at(0), hint });
  }
  const cells = new Map<string, Cell>();
  for (const library of libraries) {
    for (const group of library.groups('cell')) {
      const earlier = cells.get(group.name.text);
      if (!earlier) cells.set(group.name.text, new Cell(group, library));
      else if (earlier.library === library) earlier.duplicate ??= group.name;
    }
  }
  return { source, definitions: [...cells.values()] };
}

class Cell implements Definition {
  readonly name: string;
  readonly at: SourceWord;
  readonly hasUnorderedPins = true;
  /** Another cell of the same name. */
  duplicate: SourceWord | undefined;
  #pins: Pins | undefined;
  #isMacro: boolean | undefined;

  constructor(
    readonly group: LibertyGroup,
    readonly library: LibertyGroup,
  ) {
    this.at = group.name;
    this.name = this.at.text;
  }

  /** A cell whose pins cannot be read is no black box, so that its fault is reported when it is built. */
  get isBlackBox(): boolean {
    this.#isMacro ??= new InputFaults().attempt(() => isMacro(this.group, this.#readPins())) ?? false;
    return this.#isMacro;
  }

  get isCell(): boolean {
    return !this.isBlackBox;
  }

  uses(): string[] {
    return [];
  }

  readonly declarePorts = (context: BuildContext): void => declarePorts(this.#readPins(), context);

  build(context: BuildContext): void {
    if (this.duplicate) throw new InputError(definedTwice(this.name, this.at, this.duplicate));
    this.declarePorts(context);
    const pins = this.#readPins();
    if (!this.isBlackBox) addBehaviour(this.group, pins, context);
    else
      for (const pin of pins.bits.values())
        if (pin.direction === 'in' && pin.isPulled) context.notes.gather(BOX_PULLS, `${this.name}.${pin.name}`, pin.at);
    if (this.group.groups('pg_pin').some((supply) => supply.attribute('switch_function')))
      context.notes.gather(SWITCHES, this.name, this.at);
  }

  #readPins(): Pins {
    this.#pins ??= new Pins(this.group, this.library);
    return this.#pins;
  }
}

/** A macro is known only by its pins: the library does not say what some output does, or what the inputs are for. */
function isMacro(cell: LibertyGroup, { bits }: Pins): boolean {
  const pins = [...bits.values()].filter(({ direction }) => direction !== 'internal');
  const outputs = pins.filter(({ direction }) => direction !== 'in');
  const inputs = pins.filter(({ direction, name }) => direction === 'in' && !supplyNamed(name));
  // Beside an input, a pull may well be only a part of what the pin does, as in a pad whose function is left out.
  const isOnlyPulled = (pin: LibertyPin): boolean =>
    pin.isPulled && (inputs.length === 0 || pin.driverTypes.types.some((type) => pin.attribute(`${type}_function`)));
  if (outputs.length > 0) return outputs.some((pin) => !pin.hasFunction && !isOnlyPulled(pin));
  const isMarked = MACRO_MARKS.some((mark) => cell.attribute(mark)?.text.toLowerCase() === 'true');
  return inputs.length > (isMarked ? 0 : 1);
}

function declarePorts({ bits, buses, supplies }: Pins, { wiring, readsSupplies }: BuildContext): void {
  const busOf = new Map([...buses].flatMap(([bus, pins]) => pins.map((pin) => [pin, bus] as const)));
  for (const pin of bits.values()) {
    const { direction, at } = pin;
    const name = busOf.get(pin) ?? pin.name;
    const members = buses.get(name) ?? [pin];
    if (direction !== members[0].direction) {
      const message = `the bits of ${quoted(name)} differ in direction`;
      throw new InputError({ message, at, hint: 'give the direction once, for the whole bus' });
    }
    if (direction === 'internal' || pin !== members[0]) continue;
    if (members.length > 1 && members[0].index < members[1].index) wiring.builder.ascendingBuses.add(name);
    const signals = members.map((bit) => ({ name: bit.name, signal: wiring.net(bit.name) }));
    wiring.port(name, direction, at, signals);
  }
  for (const [name, { level, at }] of supplies) {
    if (readsSupplies && level) {
      wiring.port(name, 'in', at);
      wiring.supplies.add(wiring.net(name), level, at);
    } else wiring.idleSupplies.set(name, level);
  }
}

/** Gives a cell, whose ports are declared, its registers and its functions. */
function addBehaviour(cell: LibertyGroup, pins: Pins, context: BuildContext): void {
  const functions: CellFunctions = new CellFunctions(pins, context, (name, member) => nodes.named(name, member));
  const nodes = new StateNodes(cell, functions);
  addStorage(cell, functions);
  for (const pin of pins.bits.values()) {
    if (pin.direction !== 'in')
      drivePin(pin, functions.of(pin, 'function') ?? functions.of(pin, 'state_function') ?? nodes.of(pin), functions);
    else if (pin.isPulled) drivePin(pin, undefined, functions);
  }
}
