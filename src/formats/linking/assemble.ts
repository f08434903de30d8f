// Driver resolution: turns a module's `Wiring`, where a net may have any number of drivers, into a module where it has
// at most one. Each of several drivers is moved to a wire of its own. The logic's `resolve` gate joins the wires of one
// strength, and strong drivers override weak ones (pulls). In a logic without that gate, a second driver is a fault.
// The module has only inputs and outputs, so an `inout` that it drives may become several ports.

import { quoted } from '../../base/words.js';
import { Gate } from '../../logic/gate.js';
import { meaningOf, overrideGate } from '../../logic/special-gates.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import { writtenName } from '../../netlist/origin.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';
import { type Assembly, type Formal, idleSupply } from './connect.js';
import type { BuildContext } from './definition.js';
import { type Contributions, type Driver, Drivers, FloatingNets } from './nets/drivers.js';
import { settlePulls } from './nets/pulls.js';
import { settleSupplies } from './nets/supplies.js';
import {
  type DeclaredPort,
  type InstanceKind,
  isInstance,
  isRegister,
  isSharingCell,
  isTristateCell,
  type SupplyLevel,
} from './nets/wiring.js';
import type { NoteTopic } from './notes.js';

const UNDRIVEN: NoteTopic = {
  severity: 'warning',
  one: (net) => `nothing drives ${net}, so it is a free input`,
  many: (nets, count) => `nothing drives ${count} nets, so they are free inputs: ${nets}`,
};

const READ_BACK: NoteTopic = {
  severity: 'note',
  one: (pin) => `the output ${pin} has another driver, which its module does not see when it reads that output`,
  many: (pins) => `the outputs ${pins} have other drivers, which their modules do not see when they read those outputs`,
  hint: 'declare such a port inout',
  assumes: 'outputs read back',
};

/** A net with several drivers, in a logic that cannot resolve them. */
export interface SharedNet extends Diagnostic {
  /** The drivers are tri-state cells of a library, or one is made for a bus, so sharing the net is no mistake. */
  readonly isBus: boolean;
}

export class Assembler {
  readonly #drivers: Drivers;
  readonly #resolves: boolean;
  #portCount = 0;
  /** The inputs that are supplies. */
  #supplies = new Map<Signal, SupplyLevel>();
  /** The outputs that nothing drives, and where each is declared. */
  readonly #openOutputs = new Map<Signal, Place>();
  readonly #weakPins = new Set<number>();
  readonly #readBackPins = new Set<number>();
  /** The nets whose value comes from outside, and where each is declared. */
  readonly #inputs = new Map<Signal, Place>();
  /** The nets whose drivers have been moved to wires of their own. */
  readonly #detached = new Set<Signal>();
  #names: Map<Signal, string> | undefined;

  constructor(
    readonly context: BuildContext,
    readonly isTop: boolean,
  ) {
    const { parts, builder } = context.wiring;
    this.#drivers = new Drivers(parts, builder.signalCount);
    this.#resolves = context.gates.resolves;
  }

