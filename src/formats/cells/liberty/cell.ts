import { quoted } from '../../../base/words.js';
import { parseBit } from '../../../netlist/buses.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Site } from '../../linking/definition.js';
import { addFunction } from '../function/add-function.js';
import { type Formula, NEVER_TRUE } from '../function/formula.js';
import { CellFunctions } from './cell-functions.js';
import type { LibertyGroup } from './group.js';
import type { LibertyPin, Pins } from './pins.js';
import { StateNodes } from './state-nodes.js';
import { addStorage } from './storage.js';

/** A macro is known only by its pins: the library does not say what some output does. */
export function isMacro({ bits }: Pins): boolean {
  return [...bits.values()].some((pin) => ['out', 'inout'].includes(pin.direction) && !pin.hasFunction);
}

export function declarePorts({ bits, buses, supplies }: Pins, { wiring, readsSupplies }: Site): void {
  const indexOf = ({ name }: LibertyPin): number => parseBit(name)?.index ?? 0;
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
    if (members.length > 1 && indexOf(members[0]) < indexOf(members[1])) wiring.builder.ascendingBuses.add(name);
    wiring.port(
      name,
      direction,
      at,
      members.map((bit) => ({ name: bit.name, signal: wiring.net(bit.name) })),
    );
  }
  for (const [name, { level, at }] of supplies) {
    if (readsSupplies && level) {
      wiring.port(name, 'in', at);
      wiring.supplies.add(wiring.net(name), level, at);
    } else wiring.idleSupplies.set(name, level);
  }
}

/** Gives a cell, whose ports are declared, its registers and its functions. */
export function addBehaviour(cell: LibertyGroup, pins: Pins, site: Site): void {
  const functions: CellFunctions = new CellFunctions(pins, site, (name, member) => nodes.named(name, member));
  const nodes = new StateNodes(cell, functions);
  addStorage(cell, functions);
  for (const pin of pins.bits.values()) {
    if (pin.direction === 'in') continue;
    const formula = functions.of(pin, 'function') ?? functions.of(pin, 'state_function') ?? nodes.of(pin);
    if (formula) drive(pin, formula, functions);
  }
}

function drive(pin: LibertyPin, formula: Formula, functions: CellFunctions): void {
  const { gates, wiring, readsSupplies } = functions.site;
  const { at } = pin;
  const spoilers = ['x_function', ...(readsSupplies ? ['power_down_function'] : [])];
  const floats = functions.of(pin, 'three_state') ?? NEVER_TRUE;
  let value = addFunction(gates, formula, at);
  if (floats !== NEVER_TRUE) value = gates.tristate('bufif0', value, addFunction(gates, floats, at), at, wiring.wire());
  for (const spoilt of spoilers.flatMap((attribute) => functions.of(pin, attribute) ?? []))
    value = gates.passingMux(addFunction(gates, spoilt, at), value, gates.constant('x', at), at);
  wiring.assign(wiring.net(pin.name), value, at);
}
