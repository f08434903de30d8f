import { quoted } from '../../base/words.js';
import { Gate } from '../../logic/gate.js';
import type { NamedSignal } from '../../netlist/buses.js';
import type { Module, Port, Signal } from '../../netlist/module.js';
import type { Place } from '../../source/source.js';
import type { Site } from './definition.js';
import { type Contributions, Drivers, detach } from './drivers.js';
import type { Topic } from './notes.js';
import { isInstance, type Part } from './part.js';
import { overrideGate } from './special-gates.js';
import type { Direction, Terminal } from './wiring.js';

/** A built module, as those who instantiate it see it. */
export interface Assembly {
  readonly module: Module;
  readonly formals: readonly Formal[];
  /** The module's ports that only pull. */
  readonly weakPins: ReadonlySet<number>;
}

export interface Formal {
  readonly name: string;
  readonly direction: Direction;
  /** Lowest first. A bit that both reads and drives its net has several of the module's ports. */
  readonly bits: readonly { readonly name: string; readonly ports: readonly number[] }[];
}

const UNDRIVEN: Topic = {
  severity: 'warning',
  one: (net) => `nothing drives ${net}, so it is a free input`,
  many: (nets, count) => `nothing drives ${count} nets, so they are free inputs: ${nets}`,
};

/** Settles who drives each net of a module, and builds it. */
export function assemble(site: Site, isTop: boolean): Assembly {
  return new Assembler(site, isTop).assemble();
}

class Assembler {
  readonly #drivers: Drivers;
  readonly #resolves: boolean;
  readonly #ports: (Port & { at: Place })[] = [];
  readonly #weakPins = new Set<number>();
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
    const { builder, terminals, parts } = this.site.wiring;
    const netCount = builder.signalCount;
    const formals = terminals.map((terminal) => {
      const bits = terminal.bits.map((bit) => ({ name: bit.name, ports: this.#portsFor(bit, terminal) }));
      return { name: terminal.name, direction: terminal.direction, bits: bits.reverse() };
    });
    for (const net of this.#drivers.contested) this.#settle(net);
    this.#reportUndriven(netCount);
    for (const { name, direction, signal } of this.#ports) builder.port(name, direction, signal);
    for (let index = 0; index < parts.length; index++) this.#place(parts[index]);
    return { module: builder.finish(), formals, weakPins: this.#weakPins };
  }

  #portsFor(bit: NamedSignal, { direction, at }: Terminal): number[] {
    const { signal } = bit;
    const isDriven = this.#drivers.isDriven(signal);
    const isInput = this.#inputs.has(signal);
    if (direction === 'in' && (isDriven || isInput)) this.#refuseDrivenInput(bit, at);
    if (direction === 'in' || (direction === 'inout' && !isDriven && !isInput)) return [this.#port(bit, 'in', at)];
    if (!this.#resolves || !isDriven || this.#detached.has(signal)) return [this.#port(bit, 'out', at)];
    if (this.isTop) return direction === 'inout' ? this.#openToOutside(bit, at) : [this.#port(bit, 'out', at)];
    const pulls = this.#drivers.of(signal).some(({ part, pin }) => part.weakPins?.has(pin));
    return direction === 'inout' || pulls ? this.#leaveToParent(bit, at) : [this.#port(bit, 'out', at)];
  }

  /** The world outside is one more driver of a bidirectional port of the top. */
  #openToOutside(bit: NamedSignal, at: Place): number[] {
    const outside = this.#sideOf(bit, 'in');
    const contributions = this.#detach(bit.signal);
    contributions.strong.push(outside.signal);
    this.#drive(bit.signal, contributions);
    return [this.#port(outside, 'in', at), this.#port(bit, 'out', at)];
  }

  /** A net with drivers on both sides of a port is resolved outside. Ours go out, and the result comes back in. */
  #leaveToParent(bit: NamedSignal, at: Place): number[] {
    const { strong, weak } = this.#detach(bit.signal);
    const send = (side: string, wires: Signal[]): number => {
      const port = this.#sideOf(bit, side);
      this.#drive(port.signal, { strong: wires, weak: [], at });
      return this.#port(port, 'out', at);
    };
    const ports = [this.#port(bit, 'in', at)];
    if (strong.length > 0) ports.push(send('out', strong));
    if (weak.length > 0) ports.push(send('pull', weak));
    if (weak.length > 0) this.#weakPins.add(this.#ports.length - 1);
    return ports;
  }

  /** A new net for one side of a port: `pad$in`, or `data$in[3]`. */
  #sideOf(bit: NamedSignal, side: string): NamedSignal {
    const { builder } = this.site.wiring;
    let name = bit.name.replace(/(?=\[-?\d+\]$)|$/, () => `$${side}`);
    while (builder.names.has(name)) name += '_';
    return { name, signal: builder.signal(name) };
  }

  #port({ name, signal }: NamedSignal, direction: 'in' | 'out', at: Place): number {
    if (direction === 'in') this.#inputs.set(signal, at);
    return this.#ports.push({ name, direction, signal, at }) - 1;
  }

  #settle(net: Signal): void {
    const [first, second] = this.#drivers.of(net);
    if (!second || this.#detached.has(net)) return;
    if (this.#resolves) this.#drive(net, this.#detach(net));
    else {
      this.site.faults.add({
        message: `${quoted(this.#nameOf(net))} has more than one driver`,
        at: second.part.at,
        also: { at: first.part.at, label: 'it is also driven here' },
        hint: 'remove one, or use --logic verilog or std_logic, in which several drivers resolve',
      });
    }
  }

  #detach(net: Signal): Contributions {
    this.#detached.add(net);
    return detach(this.#drivers.of(net), () => this.site.wiring.wire());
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
      at: this.#inputs.get(signal) ?? this.#drivers.of(signal)[0].part.at,
      also: { at, label: 'it is declared an input here' },
      hint: 'rename one of the two, or make the port an output or an inout',
    });
  }

  #reportUndriven(netCount: number): void {
    const { wiring, notes } = this.site;
    const freed = new Set(wiring.freed);
    const outputs = new Map(this.#ports.map(({ signal, at }) => [signal, at]));
    for (let net = 0; net < netCount; net++) {
      if (this.#drivers.isDriven(net) || this.#inputs.has(net) || freed.has(net)) continue;
      const at = this.#drivers.firstReader(net)?.at ?? outputs.get(net);
      if (at)
        notes.gather(UNDRIVEN, this.isTop ? this.#nameOf(net) : `${wiring.builder.name}.${this.#nameOf(net)}`, at);
    }
  }

  /** A net with no name is called after the pin that it is on. */
  #nameOf(net: Signal): string {
    this.#names ??= new Map(
      [...this.site.wiring.builder.names].map(([name, signal]) => [signal, name] as const).reverse(),
    );
    const name = this.#names.get(net);
    if (name !== undefined) return name;
    const reader = this.#drivers.firstReader(net);
    if (!reader || !isInstance(reader.kind)) return `wire#${net}`;
    return `${reader.label ?? reader.kind.name}.${reader.kind.ports[reader.pins.indexOf(net)].name}`;
  }

  #place({ kind, pins, at, label }: Part): void {
    const { builder } = this.site.wiring;
    if (kind instanceof Gate) builder.gate(kind, pins, at, label);
    else if (kind === 'assignment') builder.tie(pins[0], pins[1]);
    else if (kind === 'flip-flop') builder.flipFlop(pins[0], pins[1]);
    else builder.instance(kind, pins, at, label);
  }
}
