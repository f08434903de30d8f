import { memoised, remember } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import { type BusBit, findBuses } from '../buses.js';
import { gateDrivers } from '../graph.js';
import type { NamedSignal, Signal } from '../module.js';
import type { Netlist, Scope } from '../netlist.js';
import { libraryCellOf } from '../origin.js';
import { cycleOf, isUnrolled, passingName, phaseOf, type Timeline, timedName, type Unrolled } from '../timeline.js';
import { type LocalName, type NextStates, nextStatesOfCells } from './next-states.js';

/** An unnamed signal is called by its expression only while that stays easy to read. */
const MAX_EXPRESSION = 32;

type NameVisitor = (name: string, signal: Signal, scope: Scope) => void;

/** From a netlist's signals to the user's names, and back. */
export abstract class Names {
  static readonly of = memoised(
    (netlist: Netlist): Names =>
      isUnrolled(netlist) ? new TimedNames(netlist, Names.of(netlist.base)) : new ScopedNames(netlist),
  );

  /** Visits every name, outer scopes first. An instance's ports are further names of the signals outside it. */
  abstract visit(visitor: NameVisitor): void;

  abstract find(path: string): Signal | undefined;
  /** The bits of a bus, highest first. */
  abstract findBus(path: string): BusBit[] | undefined;
  /** The name that a signal goes by: a port of the top, or else its outermost name. */
  abstract given(signal: Signal): string | undefined;
  /** A signal's name. One that the source leaves unnamed is called `not(s)`, `'1'` or, failing that, `and#17`. */
  abstract name(signal: Signal): string;
  /** A name by which `find` finds a signal. Two unnamed ones may both be `not(s)`, so those end in their number. */
  abstract address(signal: Signal): string;

  all(): NamedSignal[] {
    const all: NamedSignal[] = [];
    this.visit((name, signal) => all.push({ name, signal }));
    return all;
  }

  /** The signal whose `address` ends in its number, among `count` signals. */
  protected findNumbered(path: string, count: number): Signal | undefined {
    const signal = Number(/#(\d+)$/.exec(path)?.[1]);
    return signal < count && this.address(signal) === path ? signal : undefined;
  }
}

/** A signal of an unrolled netlist under its name. Only a passing value between two cycles is not `timed`. */
export function timedSignal(signal: Signal, netlist: Unrolled): NamedSignal {
  const { base, time } = netlist;
  const moment = time.signalMoments[signal];
  const name = Names.of(netlist).name(signal);
  if (phaseOf(moment) !== 'cycle' || time.baseSignals[signal] === NONE) return { name, signal };
  return { name, signal, timed: { name: Names.of(base).name(time.baseSignals[signal]), cycle: cycleOf(moment) } };
}

/** The names in a netlist's scopes. Each index is built on first use. */
class ScopedNames extends Names {
  readonly #children = new Map<Scope, Map<string, Scope>>();
  readonly #buses = new Map<Scope, Map<string, BusBit[]>>();
  #preferred: PreferredNames | undefined;

  constructor(readonly netlist: Netlist) {
    super();
  }

  visit(visitor: NameVisitor): void {
    for (const scope of this.netlist.scopes) {
      scope.module.names.forEach((signal, name) => void visitor(scope.prefix + name, scope.signals[signal], scope));
    }
  }

  find(path: string): Signal | undefined {
    const named = this.#resolve(path, (scope, name) => {
      const signal = scope.module.names.get(name);
      return signal === undefined ? undefined : scope.signals[signal];
    });
    return named ?? this.#nextStates()?.signals.get(path) ?? this.findNumbered(path, this.netlist.alphabets.length);
  }

  findBus(path: string): BusBit[] | undefined {
    const bus = this.#resolve(path, (scope, name) => remember(this.#buses, scope, busesIn).get(scope.prefix + name));
    return bus ?? this.#nextStates()?.buses.get(path);
  }

  given(signal: Signal): string | undefined {
    return this.#preferredNames().get(signal);
  }

  name(signal: Signal): string {
    const given = this.given(signal);
    if (given !== undefined) return given;
    const cell = gateDrivers(this.netlist)[signal] ?? NONE;
    if (cell === NONE) return `wire#${signal}`;
    const gate = this.netlist.cells.relation(cell).name;
    const inputs = [...this.netlist.cells.inputs(cell)].map((input) => this.given(input));
    if (inputs.length === 0) return `'${gate}'`;
    const expression = `${gate}(${inputs.join(',')})`;
    return inputs.includes(undefined) || expression.length > MAX_EXPRESSION ? `${gate}#${signal}` : expression;
  }

  address(signal: Signal): string {
    const name = this.name(signal);
    return this.given(signal) !== undefined || name.endsWith(`#${signal}`) ? name : `${name}#${signal}`;
  }

  #nextStates(): NextStates | undefined {
    return this.netlist.registers.length > 0 ? this.#preferredNames().nextStates : undefined;
  }

  #preferredNames(): PreferredNames {
    this.#preferred ??= new PreferredNames(this.netlist);
    return this.#preferred;
  }

  /** Names and labels may hold dots themselves, so every dot is tried as the end of a label. */
  #resolve<T>(
    path: string,
    lookUp: (scope: Scope, name: string) => T | undefined,
    scope: Scope = this.netlist.scopes[0],
  ): T | undefined {
    let found = lookUp(scope, path);
    for (let dot = path.indexOf('.'); found === undefined && dot >= 0; dot = path.indexOf('.', dot + 1)) {
      const children = remember(this.#children, scope, () => new Map(scope.children.map((c) => [c.label, c])));
      const child = children.get(path.slice(0, dot));
      found = child && this.#resolve(path.slice(dot + 1), lookUp, child);
    }
    return found;
  }
}

