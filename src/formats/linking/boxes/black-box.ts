import type { Logic } from '../../../logic/logic.js';
import { ModuleBuilder } from '../../../netlist/module-builder.js';
import type { Place } from '../../../source/source.js';
import { type Assembly, type Formal, idleSupply } from '../connect.js';
import type { Parameter, Use } from '../definition.js';
import { supplyOfPort } from '../nets/supplies.js';
import type { Direction, SupplyLevel, Wiring } from '../nets/wiring.js';

/** A port of a black box. Where nothing declares it, it has no direction. */
interface BoxPort {
  readonly name: string;
  readonly direction?: Direction;
  /** Highest first. */
  readonly bits: readonly { readonly name: string }[];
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
export function assembleBox(
  { name, at, ports, parameters, ascendingBuses = [], idleSupplies }: BoxDeclaration,
  logic: Logic,
): Assembly {
  const builder = new ModuleBuilder(name, at, logic);
  for (const bus of ascendingBuses) builder.ascendingBuses.add(bus);
  const tentativePins = new Set<number>();
  let count = 0;
  const formals = ports.map(({ name, direction = 'inout', bits }): Formal => {
    const level = supplyOfPort(name, direction, bits.length);
    if (level) return idleSupply([name, level]);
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
export function boxOf({ builder, declaredPorts, idleSupplies }: Wiring, parameters: readonly Parameter[]): Assembly {
  const { name, at, ascendingBuses, logic } = builder;
  return assembleBox({ name, at, ports: declaredPorts, parameters, ascendingBuses, idleSupplies }, logic);
}

/** The ports of an undeclared cell, inferred from one instance, and that instance with its connections evaluated. */
export function portsShownBy(use: Use): { ports: BoxPort[]; use: Use } {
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
