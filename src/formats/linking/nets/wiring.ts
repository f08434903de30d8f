import type { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import type { Digit } from '../../../logic/special-gates.js';
import { checkExtent, MAX_GATES } from '../../../netlist/limits.js';
import type { Module, NamedSignal, Signal } from '../../../netlist/module.js';
import { ModuleBuilder } from '../../../netlist/module-builder.js';
import { Parts } from '../../../netlist/parts.js';
import { inputsOf, type Register } from '../../../netlist/register.js';
import type { Place } from '../../../source/source.js';

export type Direction = 'in' | 'out' | 'inout';

/** By the keywords that Verilog, Liberty and Yosys share. */
export const PORT_DIRECTIONS = new Map<string, Direction>([
  ['input', 'in'],
  ['output', 'out'],
  ['inout', 'inout'],
]);

export interface PortTraits {
  readonly isSigned?: boolean;
  /** What an input gets where an instance leaves it unconnected, lowest bit first. */
  readonly defaults?: readonly Digit[];
}

/** A port as its file declares it. */
export interface DeclaredPort extends PortTraits {
  readonly name: string;
  readonly direction: Direction;
  readonly at: Place;
  /** Highest first. */
  readonly bits: readonly NamedSignal[];
}

/** A module's nets and parts as a reader meets them. Who drives what is settled once all are known. */
export class Wiring {
  readonly builder: ModuleBuilder;
  readonly declaredPorts: DeclaredPort[] = [];
  readonly parts = new Parts<PartKind>();
  /** The signals that need no driver. */
  readonly freed: Signal[] = [];
  /** The nets on supply pins. */
  readonly supplies = new SupplyNets();
  /** The supply pins that the module ignores, and that therefore have no port. */
  readonly idleSupplies = new Map<string, SupplyLevel | undefined>();
  /** See `InstanceKind`. */
  sharesNets = false;
  readonly #declared = { in: new Set<string>(), out: new Set<string>(), inout: new Set<string>() };

  constructor(name: string, at: Place, logic: Logic) {
    this.builder = new ModuleBuilder(name, at, logic);
  }

  /** The net of this name, made on first mention. */
  net(name: string): Signal {
    return this.builder.signal(name);
  }

  wire(): Signal {
    return this.builder.wire();
  }

  /** Declaring a port again changes nothing. */
  port(
    name: string,
    direction: Direction,
    at: Place,
    bits = [{ name, signal: this.net(name) }],
    traits?: PortTraits,
  ): void {
    const declared = this.#declared[direction];
    const { size } = declared;
    // One look-up in place of two, since a netlist may have a great many ports.
    if (declared.add(name).size === size) return;
    this.declaredPorts.push(traits ? { name, direction, at, bits, ...traits } : { name, direction, at, bits });
  }

  /** The output is the last pin. */
  gate(gate: Gate, pins: readonly Signal[], at: Place, label?: string): void {
    this.add(gate, pins, at, label);
  }

  /** Drives a net with a value as it is, `z` included. */
  assign(net: Signal, value: Signal, at: Place): void {
    this.add('assignment', [value, net], at);
  }

  /** Gives a net a value for as long as nothing else does. */
  pull(net: Signal, value: Signal, at: Place): void {
    this.add('pull', [value, net], at);
  }

  /** Readers use `Gates.register`, which works out the next state. */
  register(register: Register): void {
    this.add({ register }, [...inputsOf(register), register.q], register.at);
  }

  /** Lets a signal go undriven without a warning. */
  free(signal: Signal): Signal {
    this.freed.push(signal);
    return signal;
  }

  add(kind: PartKind, pins: readonly Signal[], at: Place, label?: string): void {
    const cells = this.parts.add(kind, pins, at, label) + 1;
    if (cells > MAX_GATES) checkExtent(this.builder.name, this.builder.at, { cells, instances: 0, wires: 0, depth: 1 });
  }
}

/** A supply's value while it is on: 1 for power, and 0 for ground. */
export type SupplyLevel = '0' | '1';

/** The nets of a module that are on supply pins. A net on both power and ground has no level. */
class SupplyNets {
  readonly nets = new Map<Signal, { level: SupplyLevel | undefined; at: Place }>();

  add(net: Signal, level: SupplyLevel | undefined, at: Place): void {
    const known = this.nets.get(net);
    if (!known) this.nets.set(net, { level, at });
    else if (known.level !== level) known.level = undefined;
  }

  levelOf(net: Signal): SupplyLevel | undefined {
    return this.nets.get(net)?.level;
  }
}

/** What a part on a module's nets can be. All but an instance drive their last pin, and read the others. */
export type PartKind = Gate | InstanceKind | RegisterKind | 'assignment' | 'pull';

export interface InstanceKind {
  readonly module: Module;
  /** The outputs that only pull their nets, and yield to any other driver. */
  readonly weakPins: ReadonlySet<number>;
  /** It is a cell that is made to share a net with other drivers: a pull, a keeper or an open drain. */
  readonly sharesNets?: boolean;
  /** The outputs that the module reads too. */
  readonly readBackPins?: ReadonlySet<number>;
  /** The outputs of a black box that may or may not drive their nets. */
  readonly tentativePins?: ReadonlySet<number>;
}

/** A register's output is the part's last pin, since it moves to a wire of its own if its net has other drivers. */
interface RegisterKind {
  readonly register: Omit<Register, 'q'>;
}

export function isInstance(kind: PartKind): kind is InstanceKind {
  return typeof kind === 'object' && 'module' in kind;
}

export function isRegister(kind: PartKind): kind is RegisterKind {
  return typeof kind === 'object' && 'register' in kind;
}

/** For a logic with no `z`, where a tri-state cell has a floating net instead. */
export function isTristateCell(kind: PartKind): boolean {
  return isInstance(kind) && !!kind.module.isLibraryCell && kind.module.floating.length > 0;
}

export function isSharingCell(kind: PartKind): boolean {
  return isInstance(kind) && !!kind.sharesNets;
}

export function isWeak(kind: PartKind, pin: number): boolean {
  return kind === 'pull' || (isInstance(kind) && kind.weakPins.has(pin));
}
