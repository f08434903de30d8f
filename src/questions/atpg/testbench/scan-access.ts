// A netlist need not have a scan chain yet, so a testbench goes round the registers. It forces their outputs, and finds
// their next states in one of three ways:
//
// - A library cell has its input pins probed.
// - A register that is an always block gets an edge of its clock or its gate, with its variable released and all others forced.
// - For any other register, the nearest nets with names before it are probed. That misses the gates in between.

import { groupBy, remember } from '../../../base/caches.js';
import { NONE } from '../../../base/lists.js';
import { quoted } from '../../../base/words.js';
import { gateDrivers, graphOf } from '../../../netlist/graph.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Netlist, Scope } from '../../../netlist/netlist.js';
import { libraryCellOf } from '../../../netlist/origin.js';
import { type Control, inputsOf, type Register } from '../../../netlist/register.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import type { PinLevelNetlist } from '../pins/pin-level-netlist.js';
import { spelled, type VerilogNames } from './verilog-names.js';

/** A net by its hierarchical name in Verilog, with its signal in the pin-level netlist. */
export interface NetPath {
  readonly path: string;
  readonly signal: Signal;
}

/** Some registers that take one edge together. */
export interface ClockEdge {
  readonly clocks: readonly string[];
  readonly isRising: boolean;
  readonly released: readonly NetPath[];
  /** Each variable, with the signal of its next state. */
  readonly checked: readonly NetPath[];
  /** The forced nets that the clock is one with. Releasing it releases them too. */
  readonly loosened: readonly NetPath[];
}

export interface ScanAccess {
  readonly forced: readonly NetPath[];
  /** The pins of cells, and the nets before other registers. */
  readonly pins: readonly NetPath[];
  readonly probed: readonly NetPath[];
  readonly edges: readonly ClockEdge[];
}

/** The net on whose edge a register stores, by all its names. `signal` is one of the netlist as it was read. */
interface ClockNet extends Control {
  readonly paths: readonly string[];
}

/** A register that can be given an edge. `index` is its place among the netlist's. */
interface Clocked {
  readonly index: number;
  readonly variables: readonly NetPath[];
  readonly clock: ClockNet;
}

/** Refuses a design with a register that no testbench can set. */
export function scanAccessOf(pinLevel: PinLevelNetlist, names: VerilogNames): ScanAccess {
  return new AccessPlanner(pinLevel, names).plan();
}

class AccessPlanner {
  readonly #forced = new Map<string, NetPath>();
  readonly #pins: NetPath[] = [];
  readonly #probed = new Map<string, NetPath>();
  /** For each signal of the netlist as it was read, the forced nets on it. */
  readonly #forcedOn = new Map<Signal, NetPath[]>();
  readonly #indexes: ReadonlyMap<Scope, number>;

  constructor(
    readonly pinLevel: PinLevelNetlist,
    readonly names: VerilogNames,
  ) {
    this.#indexes = new Map(pinLevel.original.scopes.map((scope, index) => [scope, index]));
  }

  plan(): ScanAccess {
    const { original } = this.pinLevel;
    const clocked: Clocked[] = [];
    const locals: Register[] = [];
    const holders = groupBy([...original.registers.keys()], (index) => original.scopes[original.registerScopes[index]]);
    const cells = new Set<Scope>();
    for (const [scope, indexes] of holders) {
      const cell = libraryCellOf(scope);
      this.#requirePath(cell ?? scope);
      if (cell) cells.add(cell);
      for (const [own, index] of cell ? [] : indexes.entries()) {
        locals[index] = scope.module.registers[own];
        const { nets, isVariable } = this.#storeOf(locals[index], scope.module);
        const variables = nets.map((name) => this.#force(scope, name, locals[index].q));
        const clock = isVariable ? this.#clockOf(locals[index], scope) : undefined;
        if (clock) clocked.push({ index, variables, clock });
        else this.#probeBefore(locals[index], scope);
      }
    }
    for (const cell of cells) this.#addPins(cell);

    const { groups, others } = groupsOf(clocked, original);
    for (const { index } of others) this.#probeBefore(locals[index], original.scopes[original.registerScopes[index]]);
    const edges = groups.map((group) => this.#edgeOf(group));
    return { forced: [...this.#forced.values()], pins: this.#pins, probed: [...this.#probed.values()], edges };
  }

  #edgeOf(group: readonly Clocked[]): ClockEdge {
    const { netlist } = this.pinLevel;
    const [{ clock }] = group;
    return {
      clocks: [...new Set(group.flatMap(({ clock }) => clock.paths))],
      isRising: clock.isActiveHigh,
      released: group.flatMap(({ variables }) => variables),
      checked: group.map(({ index, variables }) => ({ path: variables[0].path, signal: netlist.registers[index].d })),
      loosened: this.#forcedOn.get(clock.signal) ?? [],
    };
  }

  /** The nets to force for a register. Yosys does not say which of its names is the variable, so there all are. */
  #storeOf({ q, at }: Register, module: Module): { nets: readonly string[]; isVariable: boolean } {
    const { names } = this;
    const all = names.namesOf(q, module);
    if (!names.isNative) return { nets: all.length > 0 ? all : [names.madeUp(q)], isVariable: false };
    const own = all.find((name) => module.verilog?.stores.has(name));
    if (own !== undefined) return { nets: [own], isVariable: module.verilog?.stores.get(own) === 'variable' };
    const word = all.find((name) => names.isArrayWord(name, module));
    if (word !== undefined) this.#refuse(`${quoted(word)} is in an array, which Verilog cannot force`, at);
    const variables = this.#netsOn(q, module);
    const stray = all.find((name) => variables.length === 0 || names.isInUnnamedBlock(name, module));
    if (stray !== undefined) this.#refuse(`Yosys has made up the name of the register ${quoted(stray)}`, at);
    if (variables.length === 0) this.#refuse('this register drives no net of its own that could be forced', at);
    return { nets: variables, isVariable: names.isRtl };
  }

  /** Between the net and the register may lie an inverter, or the gate that says how an `if` reads an `x`. */
  #clockOf({ clock, doubt }: Register, scope: Scope): ClockNet | undefined {
    if (!clock || doubt) return undefined;
    const { module } = scope;
    const { falseValue, trueValue } = this.pinLevel.original.logic;
    for (let { signal, isActiveHigh } = clock; ; ) {
      const paths = this.#netsOn(signal, module).map((name) => this.#pathOf(scope, name));
      if (paths.length > 0) return { paths, signal: scope.signals[signal], isActiveHigh };
      const cell = gateDrivers(module)[signal];
      if (cell === NONE || module.cells.gate(cell).inputCount !== 1) return undefined;
      const [low, high] = [falseValue, trueValue].map((value) => module.cells.gate(cell).evaluate([value]));
      if (low === trueValue && high === falseValue) isActiveHigh = !isActiveHigh;
      else if (low !== falseValue || high !== trueValue) return undefined;
      [signal] = module.cells.inputs(cell);
    }
  }

  #requirePath(scope: Scope): void {
    for (let inner = scope; inner.parent; inner = inner.parent)
      if (!this.names.hasInstance(inner.label, inner.parent.module))
        this.#refuse(`Yosys has made up the name of the instance ${quoted(inner.label)}`, inner.at);
  }