  assemble(): Assembly {
    const { builder, declaredPorts, parts, idleSupplies } = this.context.wiring;
    const netCount = builder.signalCount;
    this.#addBlackBoxDrivers();
    const busAt = this.#resolves
      ? undefined
      : settlePulls(this.context, this.#drivers, this.isTop, (net) => this.#detached.has(net));
    const { inputs, isSwitched } = settleSupplies(this.context, this.#drivers);
    this.#supplies = inputs;
    // Nothing instantiates the top, and it may have a great many ports.
    const formals = this.isTop
      ? []
      : [...declaredPorts.map((port) => this.#formal(port)), ...[...idleSupplies].map(idleSupply)];
    if (this.isTop) for (const port of declaredPorts) for (const bit of port.bits) this.#portsFor(bit, port);
    for (const net of this.#drivers.contested) this.#resolveDrivers(net);
    this.#reportUndriven(netCount);
    for (let part = 0; part < parts.count; part++) this.#emit(part);
    return {
      module: builder.finish(),
      formals,
      weakPins: this.#weakPins,
      readBackPins: this.#readBackPins,
      switchesSupply: isSwitched,
      sharesNets: this.context.wiring.sharesNets,
      busAt,
    };
  }

  #formal(port: DeclaredPort): Formal {
    const bits = port.bits.map((bit) => {
      return { name: bit.name, ports: this.#portsFor(bit, port), supply: this.#supplies.get(bit.signal) };
    });
    return { ...port, bits: bits.reverse() };
  }

  /**
   * Decides which nets the black boxes drive. An `inout` pin drives any net, and a pin of unknown direction drives a
   * net that may float. If the logic cannot resolve drivers, a pin drives only a net that is undriven or just pulled.
   * Every other pin is taken to read.
   */
  #addBlackBoxDrivers(): void {
    const drivers = this.#drivers;
    if (drivers.tentative.size === 0) return;
    const { declaredPorts, parts, builder } = this.context.wiring;
    const directions = new Map(
      declaredPorts.flatMap(({ direction, bits }) => bits.map(({ signal }) => [signal, direction])),
    );
    const z = meaningOf(builder.logic, 'z');
    const floating = z === undefined ? undefined : new FloatingNets(drivers, z);
    for (const [net, pins] of drivers.tentative) {
      const direction = directions.get(net);
      if (direction === 'in' || (direction === 'inout' && !this.#resolves)) continue;
      const isOpen = drivers.of(net).every((driver) => drivers.isWeak(driver));
      const isInout = ({ part }: Driver): boolean => !!(parts.kind(part) as InstanceKind).module.blackBox?.isDirected;
      if (this.#resolves) {
        for (const { part, pin } of isOpen || floating?.mayFloat(net) ? pins : pins.filter(isInout))
          drivers.add(net, part, pin);
      } else if (isOpen) {
        if (drivers.isDriven(net)) this.#detach(net);
        drivers.add(net, pins[0].part, pins[0].pin);
      }
    }
  }

  #portsFor(bit: NamedSignal, { direction, at }: DeclaredPort): number[] {
    const { signal } = bit;
    const isDriven = this.#drivers.isDriven(signal);
    const isInput = this.#inputs.has(signal);
    if (!isInput && this.#isOnlyPulled(signal)) {
      if (!this.isTop && (this.#resolves ? direction === 'in' : this.context.wiring.sharesNets))
        return this.#leaveToParent(bit, at);
      if (this.#resolves && direction === 'in') return this.#pullInput(bit, at);
    }
    if (direction === 'in' && (isDriven || isInput)) this.#refuseDrivenInput(bit, at);
    if (direction === 'in' || (direction === 'inout' && !isDriven && !isInput)) return [this.#port(bit, 'in', at)];
    if (!this.#resolves || !isDriven || this.#detached.has(signal)) return [this.#port(bit, 'out', at)];
    if (this.isTop) return direction === 'inout' ? this.#openToOutside(bit, at) : [this.#port(bit, 'out', at)];
    const pulls = this.#drivers.of(signal).some((driver) => this.#drivers.isWeak(driver));
    if (direction === 'inout' || pulls) return this.#leaveToParent(bit, at);
    if (this.#drivers.firstReader(signal) !== undefined) this.#readBackPins.add(this.#portCount);
    return [this.#port(bit, 'out', at)];
  }

  #isOnlyPulled(net: Signal): boolean {
    const drivers = this.#drivers;
    return drivers.contested.has(net) && drivers.isDriven(net) && drivers.of(net).every((one) => drivers.isWeak(one));
  }

  /** An input of the top keeps its name for what the outside gives, which overrides the pulls inside. */
  #pullInput({ name, signal }: NamedSignal, at: Place): number[] {
    const { wiring } = this.context;
    const outside = wiring.wire();
    const supply = this.#supplies.get(signal);
    if (supply) this.#supplies.set(outside, supply);
    wiring.builder.names.set(name, outside);
    wiring.builder.names.set(this.#unusedSide(name, 'pulled'), signal);
    this.#drive(signal, { ...this.#detach(signal), strong: [outside] });
    return [this.#port({ name, signal: outside }, 'in', at)];
  }

  /** The world outside is one more driver of a bidirectional port of the top. */
  #openToOutside(bit: NamedSignal, at: Place): number[] {
    const outside = this.#sideOf(bit.name, 'in');
    const contributions = this.#detach(bit.signal);
    contributions.strong.push(outside.signal);
    this.#drive(bit.signal, contributions);
    return [this.#port(outside, 'in', at, bit.name), this.#port(bit, 'out', at)];
  }

  /** A net with drivers on both sides of a port is resolved by the parent, which sends the result back in. */
  #leaveToParent(bit: NamedSignal, at: Place): number[] {
    const { strong, weak } = this.#detach(bit.signal);
    const send = (side: string, wires: Signal[]): number => {
      const port = this.#sideOf(bit.name, side);
      this.#drive(port.signal, { strong: wires, weak: [], at });
      return this.#port(port, 'out', at);
    };
    const ports = [this.#port(bit, 'in', at)];
    if (strong.length > 0) ports.push(send('out', strong));
    if (weak.length > 0) {
      this.#weakPins.add(this.#portCount);
      ports.push(send('pull', weak));
    }
    return ports;
  }

  /** A new net for one side of a port: `pad$in`, or `data$in[3]`. */
  #sideOf(port: string, side: string): NamedSignal {
    const name = this.#unusedSide(port, side);
    return { name, signal: this.context.wiring.net(name) };
  }

  #unusedSide(port: string, side: string): string {
    let name = port.replace(/(?=\[-?\d+\]$)|$/, () => `$${side}`);
    while (this.context.wiring.builder.names.has(name)) name += '_';
    return name;
  }

  #port({ name, signal }: NamedSignal, direction: 'in' | 'out', at: Place, pad?: string): number {
    const { builder } = this.context.wiring;
    if (direction === 'in') this.#inputs.set(signal, at);
    else if (!this.#drivers.isDriven(signal)) this.#openOutputs.set(signal, at);
    const level = direction === 'in' ? this.#supplies.get(signal) : undefined;
    builder.port(name, direction, signal, { supply: level && meaningOf(builder.logic, level), pad });
    return this.#portCount++;
  }

  #resolveDrivers(net: Signal): void {
    const { parts } = this.context.wiring;
    const [first, second] = this.#drivers.of(net);
    if (!second || this.#detached.has(net)) return;
    if (this.#resolves) {
      for (const { part, pin } of this.#drivers.of(net)) {
        const kind = parts.kind(part);
        if (isInstance(kind) && kind.readBackPins?.has(pin))
          this.context.notes.gather(READ_BACK, this.#pinName(kind, part, pin), parts.at(part));
      }
      this.#drive(net, this.#detach(net));
    } else {
      const kinds = [first, second].map(({ part }) => parts.kind(part));
      const fault: SharedNet = {
        message: `${quoted(this.#nameOf(net))} has more than one driver`,
        at: parts.at(second.part),
        also: { at: parts.at(first.part), label: 'it is also driven here' },
        hint: phrase`remove one, or use ${option('logic', 'verilog')} or std_logic, in which several drivers resolve`,
        isBus: kinds.every(isTristateCell) || kinds.some(isSharingCell),
      };
      this.context.faults.add(fault);
    }
  }

  #detach(net: Signal): Contributions {
    this.#detached.add(net);
    return this.#drivers.detach(net, (driver) => this.#wireFor(driver));
  }

  /** What a black box puts on a shared net is a source, which reports must be able to name. */
  #wireFor({ part, pin }: Driver): Signal {
    const { wiring } = this.context;
    const kind = wiring.parts.kind(part);
    if (!isInstance(kind) || !kind.tentativePins?.has(pin)) return wiring.wire();
    return this.#sideOf(this.#pinName(kind, part, pin), 'out').signal;
  }

  #pinName({ module }: InstanceKind, part: number, pin: number): string {
    return `${this.context.wiring.parts.label(part) ?? module.name}.${module.ports[pin].name}`;
  }

  #drive(net: Signal, { strong, weak, at }: Contributions): void {
    const { gates, wiring } = this.context;
    const levels = [strong, weak]
      .filter((wires) => wires.length > 0)
      .map((wires) => (wires.length > 1 ? gates.apply('resolve', wires, at) : wires[0]));
    if (levels.length > 1) wiring.gate(overrideGate(gates.logic), [...levels, net], at);
    else wiring.assign(net, levels[0], at);
  }

  #refuseDrivenInput({ name, signal }: NamedSignal, at: Place): void {
    this.#drivers.contested.delete(signal);
    this.context.faults.add({
      message: `${quoted(name)} is an input, but has another driver`,
      at: this.#inputs.get(signal) ?? this.context.wiring.parts.at(this.#drivers.of(signal)[0].part),
      also: { at, label: 'it is declared an input here' },
      hint: 'rename one of the two, or make the port an output or an inout',
    });
  }

  #reportUndriven(netCount: number): void {
    const { wiring, notes } = this.context;
    const freed = new Set(wiring.freed);
    for (let net = 0; net < netCount; net++) {
      if (this.#drivers.isDriven(net) || this.#inputs.has(net) || freed.has(net)) continue;
      const reader = this.#drivers.firstReader(net);
      const at = reader === undefined ? this.#openOutputs.get(net) : wiring.parts.at(reader);
      if (!at) continue;
      const name = this.#nameOf(net);
      notes.gather(UNDRIVEN, this.isTop ? name : `${writtenName(wiring.builder.name)}.${name}`, at);
    }
  }

  /** A net with no name is called after the pin that it is on. */
  #nameOf(net: Signal): string {
    this.#names ??= new Map(
      [...this.context.wiring.builder.names].map(([name, signal]) => [signal, name] as const).reverse(),
    );
    const name = this.#names.get(net);
    if (name !== undefined) return name;
    const { parts } = this.context.wiring;
    const reader = this.#drivers.firstReader(net);
    const kind = reader === undefined ? undefined : parts.kind(reader);
    if (reader === undefined || !kind || !isInstance(kind)) return `wire#${net}`;
    return this.#pinName(kind, reader, parts.pins.at(reader).indexOf(net));
  }

  #emit(part: number): void {
    const { builder, parts } = this.context.wiring;
    const kind = parts.kind(part);
    const { pins } = parts;
    if (kind instanceof Gate) builder.copyGate(kind, parts, part);
    else if (isInstance(kind))
      builder.instance(kind.module, Array.from(pins.at(part)), parts.at(part), parts.label(part));
    else if (isRegister(kind)) builder.register({ ...kind.register, q: pins.last(part) });
    else builder.tie(pins.items[pins.starts[part]], pins.last(part));
  }
}
