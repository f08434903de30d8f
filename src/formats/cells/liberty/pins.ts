import { remember } from '../../../base/caches.js';
import { figure, quoted } from '../../../base/words.js';
import { parseBit } from '../../../netlist/buses.js';
import { MAX_BUS_WIDTH } from '../../../netlist/limits.js';
import { InputError } from '../../../source/diagnostic.js';
import { supplyNamed } from '../../linking/nets/supplies.js';
import { type Direction, PORT_DIRECTIONS, type SupplyLevel } from '../../linking/nets/wiring.js';
import type { SourceWord } from '../../parsing/tokens.js';
import type { LibertyGroup } from './group.js';

/** One bit's position in a bus, a bundle or a bank. */
export interface Member {
  readonly index: number;
  readonly width: number;
}

export const DRIVER_TYPES = [
  'pull_up',
  'pull_down',
  'bus_hold',
  'open_drain',
  'open_source',
  'resistive',
  'resistive_0',
  'resistive_1',
] as const;
export type DriverType = (typeof DRIVER_TYPES)[number];

export interface SupplyPin {
  readonly name: string;
  readonly level: SupplyLevel | undefined;
  /** Wells and internal supplies have none. */
  readonly role: 'primary' | 'backup' | undefined;
  readonly at: SourceWord;
}

/** One bit of a cell's pins. Several groups may describe it, and the last that has an attribute gives its value. */
export class LibertyPin {
  readonly groups: { readonly group: LibertyGroup; readonly member: Member }[] = [];

  constructor(
    readonly name: string,
    readonly at: SourceWord,
  ) {}

  attribute(name: string): { value: SourceWord; member: Member } | undefined {
    const found = this.groups.findLast(({ group }) => group.attribute(name)?.text);
    return found && { value: found.group.attribute(name) as SourceWord, member: found.member };
  }

  get direction(): Direction | 'internal' {
    const word = this.attribute('direction')?.value;
    const keyword = word?.text.toLowerCase() ?? '';
    const direction = keyword === 'internal' ? keyword : PORT_DIRECTIONS.get(keyword);
    if (direction) return direction;
    const message = word ? `${quoted(word.text)} is not a direction` : `pin ${quoted(this.name)} has no direction`;
    throw new InputError({ message, at: word ?? this.at, hint: 'it is input, output, inout or internal' });
  }

  /** The index in its name, or 0. */
  get index(): number {
    return parseBit(this.name)?.index ?? 0;
  }

  get hasFunction(): boolean {
    return ['function', 'state_function', 'internal_node'].some((name) => this.attribute(name));
  }

  /** The types that `driver_type` lists or that have a function of their own. `unknown` is any other word there. */
  get driverTypes(): { types: DriverType[]; unknown?: SourceWord } {
    const list = this.attribute('driver_type')?.value;
    const words: string[] = list?.text.toLowerCase().match(/[^\s,\\]+/g) ?? [];
    const types = DRIVER_TYPES.filter((type) => words.includes(type) || this.attribute(`${type}_function`));
    const text = words.find((word) => !types.includes(word as DriverType));
    return { types, unknown: list && text ? { ...list, text } : undefined };
  }

  /** It has a pull or a keeper. */
  get isPulled(): boolean {
    return this.driverTypes.types.some((type) => /^pull|hold$/.test(type));
  }
}

/** What a cell declares of its pins. */
export class Pins {
  readonly bits = new Map<string, LibertyPin>();
  /** In the order of their bits, which for a bus is the highest first. */
  readonly buses = new Map<string, LibertyPin[]>();
  readonly bundles = new Map<string, LibertyPin[]>();
  readonly supplies = new Map<string, SupplyPin>();
  #described = 0;

  constructor(cell: LibertyGroup, library: LibertyGroup) {
    for (const group of cell.groups('pin', 'bus', 'bundle', 'pg_pin')) {
      if (group.type === 'pg_pin') this.#supply(group);
      else if (group.type === 'pin') this.#describe(group);
      else this.#vector(group, group.type === 'bus' ? bitsOfBus(group, [cell, library]) : membersOf(group));
    }
    const inVectors = new Set([...this.buses.values(), ...this.bundles.values()].flat());
    for (const pin of this.bits.values()) {
      const level = supplyNamed(pin.name);
      if (level && pin.direction === 'inout' && !pin.hasFunction && !this.supplies.has(pin.name))
        this.supplies.set(pin.name, { name: pin.name, level, role: 'primary', at: pin.at });
      if (this.supplies.has(pin.name)) this.bits.delete(pin.name);
      const bus = inVectors.has(pin) ? undefined : parseBit(pin.name)?.bus;
      if (bus) remember(this.buses, bus, () => []).push(pin);
    }
    // Bits that are declared one by one say nothing of their order.

    for (const bits of this.buses.values()) if (!inVectors.has(bits[0])) bits.sort((a, b) => b.index - a.index);
  }