  #refuse(cause: string, at: Place): never {
    const hint = this.names.isRtl
      ? `write the gates with yosys -p 'synth -flatten -auto-top; write_verilog -noattr gates.v' FILE, and give atpg and the simulator gates.v; or write the patterns as .test`
      : 'give it a net of its own, or write the patterns as .test';
    throw new InputError({ message: `no testbench can set this design's state: ${cause}`, at, hint });
  }

  #addPins(cell: Scope): void {
    for (const { name, signal, direction, supply } of cell.module.ports) {
      if (supply !== undefined) continue;
      if (direction === 'out') this.#force(cell, name, signal);
      else this.#pins.push(this.#netIn(cell, name, signal));
    }
  }

  #probeBefore(register: Register, scope: Scope): void {
    const { module } = scope;
    const read = new Set(inputsOf({ ...register, clock: undefined }));
    for (const signal of read) {
      const [name] = this.#netsOn(signal, module);
      const cell = gateDrivers(module)[signal];
      if (name !== undefined) this.#probe(scope, name, signal);
      else if (cell !== NONE) for (const input of module.cells.pins.at(cell)) read.add(input);
      else if (!this.names.isNative) this.#probe(scope, this.names.madeUp(signal), signal);
    }
  }

  #netsOn(signal: Signal, module: Module): string[] {
    return this.names.namesOf(signal, module).filter((name) => this.names.hasNet(name, module));
  }

  #force(scope: Scope, name: string, local: Signal): NetPath {
    const net = this.#netIn(scope, name, local);
    this.#forced.set(net.path, net);
    remember(this.#forcedOn, scope.signals[local], (): NetPath[] => []).push(net);
    return net;
  }

  #probe(scope: Scope, name: string, local: Signal): void {
    const net = this.#netIn(scope, name, local);
    this.#probed.set(net.path, net);
  }

  #netIn(scope: Scope, name: string, local: Signal): NetPath {
    const { signals } = this.pinLevel.netlist.scopes[this.#indexes.get(scope) as number];
    return { path: this.#pathOf(scope, name), signal: signals[local] };
  }

  #pathOf(scope: Scope, name: string): string {
    return this.names.pathTo(scope) + spelled(this.names.reference(name, scope.module));
  }
}

/**
 * Which registers can take an edge together, and which can take none. Forcing the clock must not change a next state,
 * and what the edge stores must stay: so one that feeds an asynchronous control or a latch, or races, goes alone.
 */
function groupsOf(clocked: readonly Clocked[], netlist: Netlist): { groups: Clocked[][]; others: Clocked[] } {
  const { registers, assumptions } = netlist;
  const graph = graphOf(netlist);
  const followed = ({ index }: Clocked): Signal[] => {
    const { kind, d, loads } = registers[index];
    return kind === 'latch' ? [d] : loads.flatMap(({ signal, value }) => [signal, value]);
  };
  const races = assumptions.some(({ kind }) => kind === 'no blocking race');
  const [groups, others]: [Clocked[][], Clocked[]] = [[], []];
  const edgeOf = ({ index, clock }: Clocked): string =>
    `${clock.signal} ${clock.isActiveHigh} ${registers[index].kind}`;
  for (const members of groupBy(clocked, edgeOf).values()) {
    const clock = members[0].clock.signal;
    const isData = graph.cone(members.map(({ index }) => registers[index].d)).signals.includes(clock);
    const moved = isData ? graph.fanOutCone(clock) : new Set<Signal>();
    const leading = new Set(graph.cone(members.flatMap(followed)).sources);
    const shared: Clocked[] = [];
    for (const member of members) {
      const { d, q } = registers[member.index];
      const followsItself = leading.has(q) && graph.cone(followed(member)).sources.includes(q);
      if (moved.has(d) || q === clock || followsItself) others.push(member);
      else if (races || leading.has(q)) groups.push([member]);
      else shared.push(member);
    }
    if (shared.length > 0) groups.push(shared);
  }
  return { groups, others };
}
