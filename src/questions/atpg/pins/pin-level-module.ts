import { memoised } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { Gate, joinsDrivers } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import type { Relation } from '../../../logic/relation.js';
import { passingMux } from '../../../logic/special-gates.js';
import { foldStep, wideGate } from '../../../logic/wide-gate.js';
import { constantOn, gateDrivers } from '../../../netlist/graph.js';
import type { Composite, Instance, Module, Port, Signal } from '../../../netlist/module.js';
import type { Netlist, Scope } from '../../../netlist/netlist.js';
import { Cells } from '../../../netlist/parts.js';
import { foldLoads, type Register } from '../../../netlist/register.js';
import type { Place } from '../../../source/source.js';

/** A pin that reads a net, through a wire of its own. */
export interface Branch {
  readonly net: Signal;
  readonly wire: Signal;
  /** The output of the gate or the register; or the label of the library cell or the black box; or the port's name. */
  readonly reader: Signal | string;
  readonly pin: number | string;
  /** In the netlist as it was read: the instance that holds the reader, or that is the reader. */
  readonly scope: Scope;
  readonly at: Place;
}

/** A module with a wire for each pin. Its signals keep their numbers. `instance` is an index in its instances. */
export interface PinLevelModule {
  readonly module: Module;
  readonly branches: readonly (Omit<Branch, 'scope'> & { readonly instance?: number })[];
  /** What its gates, registers and library cells drive, and at the top its inputs. */
  readonly outputs: readonly { readonly signal: Signal; readonly instance?: number }[];
  readonly literals: readonly Signal[];
  /** The wires on which the several drivers of a net reach it. */
  readonly drivers: readonly Signal[];
}

/** The widest table in the chain that a wide gate becomes. */
const MAX_FAN_IN = 4;

/** The gate that joins a pin to its net. Unlike a buffer, it passes `z` on. */
export const wireGate = memoised((logic: Logic): Gate => Gate.tabulate('wire', logic.alphabet, ['a', 'y'], ([a]) => a));

export function pinLevelModule(module: Module, netlist: Netlist, expand: (inner: Module) => Module): PinLevelModule {
  return new PinLevelBuilder(module, netlist.logic).finish(module === netlist.top, expand);
}

/** Whether a module is a library's cell that drives nothing. What a black box does with its inputs is not known. */
export function isPassive({ isLibraryCell, blackBox, ports }: Module): boolean {
  return !!isLibraryCell && !blackBox && ports.every(({ direction }) => direction === 'in');
}

class PinLevelBuilder {
  readonly branches: PinLevelModule['branches'][number][] = [];
  readonly outputs: PinLevelModule['outputs'][number][] = [];
  readonly literals: Signal[] = [];
  readonly drivers: Signal[] = [];
  readonly #cells = new Cells();
  readonly #written: WrittenGates;
  /** The cells to copy. One with no name, or inside a composite, joins them only if something turns out to read it. */
  readonly #wanted = new Set<number>();
  #signalCount: number;

  constructor(
    readonly source: Module,
    readonly logic: Logic,
  ) {
    this.#written = new WrittenGates(source);
    this.#signalCount = source.alphabets.length;
  }

