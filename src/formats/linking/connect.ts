import { memoised } from '../../base/caches.js';
import { counted, listed, quoted } from '../../base/words.js';
import type { Module, Signal } from '../../netlist/module.js';
import { inputsOf } from '../../netlist/register.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place } from '../../source/source.js';
import type { BuildContext, Connection, Use } from './definition.js';
import { likelySupply } from './nets/supplies.js';
import type { Direction, InstanceKind, PortTraits, SupplyLevel, Wiring } from './nets/wiring.js';
import type { NoteTopic } from './notes.js';

/** A built module, as its instances see it. */
export interface Assembly extends InstanceKind {
  readonly formals: readonly Formal[];
  /** A supply net in the module is driven by something other than its own constant, so it may be off. */
  readonly switchesSupply?: boolean;
  /** Where a pull or a keeper shares a net with a driver that may let go, if the logic cannot resolve the two. */
  readonly busAt?: Place;
}

export interface Formal extends PortTraits {
  readonly name: string;
  readonly direction: Direction;
  /** Lowest first. A bit that both reads and drives its net has several of the module's ports. */
  readonly bits: readonly FormalBit[];
}

interface FormalBit {
  readonly name: string;
  /** Empty for a supply pin that the module ignores. */
  readonly ports: readonly number[];
  readonly supply?: SupplyLevel;
}

/** A supply pin that an instance may connect, to no effect. */
export function idleSupply([name, supply]: readonly [string, SupplyLevel | undefined]): Formal {
  return { name, direction: 'in', bits: [{ name, ports: [], supply }] };
}

const UNLISTED: NoteTopic = {
  severity: 'note',
  one: (pin) => `the cells' definitions have no supply pin ${pin}, so the cells are taken to be powered`,
  many: (pins) => `the cells' definitions have no supply pins ${pins}, so the cells are taken to be powered`,
  assumes: 'cells powered',
};

/** Adds an instance of a built module. A pin that is left out gets a wire of its own. */
export function connect(context: BuildContext, assembly: Assembly, use: Use): void {
  const { wiring, gates } = context;
  const { module, formals } = assembly;
  const byName = pinsByName(assembly);
  const pins = new Array<Signal | undefined>(module.ports.length).fill(undefined);
  const isTaken = ({ ports }: FormalBit): boolean => ports.length > 0 && pins[ports[0]] !== undefined;
  const attach = ({ ports, supply }: FormalBit, signal: Signal): void => {
    for (const port of ports) pins[port] = signal;
    if (supply) wiring.supplies.add(signal, supply, use.at);
  };

  const implied = use.wildcard && formals.flatMap(({ name }) => use.wildcard?.(name) ?? []);
  for (const connection of implied ? [...use.connections, ...implied] : use.connections) {
    const { pin, at } = connection;
    const formal = typeof pin === 'number' ? formals[pin] : (byName.get(pin) ?? unlistedSupply(context, pin, at));
    if (!formal) {
      const names = formals.map(({ name }) => name);
      throw unknownPin(use, connection, names);
    }
    const signals = connection.signals(formal.direction, formal.bits.length, formal.isSigned);
    if (signals.length === 0) continue;
    checkWidth(use, formal.name, signals.length, formal.bits.length, connection);
    for (let index = 0; index < signals.length; index++) {
      if (isTaken(formal.bits[index]))
        throw new InputError({ message: `pin ${quoted(formal.name)} is connected twice`, at, hint: 'remove one' });
      const isPulled = formal.direction === 'in' && formal.bits[index].ports.length > 1;
      attach(formal.bits[index], isPulled ? gates.unshared(signals[index], at) : signals[index]);
    }
  }
  for (const { bits, defaults } of pins.includes(undefined) ? formals : []) {
    for (const [index, bit] of bits.entries())
      if (bit.ports.length > 0 && !isTaken(bit))
        attach(bit, defaults ? gates.constant(defaults[index], use.at) : looseWire(wiring, module, bit));
  }
  // Fills and decaps are most of a chip's instances, and do nothing.
  if (pins.length > 0 || !module.isLibraryCell) wiring.add(assembly, pins as Signal[], use.at, use.label);
}

/** The wire for an unconnected pin. An input that a library cell ignores earns no warning. */
function looseWire(wiring: Wiring, module: Module, bit: FormalBit): Signal {
  const { isLibraryCell, ports, cells, instances, registers } = module;
  const { signal, direction } = ports[bit.ports[0]];
  const isIdle =
    isLibraryCell &&
    direction === 'in' &&
    instances.length === 0 &&
    !cells.pins.items.includes(signal) &&
    !registers.some((register) => inputsOf(register).includes(signal)) &&
    !ports.some((port) => port.direction === 'out' && port.signal === signal);
  return isIdle ? wiring.free(wiring.wire()) : wiring.wire();
}

function unlistedSupply({ notes }: BuildContext, pin: string, at: Place): Formal | undefined {
  const level = likelySupply(pin);
  if (level) notes.gather(UNLISTED, pin, at);
  return level && idleSupply([pin, level]);
}

export function unknownPin({ type, connections }: Use, { pin, at }: Connection, names: readonly string[]): InputError {
  const hint = names.length > 0 ? `its pins are ${listed(names)}` : 'it has no pins';
  if (typeof pin === 'string') {
    const message = `${quoted(type)} has no pin ${quoted(pin)}`;
    return new InputError({ message, at, hint: didYouMean(pin, names) ?? hint });
  }
  const message = `${quoted(type)} has ${counted(names.length, 'pin')}, but is given ${connections.length}`;
  return new InputError({ message, at, hint });
}

export function checkWidth(use: Use, pin: string, width: number, wanted: number, { at }: Pick<Use, 'at'> = use): void {
  if (width === wanted) return;
  const message = `pin ${quoted(pin)} of ${quoted(use.type)} has ${counted(wanted, 'bit')}, but is given ${width}`;
  throw new InputError({ message, at, hint: 'connect as many bits as the pin has' });
}

/** BLIF connects a bus bit by bit, so each bit is a pin too. An output that is also an input goes by the input. */
const pinsByName = memoised(({ formals }: Assembly): Map<string, Formal> => {
  const single = formals.flatMap(({ direction, bits }) =>
    bits.map((bit) => ({ name: bit.name, direction, bits: [bit] })),
  );
  const inputs = formals.filter(({ direction }) => direction === 'in');
  return new Map([...single, ...formals, ...inputs].map((formal) => [formal.name, formal]));
});