  /** The bits that a name stands for: a pin, a bus, a bundle, or a range such as `D[3:0]`. */
  find(name: SourceWord): LibertyPin[] | undefined {
    const whole = this.buses.get(name.text) ?? this.bundles.get(name.text);
    const bits = whole ?? expand(name).map((bit) => this.bits.get(bit));
    return bits.includes(undefined) ? undefined : (bits as LibertyPin[]);
  }

  #supply(group: LibertyGroup): void {
    const type = group.attribute('pg_type')?.text.toLowerCase() ?? '';
    // Libraries disagree on which well is which, so a well goes by its name first.
    const well = /nwell/.test(type) ? '1' : /pwell/.test(type) ? '0' : undefined;
    const level = /ground/.test(type) ? '0' : /power/.test(type) ? '1' : undefined;
    const role = /^(?:primary|backup)/.exec(type)?.[0] as SupplyPin['role'];
    for (const at of group.names)
      this.supplies.set(at.text, { name: at.text, level: level ?? supplyNamed(at.text) ?? well, role, at });
  }

  #vector(group: LibertyGroup, names: readonly string[]): void {
    const bits = this.#attach(group, names, group.name);
    (group.type === 'bus' ? this.buses : this.bundles).set(group.name.text, bits);
    for (const pin of group.groups('pin')) this.#describe(pin);
  }

  #describe(group: LibertyGroup): void {
    for (const at of [group.name, ...group.names.slice(1)])
      this.#attach(group, this.find(at)?.map(({ name }) => name) ?? expand(at), at);
  }

  #attach(group: LibertyGroup, names: readonly string[], at: SourceWord): LibertyPin[] {
    this.#described += names.length;
    checkCellBits(this.#described, at);
    return names.map((name, index) => {
      const pin = remember(this.bits, name, () => new LibertyPin(name, at));
      pin.groups.push({ group, member: { index, width: names.length } });
      return pin;
    });
  }
}

/** One line may declare a whole bus or bank, so the size of the file is no bound. */
const MAX_CELL_BITS = 4 * MAX_BUS_WIDTH;

export function checkCellBits(count: number, at: SourceWord): void {
  if (count <= MAX_CELL_BITS) return;
  const message = `this cell describes more than the limit of ${figure(MAX_CELL_BITS)} bits`;
  throw new InputError({ message, at, hint: 'check the widths of its buses and banks' });
}

function membersOf(bundle: LibertyGroup): string[] {
  const members = bundle.list('members').flatMap(({ text }) => text.match(/[^\s,]+/g) ?? []);
  if (members.length > 0) return members;
  throw new InputError({ message: 'this bundle has no members', at: bundle.name, hint: 'add members (D0, D1);' });
}

function bitsOfBus(bus: LibertyGroup, scopes: readonly LibertyGroup[]): string[] {
  const wanted = bus.attribute('bus_type');
  const type = scopes.flatMap((scope) => scope.groups('type')).find(({ names }) => names[0]?.text === wanted?.text);
  if (!wanted || !type) {
    const message = wanted ? `undefined bus type ${quoted(wanted.text)}` : 'this bus has no bus_type';
    const hint = 'a bus names a type group, which gives its bit_from and bit_to';
    throw new InputError({ message, at: wanted ?? bus.name, hint });
  }
  const [from, to, width] = ['bit_from', 'bit_to', 'bit_width'].map((name) => type.attribute(name)?.text);
  if (from !== undefined || to !== undefined)
    return rangeOf(bus.name.text, Number(from ?? 0), Number(to ?? 0), type.at);
  const bits = rangeOf(bus.name.text, 0, Number(width ?? 1) - 1, type.at);
  return type.attribute('downto')?.text.toLowerCase() === 'true' ? bits.reverse() : bits;
}

/** A bit is called `D[3]`, though its library's `bus_naming_style` may write `D<3>`. */
function expand(name: SourceWord): string[] {
  const [, bus, from, to = from] = /^(.+)[[<] *(-?\d+) *(?:: *(-?\d+) *)?[\]>]$/.exec(name.text) ?? [];
  return bus ? rangeOf(bus, Number(from), Number(to), name) : [name.text];
}

function rangeOf(bus: string, from: number, to: number, at: SourceWord): string[] {
  const length = Math.abs(to - from) + 1;
  if (Number.isInteger(from) && Number.isInteger(to) && length <= MAX_BUS_WIDTH)
    return Array.from({ length }, (_, step) => `${bus}[${from + Math.sign(to - from) * step}]`);
  const hint = `its ends are whole numbers, and it has up to ${figure(MAX_BUS_WIDTH)} bits`;
  throw new InputError({ message: `${quoted(bus)} cannot have this range of bits`, at, hint });
}
