import { quoted } from '../../base/words.js';
import { Gate } from '../../logic/gate.js';
import { meaningOf, overrideGate } from '../../logic/special-gates.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import { writtenName } from '../../netlist/origin.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';
import { type Assembly, type Formal, idleSupply } from './connect.js';
import type { Site } from './definition.js';
import { type Contributions, type Driver, Drivers, Floating } from './nets/drivers.js';
import { settleSupplies } from './nets/supplies.js';
import {
  type DeclaredPort,
  type Instantiation,
  isInstance,
  isRegister,
  isTristateCell,
  type SupplyLevel,
} from './nets/wiring.js';
import type { Topic } from './notes.js';

const UNDRIVEN: Topic = {
  severity: 'warning',
  one: (net) => `nothing drives ${net}, so it is a free input`,
  many: (nets, count) => `nothing drives ${count} nets, so they are free inputs: ${nets}`,
};

const READ_BACK: Topic = {
  severity: 'note',
  one: (pin) => `the output ${pin} has another driver, which its module does not see when it reads that output`,
  many: (pins) => `the outputs ${pins} have other drivers, which their modules do not see when they read those outputs`,
  hint: 'declare such a port inout',
  assumes: 'outputs read back',
};

/** A net with several drivers, in a logic that cannot resolve them. */
export interface SharedNet extends Diagnostic {
  /** The drivers are tri-state cells of a library, so sharing the net is no mistake. */
  readonly isBus: boolean;
}

/** Settles who drives each net of a module, and builds it. */
export function assemble(site: Site, isTop: boolean): Assembly {
  return new Assembler(site, isTop).assemble();
}

