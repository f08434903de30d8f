import { remember } from '../../../base/caches.js';
import type { Gate } from '../../../logic/gate.js';
import { moduleOf } from '../../../netlist/design.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { Module, Signal } from '../../../netlist/module.js';
import { ModuleBuilder } from '../../../netlist/module-builder.js';
import { Names } from '../../../netlist/naming/names.js';
import { originOfCell } from '../../../netlist/origin.js';
import { wireGate } from '../pins/pin-level-module.js';
import type { PinLevelNetlist } from '../pins/pin-level-netlist.js';
import type { HiddenEnd, ScanCircuit } from '../scan-circuit.js';
import { lifted, roth, standardGate, stuckGate } from './roth.js';

/** A signal of a pin-level netlist that is stuck at 0 or 1. */
export interface Stuck {
  readonly name: string;
  readonly signal: Signal;
  readonly value: number;
}

/** The hidden ends among the signals that a fault reaches. A register's state lies before a fault on its output. */
export function hiddenEndsIn(reach: ReadonlySet<Signal>, { hidden }: ScanCircuit, stuck: Stuck): HiddenEnd[] {
  return hidden.filter(({ kind, signal }) => reach.has(signal) && !(kind === 'state' && signal === stuck.signal));
}

/** A table in Roth's logic has five times the rows for each input. */
const MAX_INPUTS = 6;

/**
 * Some gates of the good and the faulty circuit side by side, as one circuit in Roth's logic. The fault is a gate of
 * its own, whose output has the fault's name.
 */
export class FaultyCircuit {
  readonly builder: ModuleBuilder;
  /** This circuit's signal for each of the pin-level netlist's. The key `~stuck.signal` is for the fault gate's input. */
  readonly signals = new Map<Signal, Signal>();
  readonly #driven = new Set<Signal>();
  readonly #names = new Map<Signal, string>();
  readonly #modules = new Map<Gate, Module>();

  constructor(
    readonly pinLevel: PinLevelNetlist,
    readonly stuck: Stuck,
  ) {
    const { netlist, nets } = pinLevel;
    this.builder = new ModuleBuilder(netlist.top.name, netlist.top.at, roth());
    for (const net of nets.keys()) {
      const root = net === stuck.signal ? this.#beforeFault() : this.#rootOf(net);
      if (!this.#names.has(root)) this.#names.set(root, pinLevel.nameOf(net));
    }
    const original = Names.of(pinLevel.original);
    for (const [index, { d, q }] of pinLevel.original.registers.entries()) {
      const [next, held] = [this.#rootOf(netlist.registers[index].d), netlist.registers[index].q];
      if (!this.#names.has(next)) this.#names.set(next, original.address(d));
      if (!this.#names.has(held)) this.#names.set(held, `held(${original.address(q)})`);
    }
    for (const signal of pinLevel.literals) this.#names.set(signal, pinLevel.nameOf(signal));
    this.#names.set(stuck.signal, stuck.name);
  }

  /** Whether a signal is inside one of the user's gates. Those have no names here. */
  isInner(signal: Signal): boolean {
    return !this.#names.has(this.#rootOf(signal));
  }

  /** A pin's wire is one signal with its net. */
  signalFor(signal: Signal): Signal {
    const root = this.#rootOf(signal);
    return remember(this.signals, root, () => {
      const name = this.#names.get(root);
      return name === undefined || this.builder.names.has(name) ? this.builder.wire() : this.builder.signal(name);
    });
  }

  addFault(): void {
    const { pinLevel, stuck } = this;
    const cell = graphOf(pinLevel.netlist).drivers[stuck.signal];
    const { at } = cell === SOURCE ? pinLevel.netlist.top : originOfCell(pinLevel.netlist, cell);
    const pins = [this.signalFor(this.#beforeFault()), this.signalFor(stuck.signal)];
    this.builder.cell(stuckGate(stuck.value), pins, at);
    this.#driven.add(pins[1]);
  }

  /** Returns false for a table that is too wide, whose output then stays free. */
  addCell(cell: number): boolean {
    const { netlist } = this.pinLevel;
    const gate = netlist.cells.gate(cell);
    if (gate === wireGate(netlist.logic)) return true;
    const pins = Array.from(netlist.pins.at(cell), (signal, pin) =>
      this.signalFor(pin === gate.inputCount && signal === this.stuck.signal ? ~signal : signal),
    );
    const { type, instance, at, libraryCell } = originOfCell(netlist, cell);
    const standard = libraryCell ? undefined : standardGate(gate, netlist.logic);
    if (standard) this.builder.gate(standard, pins, at, instance);
    else if (gate.inputCount > MAX_INPUTS) return false;
    else if (libraryCell && new Set(pins).size === pins.length) {
      const make = (): Module => ({ ...moduleOf(lifted(gate, netlist.logic), roth(), at), isLibraryCell: true });
      this.builder.instance({ ...remember(this.#modules, gate, make), name: type }, pins, at, instance);
    } else this.builder.cell(lifted(gate, netlist.logic), pins, at, instance);
    this.#driven.add(pins[gate.inputCount]);
    return true;
  }

  /** What no gate here drives is an input. */
  finish(outputs: readonly { readonly name: string; readonly signal: Signal }[]): Module {
    const { builder } = this;
    const shown = outputs.map(({ name, signal }) => ({
      name: this.#rootOf(signal) === this.stuck.signal ? this.stuck.name : name,
      signal: this.signalFor(signal),
    }));
    for (const [name, signal] of builder.names) if (!this.#driven.has(signal)) builder.port(name, 'in', signal);
    for (const { name, signal } of shown) builder.port(name, 'out', signal);
    return builder.finish();
  }

  #beforeFault(): Signal {
    const net = this.#netBehind(this.stuck.signal);
    return net === undefined ? ~this.stuck.signal : this.#rootOf(net);
  }

  #rootOf(signal: Signal): Signal {
    const net = signal < 0 || signal === this.stuck.signal ? undefined : this.#netBehind(signal);
    return net === undefined ? signal : this.#rootOf(net);
  }

  #netBehind(wire: Signal): Signal | undefined {
    const { netlist } = this.pinLevel;
    const cell = graphOf(netlist).drivers[wire];
    const isWire = cell !== SOURCE && netlist.cells.relation(cell) === wireGate(netlist.logic);
    return isWire ? netlist.pins.at(cell)[0] : undefined;
  }
}