  finish(isTop: boolean, expand: (inner: Module) => Module): PinLevelModule {
    const { source, branches, outputs, literals, drivers } = this;
    const named = new Set(source.names.values());
    for (let cell = 0; cell < source.cells.count; cell++) {
      checkpoint();
      const isKnown = named.has(source.cells.pins.last(cell)) || source.cells.label(cell) !== undefined;
      if (isKnown && !this.#written.inner.has(cell)) this.#wanted.add(cell);
    }
    const ports = source.ports.map((port) => this.#port(port, isTop));
    const registers = source.registers.map((register) => this.#register(register));
    const instances = source.instances.map((instance, index) => {
      for (const pin of instance.pins) this.#want(pin);
      const { isLibraryCell, blackBox } = instance.module;
      return isLibraryCell || blackBox ? this.#cell(instance, index) : { ...instance, module: expand(instance.module) };
    });
    for (const cell of this.#wanted) this.#gate(cell);
    const alphabets = new Array(this.#signalCount).fill(this.logic.alphabet);
    const module = { ...source, ports, alphabets, cells: this.#cells, composites: [], instances, registers };
    return { module, branches, outputs, literals, drivers };
  }

  #want(signal: Signal): void {
    const driver = gateDrivers(this.source)[signal];
    if (driver !== NONE) this.#wanted.add(driver);
  }

  #branch(net: Signal, reader: Signal | string, pin: number | string, at: Place, instance?: number): Signal {
    const test = this.#written.levelTests.get(net);
    if (test !== undefined) {
      const { cells } = this.source;
      return this.#add(cells.gate(test), [this.#branch(cells.pins.at(test)[0], reader, pin, at, instance)], at);
    }
    this.#want(net);
    const wire = this.#add(wireGate(this.logic), [net], at);
    this.branches.push({ net, wire, reader, pin, at, instance });
    return wire;
  }

  #add(gate: Gate, inputs: readonly Signal[], at: Place, output = this.#signalCount++, label?: string): Signal {
    this.#cells.add(gate, [...inputs, output], at, label);
    return output;
  }

  #port(port: Port, isTop: boolean): Port {
    this.#want(port.signal);
    if (isTop && port.direction === 'in') this.outputs.push({ signal: port.signal });
    if (!isTop || port.direction === 'in') return port;
    return { ...port, signal: this.#branch(port.signal, port.name, 'out', this.source.at) };
  }

  /** The data input is pin 0, and the asynchronous controls and the values that they load follow. */
  #register(register: Register): Register {
    const { q, data, clock, at } = register;
    let pin = 0;
    const branch = (net: Signal): Signal => this.#branch(net, q, pin++, at);
    const stored = branch(data ?? register.d);
    const loads = register.loads.map(({ signal, isActiveHigh, value }) => {
      const constant = constantOn(this.source, value);
      return { signal: branch(signal), isActiveHigh, value: constant ? this.#add(constant, [], at) : branch(value) };
    });
    const d = foldLoads(stored, data === undefined ? [] : loads, (pins) => this.#add(passingMux(this.logic), pins, at));
    this.outputs.push({ signal: q });
    return { ...register, d, data: stored, loads, clock: clock && { ...clock, signal: branch(clock.signal) } };
  }

  /** A black box, or a library cell. A cell with no output, such as a filler or a diode, has no pins to speak of. */
  #cell(instance: Instance, index: number): Instance {
    const { module, label, at } = instance;
    if (isPassive(module)) return instance;
    const pins = module.ports.map(({ name, direction, signal, supply }, pin) => {
      const net = instance.pins[pin];
      const isFedThrough = module.isLibraryCell && module.ports.some((port, i) => i !== pin && port.signal === signal);
      if (supply !== undefined || isFedThrough) return net;
      if (direction === 'in') return this.#branch(net, label, name, at, index);
      if (module.blackBox) {
        // The second port of a bidirectional pin may drive nothing.
        if (module.ports[pin - 1]?.name !== name) this.outputs.push({ signal: net, instance: index });
        return net;
      }
      // A fault on the net must not reach what the cell works out from its own output.
      const inside = this.#signalCount++;
      this.outputs.push({ signal: this.#add(wireGate(this.logic), [inside], at, net), instance: index });
      return inside;
    });
    return { ...instance, pins };
  }

  #gate(cell: number): void {
    const { cells } = this.source;
    const [gate, at, label] = [cells.gate(cell), cells.at(cell), cells.label(cell)];
    const composite = this.#written.composites.get(cell);
    const output = cells.pins.last(cell);
    const nets = composite?.inputs ?? Array.from(cells.inputs(cell));
    this.outputs.push({ signal: output });
    if (nets.length === 0) this.literals.push(output);
    if (this.#written.isJoint(gate)) {
      for (const net of nets) this.#want(net);
      this.drivers.push(...nets);
      if (nets.length > 2) this.#fold(this.logic.gate('resolve') as Gate, nets, 2, cell);
      else this.#add(gate, nets, at, output, label);
      return;
    }
    if (composite && !composite.gate) this.#copy(composite.cells, nets, cell);
    else {
      const inputs = nets.map((net, pin) => this.#branch(net, output, pin, at));
      if (composite?.gate) this.#fold(composite.gate, inputs, MAX_FAN_IN, cell);
      else this.#add(gate, inputs, at, output, label);
    }
  }

  #fold(gate: Gate, inputs: readonly Signal[], fanIn: number, cell: number): void {
    const { logic, source } = this;
    const [at, label] = [source.cells.at(cell), source.cells.label(cell)];
    const table = (step: Gate, pins: readonly Signal[], output?: Signal): Signal =>
      this.#add(wideGate(logic, step, [...pins.keys()]), pins, at, output, label);
    let pins: Signal[] = [];
    for (const input of inputs) {
      if (pins.length === fanIn) pins = [table(foldStep(logic, gate), pins)];
      pins.push(input);
    }
    table(gate, pins, source.cells.pins.last(cell));
  }

  /** Gives a composite cells of its own, since it may share inverters and constants with others. */
  #copy(members: readonly number[], nets: readonly Signal[], last: number): void {
    const { cells } = this.source;
    const [output, at] = [cells.pins.last(last), cells.at(last)];
    const renamed = new Map(
      members.map((cell) => [cells.pins.last(cell), cell === last ? output : this.#signalCount++]),
    );
    for (const [pin, net] of nets.entries())
      if (!renamed.has(net)) renamed.set(net, this.#branch(net, output, pin, at));
    for (const cell of members) {
      const pins = Array.from(cells.pins.at(cell), (signal) => renamed.get(signal) ?? signal);
      this.#cells.add(cells.relation(cell), pins, at, cells.label(last));
    }
  }
}

/** Tells a module's gates, as its file has them, from the cells that a reader has made of them. */
class WrittenGates {
  /** The composites by their last cell, each with all its cells. */
  readonly composites = new Map<number, Composite & { readonly cells: readonly number[] }>();
  /** The cells that are only a part of a composite or of a register. */
  readonly inner = new Set<number>();
  /** By their outputs: the cells that only say how an `if` or an edge reads an `x`. Each belongs to the pin behind it. */
  readonly levelTests = new Map<Signal, number>();

  constructor(readonly module: Module) {
    const { cells, composites, registers } = module;
    const isLevelTest = (relation: Relation): boolean => (relation as Gate).role === 'level test';
    const named = new Set(cells.kinds.some(isLevelTest) ? module.names.values() : []);
    for (let cell = 0; named.size > 0 && cell < cells.count; cell++) {
      if (!isLevelTest(cells.relation(cell)) || named.has(cells.pins.last(cell))) continue;
      this.levelTests.set(cells.pins.last(cell), cell);
      this.inner.add(cell);
    }
    for (const composite of composites) this.#addComposite(composite);
    for (const register of registers) this.#addLoadMuxes(register);
  }

  /** In a `.net` file, `resolve` is a gate that the user wrote like any other. */
  isJoint(gate: Gate): boolean {
    return joinsDrivers(gate) && !this.module.isDeclarative;
  }

  #addComposite(composite: Composite): void {
    const { cells } = this.module;
    const drivers = gateDrivers(this.module);
    const inputs = new Set(composite.inputs);
    const last = drivers[composite.output];
    if (last === NONE || inputs.has(composite.output) || this.isJoint(cells.gate(last))) return;
    const members = new Set([last]);
    for (const cell of members)
      for (const input of cells.inputs(cell))
        if (!inputs.has(input) && drivers[input] !== NONE) members.add(drivers[input]);
    for (const cell of members) if (cell !== last) this.inner.add(cell);
    this.composites.set(last, { ...composite, cells: [...members] });
  }

  /** The multiplexers that `foldLoads` put between a register's data and its `d`. */
  #addLoadMuxes({ d, data, loads }: Register): void {
    let output = d;
    for (const { isActiveHigh } of data === undefined ? [] : loads.toReversed()) {
      const mux = gateDrivers(this.module)[output];
      this.inner.add(mux);
      output = this.module.cells.inputs(mux)[isActiveHigh ? 1 : 2];
    }
  }
}