function busesIn({ module, prefix, signals }: Scope): Map<string, BusBit[]> {
  const named = [...module.names].map(([name, signal]) => ({ name: prefix + name, signal: signals[signal] }));
  return findBuses(named, (bus) => module.ascendingBuses.has(bus.slice(prefix.length)));
}

const UNNAMED = -1;
const PORT = -2;

/** The name that each signal goes by. It keeps only where that is, since a report spells few of a million. */
class PreferredNames {
  readonly nextStates: NextStates;
  /** For each signal, its name's scope and its entry among that module's names; or `PORT` and the port's index. */
  readonly #scopes: Int32Array;
  readonly #entries: Int32Array;
  readonly #renamed: ReadonlyMap<Signal, string>;

  constructor(readonly netlist: Netlist) {
    const { alphabets, scopes, top } = netlist;
    this.#scopes = new Int32Array(alphabets.length).fill(UNNAMED);
    this.#entries = new Int32Array(alphabets.length);
    const offer = (signal: Signal, scope: number, entry: number): void => {
      if (this.#scopes[signal] !== UNNAMED) return;
      this.#scopes[signal] = scope;
      this.#entries[signal] = entry;
    };
    for (let port = 0; port < top.ports.length; port++) offer(top.ports[port].signal, PORT, port);
    for (const [index, { module, signals }] of scopes.entries()) {
      const named = module.names.values();
      for (let entry = 0; entry < named.length; entry++) offer(signals[named[entry]], index, entry);
    }
    this.nextStates = nextStatesOfCells(netlist, (signal) => this.#homeOf(signal));
    this.#renamed = new Map(Array.from(this.nextStates.signals, ([name, signal]) => [signal, name]));
  }

  get(signal: Signal): string | undefined {
    const home = this.#homeOf(signal);
    return this.#renamed.get(signal) ?? (home && home.scope.prefix + home.name);
  }

  #homeOf(signal: Signal): LocalName | undefined {
    const { scopes, top } = this.netlist;
    const index = this.#scopes[signal] ?? UNNAMED;
    const entry = this.#entries[signal];
    if (index === UNNAMED) return undefined;
    if (index === PORT) return { scope: scopes[0], name: top.ports[entry].name };
    return { scope: scopes[index], name: scopes[index].module.names.nameAt(entry) };
  }
}

/** The names of an unrolled netlist: those of its base, each with a cycle. */
class TimedNames extends Names {
  readonly time: Timeline;

  constructor(
    readonly netlist: Unrolled,
    readonly base: Names,
  ) {
    super();
    this.time = netlist.time;
  }

  /** Library cells' own names would outnumber the rest in every cycle, so they are only found. */
  visit(visitor: NameVisitor): void {
    const { frames } = this.time;
    this.base.visit((name, signal, scope) => {
      if (libraryCellOf(scope)) return;
      for (let cycle = 0; cycle < frames.length; cycle++) visitor(timedName(name, cycle), frames[cycle][signal], scope);
    });
  }

  find(path: string): Signal | undefined {
    const { name, cycle } = this.#split(path) ?? {};
    const signal = name === undefined ? undefined : this.base.find(name);
    if (signal !== undefined) return this.time.frames[cycle as number][signal];
    return this.findNumbered(path, this.time.baseSignals.length);
  }

  findBus(path: string): BusBit[] | undefined {
    const parts = this.#split(path);
    if (!parts) return undefined;
    const { name, cycle } = parts;
    return this.base.findBus(name)?.map((bit) => inCycle(bit, cycle, this.time));
  }

  given(signal: Signal): string | undefined {
    const name = this.#isPassing(signal) ? undefined : this.base.given(this.time.baseSignals[signal]);
    return name === undefined ? undefined : this.#timed(name, signal);
  }

  /** A passing value says its phase too: `q@3.rise`. */
  name(signal: Signal): string {
    const base = this.time.baseSignals[signal];
    return base === NONE ? this.#helperName(signal) : this.#timed(this.base.name(base), signal);
  }

  address(signal: Signal): string {
    if (this.#isPassing(signal)) return `${this.name(signal)}#${signal}`;
    return this.#timed(this.base.address(this.time.baseSignals[signal]), signal);
  }

  /** A signal that is no value of the base's is a constant, or says whether a register's clock has an edge. */
  #helperName(signal: Signal): string {
    const { cells, base } = this.netlist;
    const cell = gateDrivers(this.netlist)[signal];
    const clock = base.registers[this.time.cellRegisters[cell]]?.clock;
    if (!clock) return `'${cells.relation(cell).name}'`;
    return this.#timed(`${clock.isActiveHigh ? 'pos' : 'neg'}edge(${this.base.name(clock.signal)})`, signal);
  }

  #isPassing(signal: Signal): boolean {
    return phaseOf(this.time.signalMoments[signal]) !== 'cycle';
  }

  #timed(name: string, signal: Signal): string {
    const moment = this.time.signalMoments[signal];
    return this.#isPassing(signal) ? passingName(name, moment) : timedName(name, cycleOf(moment));
  }

  #split(path: string): { name: string; cycle: number } | undefined {
    const match = /@(\d+)$/.exec(path);
    const cycle = Number(match?.[1]);
    return match && cycle < this.time.cycles ? { name: path.slice(0, match.index), cycle } : undefined;
  }
}

/** A named signal of the base, as it is in one cycle. */
export function inCycle<T extends NamedSignal>(named: T, cycle: number, { frames }: Timeline): T {
  const { name, signal } = named;
  return { ...named, name: timedName(name, cycle), signal: frames[cycle][signal], timed: { name, cycle } };
}

/** `q` for `q@3`. */
export function untimedName({ name, timed }: NamedSignal): string {
  return timed?.name ?? name;
}