class Assembler {
  readonly #drivers: Drivers;
  readonly #resolves: boolean;
  #portCount = 0;
  /** The inputs that are supplies. */
  #supplies: ReadonlyMap<Signal, SupplyLevel> = new Map();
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
    readonly site: Site,
    readonly isTop: boolean,
  ) {
    const { parts, builder } = site.wiring;
    this.#drivers = new Drivers(parts, builder.signalCount);
    this.#resolves = builder.logic.gate('resolve')?.inputCount === 2;
  }

  assemble(): Assembly {
    const { builder, terminals, parts, idleSupplies } = this.site.wiring;
    const netCount = builder.signalCount;
    this.#addBlackBoxDrivers();
    const { inputs, isSwitched } = settleSupplies(this.site, this.#drivers);
    this.#supplies = inputs;
    // Nothing instantiates the top, and it may have a great many ports.
    const formals = this.isTop
      ? []
      : [...terminals.map((terminal) => this.#formal(terminal)), ...[...idleSupplies].map(idleSupply)];
    if (this.isTop) for (const terminal of terminals) for (const bit of terminal.bits) this.#portsFor(bit, terminal);
    for (const net of this.#drivers.contested) this.#resolveDrivers(net);
    this.#reportUndriven(netCount);
    for (let part = 0; part < parts.count; part++) this.#emit(part);
    return {
      module: builder.finish(),
      formals,
      weakPins: this.#weakPins,
      readBackPins: this.#readBackPins,
      switchesSupply: isSwitched,
    };
  }

  #formal(terminal: DeclaredPort): Formal {
    const bits = terminal.bits.map((bit) => {
      return { name: bit.name, ports: this.#portsFor(bit, terminal), supply: this.#supplies.get(bit.signal) };
    });
    return { ...terminal, bits: bits.reverse() };
  }

  /**
   * Decides which nets the black boxes drive. An `inout` pin drives any net, and a pin of unknown direction drives a
   * net that may float. If the logic cannot resolve drivers, a pin drives only a net that is undriven or just pulled.
   * Every other pin is taken to read.
   */
  #addBlackBoxDrivers(): void {
    const drivers = this.#drivers;
    if (drivers.tentative.size === 0) return;
    const { terminals, parts, builder } = this.site.wiring;
    const directions = new Map(
      terminals.flatMap(({ direction, bits }) => bits.map(({ signal }) => [signal, direction])),
    );
    const z = meaningOf(builder.logic, 'z');
    const floating = z === undefined ? undefined : new Floating(drivers, z);
    for (const [net, pins] of drivers.tentative) {
      const direction = directions.get(net);
      if (direction === 'in' || (direction === 'inout' && !this.#resolves)) continue;
      const isOpen = drivers.of(net).every((driver) => drivers.isWeak(driver));
      const isInout = ({ part }: Driver): boolean => !!(parts.kind(part) as Instantiation).module.blackBox?.isDirected;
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
    if (direction === 'in' && (isDriven || isInput)) this.#refuseDrivenInput(bit, at);
    if (direction === 'in' || (direction === 'inout' && !isDriven && !isInput)) return [this.#port(bit, 'in', at)];
    if (!this.#resolves || !isDriven || this.#detached.has(signal)) return [this.#port(bit, 'out', at)];
    if (this.isTop) return direction === 'inout' ? this.#openToOutside(bit, at) : [this.#port(bit, 'out', at)];
    const pulls = this.#drivers.of(signal).some((driver) => this.#drivers.isWeak(driver));
    if (direction === 'inout' || pulls) return this.#leaveToParent(bit, at);
    if (this.#drivers.firstReader(signal) !== undefined) this.#readBackPins.add(this.#portCount);
    return [this.#port(bit, 'out', at)];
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
    const { builder } = this.site.wiring;
    let name = port.replace(/(?=\[-?\d+\]$)|$/, () => `$${side}`);
    while (builder.names.has(name)) name += '_';
    return { name, signal: builder.signal(name) };
  }

  #port({ name, signal }: NamedSignal, direction: 'in' | 'out', at: Place, pad?: string): number {
    const { builder } = this.site.wiring;
    if (direction === 'in') this.#inputs.set(signal, at);
    else if (!this.#drivers.isDriven(signal)) this.#openOutputs.set(signal, at);
    const level = direction === 'in' ? this.#supplies.get(signal) : undefined;
    builder.port(name, direction, signal, { supply: level && meaningOf(builder.logic, level), pad });
    return this.#portCount++;
  }

  #resolveDrivers(net: Signal): void {
    const { parts } = this.site.wiring;
    const [first, second] = this.#drivers.of(net);
    if (!second || this.#detached.has(net)) return;
    if (this.#resolves) {
      for (const { part, pin } of this.#drivers.of(net)) {
        const kind = parts.kind(part);
        if (isInstance(kind) && kind.readBackPins?.has(pin))
          this.site.notes.gather(READ_BACK, this.#pinName(kind, part, pin), parts.at(part));
      }
      this.#drive(net, this.#detach(net));
    } else {
      const fault: SharedNet = {
        message: `${quoted(this.#nameOf(net))} has more than one driver`,
        at: parts.at(second.part),
        also: { at: parts.at(first.part), label: 'it is also driven here' },
        hint: phrase`remove one, or use ${option('logic', 'verilog')} or std_logic, in which several drivers resolve`,
        isBus: [first, second].every(({ part }) => isTristateCell(parts.kind(part))),
      };
      this.site.faults.add(fault);
    }
  }

  #detach(net: Signal): Contributions {
    this.#detached.add(net);
    return this.#drivers.detach(net, (driver) => this.#wireFor(driver));
  }

  /** What a black box puts on a shared net is a source, which reports must be able to name. */
  #wireFor({ part, pin }: Driver): Signal {
    const { wiring } = this.site;
    const kind = wiring.parts.kind(part);
    if (!isInstance(kind) || !kind.tentativePins?.has(pin)) return wiring.wire();
    return this.#sideOf(this.#pinName(kind, part, pin), 'out').signal;
  }

  #pinName({ module }: Instantiation, part: number, pin: number): string {
    return `${this.site.wiring.parts.label(part) ?? module.name}.${module.ports[pin].name}`;
  }

  #drive(net: Signal, { strong, weak, at }: Contributions): void {
    const { gates, wiring } = this.site;
    const levels = [strong, weak]
      .filter((wires) => wires.length > 0)
      .map((wires) => (wires.length > 1 ? gates.apply('resolve', wires, at) : wires[0]));
    if (levels.length > 1) wiring.gate(overrideGate(gates.logic), [...levels, net], at);
    else wiring.assign(net, levels[0], at);
  }

  #refuseDrivenInput({ name, signal }: NamedSignal, at: Place): void {
    this.#drivers.contested.delete(signal);
    this.site.faults.add({
      message: `${quoted(name)} is an input, but has another driver`,
      at: this.#inputs.get(signal) ?? this.site.wiring.parts.at(this.#drivers.of(signal)[0].part),
      also: { at, label: 'it is declared an input here' },
      hint: 'rename one of the two, or make the port an output or an inout',
    });
  }

  #reportUndriven(netCount: number): void {
    const { wiring, notes } = this.site;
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
      [...this.site.wiring.builder.names].map(([name, signal]) => [signal, name] as const).reverse(),
    );
    const name = this.#names.get(net);
    if (name !== undefined) return name;
    const { parts } = this.site.wiring;
    const reader = this.#drivers.firstReader(net);
    const kind = reader === undefined ? undefined : parts.kind(reader);
    if (reader === undefined || !kind || !isInstance(kind)) return `wire#${net}`;
    return this.#pinName(kind, reader, parts.pins.at(reader).indexOf(net));
  }

  #emit(part: number): void {
    const { builder, parts } = this.site.wiring;
    const kind = parts.kind(part);
    const { pins } = parts;
    if (kind instanceof Gate) builder.copyGate(kind, parts, part);
    else if (isInstance(kind))
      builder.instance(kind.module, Array.from(pins.at(part)), parts.at(part), parts.label(part));
    else if (isRegister(kind)) builder.register({ ...kind.register, q: pins.last(part) });
    else builder.tie(pins.items[pins.starts[part]], pins.last(part));
  }
}
