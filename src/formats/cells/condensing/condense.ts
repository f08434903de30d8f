// Condensing: collapses a library cell into one table gate for each output and for each pin of its registers.
//
// A vendor's model is a network of primitives, buffers and supply checks, which means nothing to the user. The cell is
// flattened, and its gates' truth tables are composed in topological order, which gives each signal as a table over the
// cell's inputs, its registers' states and any free values. The new module is built from those tables.
//
// - Tables are composed over all the logic's values, so an output treats x and z exactly as the model's gates did.
// - An inner signal stays only if its name must be kept, it is a state or a free value, or a table would be too big.
// - A register may be replaced by its inverse. Its data, its loads and its initial value are then inverted too.

import type { Value } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import { readAs } from '../../../logic/special-gates.js';
import { graphOf } from '../../../netlist/graph.js';
import { type Module, type Port, type Signal, suppliesOf } from '../../../netlist/module.js';
import { ModuleBuilder } from '../../../netlist/module-builder.js';
import { nextStateName } from '../../../netlist/naming/next-states.js';
import { flatten, type Netlist, portsOf } from '../../../netlist/netlist.js';
import { shortName } from '../../../netlist/origin.js';
import type { Control, Load, Register } from '../../../netlist/register.js';
import { compose, constantTable, copiedBy, type FunctionTable, identityTable, SignalTables } from './functions.js';

/** Far above any standard cell. */
const MAX_GATES = 2000;

export interface CondenseOptions {
  /** Every signal with a name stays, so that it can be given and shown. */
  readonly keepsNames: boolean;
  /** The supplies are taken to be on, and their ports go. */
  readonly isPowered: boolean;
  /** Registers get a canonical polarity and name, so that every description of the cell gives the same module. */
  readonly isCanonical: boolean;
}

interface Condensed {
  readonly module: Module;
  /** An `x`, a `z` or an undriven net that the logic leaves free affects the cell's behaviour. */
  readonly hasFreeValue: boolean;
  /** Gates make an asynchronous control from its register's clock, and the edge that ends it is taken to store. */
  readonly hasClockedControl: boolean;
}

/** Undefined if the cell is too large, or has a loop, a shared net or a black box. */
export function condense(module: Module, logic: Logic, options: CondenseOptions): Condensed | undefined {
  if (module.extent.cells > MAX_GATES) return undefined;
  const netlist = flatten(module, logic);
  if (netlist.scopes.some((scope) => scope.module.blackBox) || graphOf(netlist).checks.length > 0) return undefined;
  return new Condenser(netlist, options).condense();
}

class Condenser {
  readonly #builder: ModuleBuilder;
  readonly #ports: readonly Port[];
  /** The functions of the cell as it was written, and as it is to be built. */
  readonly #written: SignalTables;
  readonly #wanted: SignalTables;
  /** For each register's `q`, the signal that will hold its state, and that signal's polarity. */
  readonly #states = new Map<Signal, Control>();
  /** The new signal for each old one. */
  readonly #signals = new Map<Signal, Signal>();
  readonly #names = new Map<Signal, string>();
  readonly #innerNames: [name: string, signal: Signal][];
  readonly #taken: Set<string>;
  #hasFreeValue = false;
  #hasClockedControl = false;

