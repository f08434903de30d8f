import { Gate } from '../../../logic/gate.js';
import { meaningOf } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import type { BuildContext } from '../definition.js';
import type { NoteTopic } from '../notes.js';
import type { Drivers } from './drivers.js';
import type { Direction, PartKind, SupplyLevel } from './wiring.js';

const POWER = /^(?:[AD]?V(?:DD|CC)[A-Z\d]*|(?:\w*V[AD]?|KA)PWR(?:IN)?|VPB|VBP|VNW|VPP)$/i;
const GROUND = /^(?:[AD]?V(?:SS|EE)[A-Z\d]*|[ADV]?GND[AD\d]*|VNB|VBN|VPW|VBB|VSUBS?)$/i;

export const UNDRIVEN_SUPPLY: NoteTopic = {
  severity: 'note',
  one: (net) => `nothing drives the supply ${net}, so it is taken to be on`,
  many: (nets) => `nothing drives the supplies ${nets}, so they are taken to be on`,
  assumes: 'undriven supplies on',
};

/** Only Liberty says which pins are supplies. Elsewhere they are known by their customary names. */
export function supplyNamed(name: string): SupplyLevel | undefined {
  if (POWER.test(name)) return '1';
  return GROUND.test(name) ? '0' : undefined;
}

export function supplyOfPort(name: string, direction: Direction, width: number): SupplyLevel | undefined {
  return direction !== 'out' && width === 1 ? supplyNamed(name) : undefined;
}

/** A looser test, for a pin that the cell does not declare: `VDD_CORE` counts too. */
export function likelySupply(name: string): SupplyLevel | undefined {
  return supplyNamed(name) ?? supplyNamed(name.split('_')[0]);
}

/** Follows each supply net to its source, turns on the undriven ones, and returns the supplies that are inputs. */
export function settleSupplies(
  { wiring, gates, notes }: BuildContext,
  drivers: Drivers,
): { inputs: Map<Signal, SupplyLevel>; isSwitched: boolean } {
  const { parts, declaredPorts, builder, supplies } = wiring;
  const inputs = new Map<Signal, SupplyLevel>();
  if (supplies.nets.size === 0) return { inputs, isSwitched: false };
  for (const [net, { level, at }] of supplies.nets) {
    const [driver] = drivers.of(net);
    if (driver && parts.kind(driver.part) === 'assignment') supplies.add(parts.pins.at(driver.part)[0], level, at);
  }
  const ports = new Set(
    declaredPorts.flatMap(({ direction, bits }) => (direction === 'out' ? [] : bits.map((bit) => bit.signal))),
  );
  const turnedOn = new Map<Signal, Place>();
  let isSwitched = false;
  for (const [net, { level, at }] of supplies.nets) {
    // A pin that is tied to a supply may have a pull, which the supply overrides.
    const firm = drivers.of(net).filter((driver) => !drivers.isWeak(driver));
    const kinds = (firm.length > 0 || ports.has(net) ? firm : drivers.of(net)).map(({ part }) => parts.kind(part));
    const on = level && meaningOf(builder.logic, level);
    const isOn = (kind: PartKind): boolean =>
      kind === 'assignment' || (kind instanceof Gate && kind.inputCount === 0 && kind.value(0, 0) === on);
    if (!level || !kinds.every(isOn)) isSwitched = true;
    else if (kinds.length === 0 && ports.has(net)) inputs.set(net, level);
    else if (kinds.length === 0) turnedOn.set(net, at);
  }
  for (const [net, at] of turnedOn) {
    gates.constant(supplies.levelOf(net) as SupplyLevel, at, net);
    drivers.add(net, parts.count - 1, 0);
  }
  for (const [name, net] of turnedOn.size > 0 ? builder.names : [])
    if (turnedOn.has(net)) notes.gather(UNDRIVEN_SUPPLY, name, turnedOn.get(net) as Place);
  return { inputs, isSwitched };
}
