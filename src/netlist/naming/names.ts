import { NONE } from '../../base/lists.js';
import { remember } from '../../base/remember.js';
import { Gate } from '../../logic/gate.js';
import { type BusBit, findBuses } from '../buses.js';
import type { NamedSignal, Signal } from '../module.js';
import type { Netlist, Scope } from '../netlist.js';
import { cycleOf, isUnrolled, phaseOf, type Unrolled } from '../timeline.js';
import type { NextStates } from './next-states.js';
import { PreferredNames } from './preferred-names.js';
import { TimedNames } from './timed-names.js';

/** An unnamed signal is called by its expression only while that stays easy to read. */
const MAX_EXPRESSION = 32;

export type NameVisitor = (name: string, signal: Signal, scope: Scope) => void;

/** From a netlist's signals to the user's names, and back. */
export interface Names {
  /** Visits every name, outer scopes first. An instance's ports are further names of the signals outside it. */
  visit(visitor: NameVisitor): void;
  all(): NamedSignal[];
  find(path: string): Signal | undefined;
  /** The bits of a bus, highest first. */
  findBus(path: string): BusBit[] | undefined;
  /** The name that a signal goes by: a port of the top, or else its outermost name. */
  given(signal: Signal): string | undefined;
  /** A signal's name. One that the source leaves unnamed is called `not(s)`, `'1'` or, failing that, `and#17`. */
  name(signal: Signal): string;
  /** A name by which `find` finds a signal. Two unnamed ones may both be `not(s)`, so those end in their number. */
  address(signal: Signal): string;
}

const instances = new WeakMap<Netlist, Names>();

export const Names = {
  of(netlist: Netlist): Names {
    return remember(instances, netlist, () =>
      isUnrolled(netlist) ? new TimedNames(netlist, Names.of(netlist.base)) : new ScopedNames(netlist),
    );
  },
};

/** A signal of an unrolled netlist under its name. Only a passing value between two cycles is not `timed`. */
export function timedSignal(signal: Signal, netlist: Unrolled): NamedSignal {
  const { base, time } = netlist;
  const moment = time.signalMoments[signal];
  const name = Names.of(netlist).name(signal);
  if (phaseOf(moment) !== 'cycle' || time.baseSignals[signal] === NONE) return { name, signal };
  return { name, signal, timed: { name: Names.of(base).name(time.baseSignals[signal]), cycle: cycleOf(moment) } };
}

/** The names in a netlist's scopes. Each index is built on first use. */
class ScopedNames implements Names {
  readonly #netlist: Netlist;
  readonly #children = new Map<Scope, Map<string, Scope>>();
  readonly #buses = new Map<Scope, Map<string, BusBit[]>>();
  #preferred: PreferredNames | undefined;
  #drivers: Map<Signal, number> | undefined;

  constructor(netlist: Netlist) {
    this.#netlist = netlist;
  }

  visit(visitor: NameVisitor): void {
    for (const scope of this.#netlist.scopes) {
      scope.module.names.forEach((signal, name) => void visitor(scope.prefix + name, scope.signals[signal], scope));
    }
  }

  all(): NamedSignal[] {
    const all: NamedSignal[] = [];
    this.visit((name, signal) => all.push({ name, signal }));
    return all;
  }

  find(path: string): Signal | undefined {
    const named = this.#resolve(path, (scope, name) => {
      const signal = scope.module.names.get(name);
      return signal === undefined ? undefined : scope.signals[signal];
    });
    if (named !== undefined) return named;
    const next = this.#nextStatesFor(path)?.signals.get(path);
    if (next !== undefined) return next;
    const numbered = Number(/#(\d+)$/.exec(path)?.[1]);
    return numbered < this.#netlist.alphabets.length && this.address(numbered) === path ? numbered : undefined;
  }

  findBus(path: string): BusBit[] | undefined {
    const bus = this.#resolve(path, (scope, name) => remember(this.#buses, scope, busesIn).get(scope.prefix + name));
    return bus ?? this.#nextStatesFor(path)?.buses.get(path);
  }

  given(signal: Signal): string | undefined {
    return this.#preferredNames().get(signal);
  }

  name(signal: Signal): string {
    const given = this.given(signal);
    if (given !== undefined) return given;
    const cell = this.#driverOfUnnamed(signal);
    if (cell === undefined) return `wire#${signal}`;
    const gate = this.#netlist.cells.relation(cell).name;
    const inputs = [...this.#netlist.pins.at(cell).subarray(0, -1)].map((input) => this.given(input));
    if (inputs.length === 0) return `'${gate}'`;
    const expression = `${gate}(${inputs.join(',')})`;
    return inputs.includes(undefined) || expression.length > MAX_EXPRESSION ? `${gate}#${signal}` : expression;
  }

  address(signal: Signal): string {
    const name = this.name(signal);
    return this.given(signal) !== undefined || name.endsWith(`#${signal}`) ? name : `${name}#${signal}`;
  }

  #nextStatesFor(path: string): NextStates | undefined {
    return path.startsWith('next(') ? this.#preferredNames().nextStates : undefined;
  }

  #preferredNames(): PreferredNames {
    this.#preferred ??= new PreferredNames(this.#netlist);
    return this.#preferred;
  }

  #driverOfUnnamed(signal: Signal): number | undefined {
    if (!this.#drivers) {
      const { cells, pins } = this.#netlist;
      this.#drivers = new Map();
      for (let cell = cells.count - 1; cell >= 0; cell--) {
        const drives = cells.relation(cell) instanceof Gate && !this.#preferredNames().has(pins.last(cell));
        if (drives) this.#drivers.set(pins.last(cell), cell);
      }
    }
    return this.#drivers.get(signal);
  }

  /** Names and labels may hold dots themselves, so every dot is tried as the end of a label. */
  #resolve<T>(
    path: string,
    lookUp: (scope: Scope, name: string) => T | undefined,
    scope: Scope = this.#netlist.scopes[0],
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