  constructor(
    readonly netlist: Netlist,
    readonly options: CondenseOptions,
  ) {
    const { top, logic, scopes, registers } = netlist;
    this.#builder = new ModuleBuilder(top.name, top.at, logic);
    this.#ports = top.ports.filter(({ supply }) => !options.isPowered || supply === undefined);
    this.#innerNames = (options.keepsNames ? scopes : []).flatMap(({ module, prefix, signals }) =>
      [...module.names].map(([name, signal]): [string, Signal] => [prefix + name, signals[signal]]),
    );
    this.#taken = new Set([...top.ports.map(({ name }) => name), ...this.#innerNames.map(([name]) => name)]);
    const known = new Map<Signal, FunctionTable>();
    for (const { signal, supply } of top.ports)
      if (options.isPowered && supply !== undefined) known.set(signal, constantTable(supply));
    this.#written = new SignalTables(netlist, known);
    for (const register of registers) {
      const state = stateOf(register, this.#written, options.isCanonical);
      const table = identityTable(state.signal, logic.alphabet.size);
      known.set(register.q, state.isActiveHigh ? table : this.#not(table)).set(state.signal, table);
      this.#states.set(register.q, state);
    }
    const kept = new Set(this.#innerNames.map(([, signal]) => signal));
    this.#wanted = registers.length + kept.size > 0 ? new SignalTables(netlist, known, kept) : this.#written;
  }

  condense(): Condensed {
    const { top, registers } = this.netlist;
    const builder = this.#builder;
    for (const bus of top.ascendingBuses) builder.ascendingBuses.add(bus);
    for (const { name, signal } of this.#ports) if (!this.#names.has(signal)) this.#names.set(signal, name);
    if (this.options.isCanonical) for (const { signal } of this.#states.values()) this.#name(signal, 'state');
    for (const [name, signal] of this.#innerNames) if (!this.#names.has(signal)) this.#names.set(signal, name);

    for (const { name, direction, signal, supply } of this.#ports) {
      builder.port(name, direction, this.#signal(signal), { supply });
      builder.names.set(name, this.#signal(signal));
    }
    for (const register of registers) this.#register(register);
    if (this.options.keepsNames) for (const name of top.nextStateNames) builder.nextStateNames.add(name);
    for (const [name, signal] of this.#innerNames) builder.names.set(name, this.#signal(signal));
    return { module: builder.finish(), hasFreeValue: this.#hasFreeValue, hasClockedControl: this.#hasClockedControl };
  }

  #register({ d, data, q, clock, loads, initial, ...rest }: Register): void {
    const { signal: state, isActiveHigh } = this.#states.get(q) as Control;
    const inStatePolarity = (table: FunctionTable): FunctionTable => (isActiveHigh ? table : this.#not(table));
    const stored = (signal: Signal, name: string, made?: Set<string>): Signal =>
      this.#signalFor(inStatePolarity(this.#wanted.read(signal)), name, made);
    const held = this.#signal(state);

    const loadOf = (load: Load): Load => {
      const isClocked = !load.readsClock && rest.kind === 'flip-flop' && this.#readsClock(load, clock);
      this.#hasClockedControl ||= isClocked;
      const condensed = { ...this.#control(load, 'load'), value: stored(load.value, 'loaded') };
      return load.readsClock || isClocked ? { ...condensed, readsClock: true } : condensed;
    };

    const next = stored(d, nextStateName(this.#names.get(state) ?? 'state'), this.#builder.nextStateNames);
    this.#builder.register({
      ...rest,
      q: held,
      d: next,
      clock: clock && this.#control(clock, 'clock'),
      loads: loads.filter((load) => !this.#isNeverAsserted(load)).map(loadOf),
      initial: initial === undefined ? undefined : inStatePolarity(constantTable(initial)).values[0],
    });
  }

  /** Whether a cell makes a control from its register's clock. Outside a cell, that is a race like any other. */
  #readsClock(load: Control, clock: Control | undefined): boolean {
    if (!clock || !this.options.isCanonical) return false;
    const [controls, clocks] = [load, clock].map(
      ({ signal }) => graphOf(this.netlist).cone(this.#written.of(signal).inputs).sources,
    );
    const isSupply = (source: Signal): boolean => suppliesOf(this.netlist.top).some(({ signal }) => signal === source);
    return controls.some((source) => clocks.includes(source) && !isSupply(source));
  }

  #isNeverAsserted({ signal, isActiveHigh }: Control): boolean {
    const { inputs, values } = this.#written.of(signal);
    return inputs.length === 0 && readAs(this.netlist.logic, values[0]) === (isActiveHigh ? '0' : '1');
  }

  #control({ signal, isActiveHigh }: Control, name: string): Control {
    const source = this.#written.sourceOf(signal);
    return source && this.#isInput(source.signal)
      ? { signal: this.#signal(source.signal), isActiveHigh: isActiveHigh === source.isActiveHigh }
      : { signal: this.#signalFor(this.#wanted.read(signal), name), isActiveHigh };
  }

  /** The new signal for an old one, with the gates that drive it. */
  #signal(old: Signal): Signal {
    let signal = this.#signals.get(old);
    if (signal !== undefined) return signal;
    const table = this.#wanted.of(old);
    const copied = copiedBy(table);
    if (copied !== undefined && copied !== old && this.#states.has(old)) return this.#signal(copied);

    const isFree = copied === old && !this.#isInput(old) && !this.#isState(old);
    const floats = isFree && this.netlist.scopes.some((s) => s.module.floating.some((net) => s.signals[net] === old));
    if (!this.#names.has(old)) this.#name(old, floats ? 'floating' : isFree ? 'unknown' : 'inner');
    signal = this.#builder.signal(this.#names.get(old) as string);
    this.#signals.set(old, signal);
    this.#hasFreeValue ||= isFree;
    if (floats) this.#builder.floating.push(signal);
    if (copied !== old) this.#gate(table, signal, this.#names.get(old) as string);
    return signal;
  }

  /** A signal that has a table's value, for the pin of a register. If it needs a new name, that is added to `made`. */
  #signalFor(table: FunctionTable, wanted: string, made?: Set<string>): Signal {
    const copied = copiedBy(table);
    if (copied !== undefined) return this.#signal(copied);
    const name = this.#unused(wanted);
    made?.add(name);
    const signal = table.inputs.length === 0 ? this.#builder.wire() : this.#builder.signal(name);
    this.#gate(table, signal, name);
    return signal;
  }

  #gate({ inputs, values }: FunctionTable, output: Signal, name: string): void {
    const { top, logic } = this.netlist;
    if (inputs.length === 0) {
      this.#builder.constant(values[0], output, top.at);
      return;
    }
    const pins = inputs.map((input) => this.#signal(input));
    const columns = [...inputs.map((input) => this.#names.get(input) as string), name];
    let row = 0;
    const gate = Gate.tabulate(shortName(top.name), logic.alphabet, columns, (): Value => values[row++]);
    this.#builder.cell(gate, [...pins, output], top.at);
  }

  #not(table: FunctionTable): FunctionTable {
    return compose(this.netlist.logic.gate('not') as Gate, [table]);
  }

  #isInput(signal: Signal): boolean {
    return this.#ports.some((port) => port.signal === signal && port.direction === 'in');
  }

  #isState(signal: Signal): boolean {
    return [...this.#states.values()].some((state) => state.signal === signal);
  }

  #name(signal: Signal, wanted: string): void {
    if (!this.#names.has(signal)) this.#names.set(signal, this.#unused(wanted));
  }

  #unused(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(name); count++) name = `${wanted}${count}`;
    this.#taken.add(name);
    return name;
  }
}

/**
 * Chooses the signal that will be a register's `q`, and whether it holds the state or its inverse. An output that only
 * buffers the state is best, since it has the netlist's own name. Failing that, the canonical form takes an output that
 * inverts the state, or else the polarity in which inputs at 0 store a 0.
 */
function stateOf({ d, q }: Register, functions: SignalTables, isCanonical: boolean): Control {
  const { netlist } = functions;
  const copies = portsOf(netlist, 'out').flatMap(({ signal }) => {
    const source = functions.sourceOf(signal);
    return source?.signal === q ? { signal, isActiveHigh: source.isActiveHigh } : [];
  });
  const buffered = copies.find(({ signal }) => signal === q) ?? copies.find(({ isActiveHigh }) => isActiveHigh);
  if (buffered || !isCanonical || !netlist.logic.gate('not')) return buffered ?? { signal: q, isActiveHigh: true };
  if (copies.length > 0) return copies[0];
  // The inverted state needs a number that no signal of the netlist has.
  const unused: Signal = netlist.alphabets.length + q;
  return storesOneOnZeros(d, q, functions)
    ? { signal: unused, isActiveHigh: false }
    : { signal: q, isActiveHigh: true };
}

function storesOneOnZeros(d: Signal, q: Signal, functions: SignalTables): boolean {
  const { alphabet, falseValue, trueValue } = functions.netlist.logic;
  const { inputs, values } = functions.of(d);
  const supplies = new Map(suppliesOf(functions.netlist.top).map(({ signal, supply }) => [signal, supply]));
  const atRest = (input: Signal): Value => supplies.get(input) ?? falseValue;
  return [falseValue, trueValue].every((state) => {
    const row = inputs.reduce((index, input) => index * alphabet.size + (input === q ? state : atRest(input)), 0);
    return values[row] === trueValue;
  });
}
