import { remember } from '../../../base/caches.js';
import { matchesGlob } from '../../../base/glob.js';
import { quoted } from '../../../base/words.js';
import { meaningOf } from '../../../logic/special-gates.js';
import { ModuleBuilder } from '../../../netlist/module-builder.js';
import { writtenName } from '../../../netlist/origin.js';
import { InputFaults, type Note } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { didYouMean } from '../../../source/near-names.js';
import type { Place } from '../../../source/source.js';
import { type Assembly, connect, type Formal, idleSupply } from '../connect.js';
import {
  type BuildContext,
  type Connection,
  type Definition,
  type Parameter,
  type Use,
  variantKey,
} from '../definition.js';
import { Gates } from '../gates.js';
import { likelySupply, supplyOfPort } from '../nets/supplies.js';
import { type Direction, type SupplyLevel, Wiring } from '../nets/wiring.js';
import { Notes } from '../notes.js';

/** A port of a black box. Where nothing declares it, it has no direction. */
interface BoxPort {
  readonly name: string;
  readonly direction?: Direction;
  /** Highest first. */
  readonly bits: readonly { readonly name: string }[];
  /** Where the file says that it is a supply, whatever its name. */
  readonly supply?: SupplyLevel;
}

interface BoxDeclaration {
  readonly name: string;
  readonly at: Place;
  readonly ports: readonly BoxPort[];
  readonly parameters: readonly Parameter[];
  readonly ascendingBuses?: Iterable<string>;
  readonly idleSupplies?: ReadonlyMap<string, SupplyLevel | undefined>;
}

/** A module that has only ports. Whether an `inout` pin drives its net is settled in the module that uses the box. */
function assembleBox(box: BoxDeclaration, { gates: { logic }, readsSupplies }: BuildContext): Assembly {
  const { name, at, ports, parameters, ascendingBuses = [], idleSupplies } = box;
  const builder = new ModuleBuilder(name, at, logic);
  for (const bus of ascendingBuses) builder.ascendingBuses.add(bus);
  const tentativePins = new Set<number>();
  let count = 0;
  const formals = ports.map(({ name, direction = 'inout', bits, supply }): Formal => {
    const level = supply ?? supplyOfPort(name, direction, bits.length);
    if (level && !readsSupplies) return idleSupply([name, level]);
    if (level) {
      builder.port(name, 'in', builder.signal(name), { supply: meaningOf(logic, level) });
      return { name, direction: 'in', bits: [{ name, ports: [count++], supply: level }] };
    }
    const pins = bits.map((bit) => {
      builder.port(bit.name, direction === 'out' ? 'out' : 'in');
      if (direction !== 'inout') return { name: bit.name, ports: [count++] };
      builder.port(bit.name, 'out', builder.wire());
      tentativePins.add(count + 1);
      return { name: bit.name, ports: [count++, count++] };
    });
    return { name, direction, bits: pins.reverse() };
  });
  formals.push(...[...(idleSupplies ?? [])].map(idleSupply));
  const blackBox = {
    isDirected: ports.every(({ direction }) => direction),
    parameters: new Map(parameters.map((parameter) => [`${parameter.key}`, spelled(parameter)])),
  };
  return { module: { ...builder.finish(), blackBox }, formals, weakPins: new Set(), tentativePins };
}

/** The box whose ports a definition has declared. */
export function boxOf(context: BuildContext): Assembly {
  const { builder, declaredPorts, idleSupplies, supplies } = context.wiring;
  const { name, at, ascendingBuses } = builder;
  const ports = declaredPorts.map((port) => {
    const isInput = port.direction === 'in' && port.bits.length === 1;
    return { ...port, supply: isInput ? supplies.levelOf(port.bits[0].signal) : undefined };
  });
  return assembleBox({ name, at, ports, parameters: context.parameters, ascendingBuses, idleSupplies }, context);
}

/** The ports of an undeclared cell, inferred from one instance, and that instance with its connections evaluated. */
function portsShownBy(use: Use): { ports: BoxPort[]; use: Use } {
  const signals = use.connections.map((connection) => connection.signals('inout'));
  const ports = use.connections.map(({ pin }, index): BoxPort => {
    const name = typeof pin === 'number' ? `$${pin + 1}` : pin;
    const { length } = signals[index];
    return {
      name,
      bits: signals[index].map((_, bit) => ({ name: length > 1 ? `${name}[${length - 1 - bit}]` : name })),
    };
  });
  const connections = use.connections.map(({ at }, pin) => ({ pin, at, signals: () => signals[pin] }));
  return { ports, use: { ...use, connections } };
}

function spelled({ value, text = '' }: Parameter): string {
  if (!value || text) return JSON.stringify(text);
  const isNegative = value.isSigned && value.digits.startsWith('1');
  return `${isNegative ? `${value.digits.length}'s` : "'"}b${value.digits.replace(/^0+(?=.)/, '')}`;
}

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
        assembleBox({ name: type, at, ports: shown.ports, parameters }, context),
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

  #declared({ gates: { logic }, readsSupplies }: BuildContext, { type, parameters }: Use): Assembly | undefined {
    const definition = this.definitions.get(type);
    if (!definition) return undefined;
    const wiring = new Wiring(type, definition.at, logic);
    const faults = new InputFaults();
    const notes = new Notes();
    const gates = new Gates(wiring, notes);
    const context = { wiring, gates, faults, notes, parameters, readsSupplies, instantiate: () => {} };
    faults.attempt(() => (definition.declarePorts ?? definition.build)(context));
    return faults.count === 0 ? boxOf(context) : undefined;
  }
}
