import type { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { checkExtent, MAX_GATES } from '../../netlist/limits.js';
import type { Signal } from '../../netlist/module.js';
import { ModuleBuilder } from '../../netlist/module-builder.js';
import type { Place } from '../../source/source.js';
import type { Part } from './part.js';

export type Direction = 'in' | 'out' | 'inout';

/** A port as its file declares it. */
export interface Terminal {
  readonly name: string;
  readonly direction: Direction;
  readonly at: Place;
  /** Highest first. */
  readonly bits: readonly NamedSignal[];
}

const SECOND_PIN: ReadonlySet<number> = new Set([1]);

/** A module's nets and parts as a reader meets them. Who drives what is settled once all are known. */
export class Wiring {
  readonly builder: ModuleBuilder;
  readonly terminals: Terminal[] = [];
  readonly parts: Part[] = [];
  /** The signals that need no driver. */
  readonly freed: Signal[] = [];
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
  port(name: string, direction: Direction, at: Place, bits = [{ name, signal: this.net(name) }]): void {
    if (this.#declared[direction].has(name)) return;
    this.#declared[direction].add(name);
    this.terminals.push({ name, direction, at, bits });
  }

  /** The output is the last pin. */
  gate(gate: Gate, pins: Signal[], at: Place, label?: string): void {
    this.add({ kind: gate, pins, at, label });
  }

  /** Drives a net with a value as it is, `z` included. */
  assign(net: Signal, value: Signal, at: Place): void {
    this.add({ kind: 'assignment', pins: [value, net], at, label: undefined });
  }

  /** Gives a net a value for as long as nothing else does. */
  pull(net: Signal, value: Signal, at: Place): void {
    this.add({ kind: 'assignment', pins: [value, net], at, label: undefined, weakPins: SECOND_PIN });
  }

  flipFlop(d: Signal, q: Signal, at: Place): void {
    this.add({ kind: 'flip-flop', pins: [d, q], at, label: undefined });
  }

  /** Lets a signal go undriven without a warning. */
  free(signal: Signal): Signal {
    this.freed.push(signal);
    return signal;
  }

  add(part: Part): void {
    const cells = this.parts.push(part);
    if (cells > MAX_GATES) checkExtent(this.builder.name, this.builder.at, { cells, instances: 0, wires: 0, depth: 1 });
  }
}
