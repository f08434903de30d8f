import { remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import type { Value } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import type { Relation } from '../../../logic/relation.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Parts } from '../../../netlist/parts.js';
import type { Place } from '../../../source/source.js';
import { isInstance, isRegister, isWeak, type PartKind } from './wiring.js';

export interface Driver {
  readonly part: number;
  readonly pin: number;
}

/** What a net's drivers put on it. */
export interface Contributions {
  readonly strong: Signal[];
  readonly weak: Signal[];
  readonly at: Place;
}

/** Who drives each net and who first reads it. Only a net with several drivers costs a list. */
export class Drivers {
  /** The nets with more than one driver, or with a weak one. */
  readonly contested = new Set<Signal>();
  /** The pins of black boxes that may drive each net. They count as drivers only once they are added. */
  readonly tentative = new Map<Signal, Driver[]>();
  readonly #firstParts: Int32Array;
  readonly #firstPins: Int32Array;
  readonly #firstReaders: Int32Array;
  readonly #others = new Map<Signal, Driver[]>();

  constructor(
    readonly parts: Parts<PartKind>,
    signalCount: number,
  ) {
    this.#firstParts = new Int32Array(signalCount).fill(NONE);
    this.#firstPins = new Int32Array(signalCount);
    this.#firstReaders = new Int32Array(signalCount).fill(NONE);
    for (let part = 0; part < parts.count; part++) this.#enter(part);
  }

  isDriven(net: Signal): boolean {
    return this.#firstParts[net] !== NONE;
  }

  of(net: Signal): Driver[] {
    if (!this.isDriven(net)) return [];
    return [{ part: this.#firstParts[net], pin: this.#firstPins[net] }, ...(this.#others.get(net) ?? [])];
  }

  isWeak({ part, pin }: Driver): boolean {
    return isWeak(this.parts.kind(part), pin);
  }

  firstReader(net: Signal): number | undefined {
    return this.#firstReaders[net] === NONE ? undefined : this.#firstReaders[net];
  }

  add(net: Signal, part: number, pin: number): void {
    if (this.isDriven(net) || isWeak(this.parts.kind(part), pin)) this.contested.add(net);
    if (this.isDriven(net)) remember(this.#others, net, (): Driver[] => []).push({ part, pin });
    else {
      this.#firstParts[net] = part;
      this.#firstPins[net] = pin;
    }
  }

  /** Moves the output of each of a net's drivers to a wire of its own, and returns those wires by strength. */
  detach(net: Signal, wireFor: (driver: Driver) => Signal): Contributions {
    const drivers = this.of(net);
    const contributions: Contributions = { strong: [], weak: [], at: this.parts.at(drivers[drivers.length - 1].part) };
    for (const driver of drivers) {
      const wire = wireFor(driver);
      this.parts.pins.at(driver.part)[driver.pin] = wire;
      contributions[this.isWeak(driver) ? 'weak' : 'strong'].push(wire);
    }
    return contributions;
  }

  /** Moves some of a net's drivers to wires that nothing reads. */
  silence(net: Signal, silenced: readonly Driver[], newWire: () => Signal): void {
    const isSilenced = (driver: Driver): boolean =>
      silenced.some(({ part, pin }) => part === driver.part && pin === driver.pin);
    const staying = this.of(net).filter((driver) => !isSilenced(driver));
    for (const { part, pin } of silenced) this.parts.pins.at(part)[pin] = newWire();
    this.#firstParts[net] = NONE;
    this.#others.delete(net);
    for (const { part, pin } of staying) this.add(net, part, pin);
  }

  #enter(part: number): void {
    checkpoint();
    const kind = this.parts.kind(part);
    const instance = isInstance(kind) ? kind : undefined;
    const { starts, items } = this.parts.pins;
    for (let pin = 0, last = starts[part + 1] - starts[part] - 1; pin <= last; pin++) {
      const net = items[starts[part] + pin];
      if (instance ? instance.module.ports[pin].direction !== 'out' : pin < last) {
        if (this.#firstReaders[net] === NONE) this.#firstReaders[net] = part;
      } else if (instance?.tentativePins?.has(pin)) remember(this.tentative, net, () => []).push({ part, pin });
      else this.add(net, part, pin);
    }
  }
}

/** Finds the nets that may be left at `z`, as on a tri-state bus, by a search back through their drivers. */
export class FloatingNets {
  readonly #alwaysDriven = new Set<Signal>();
  readonly #relations = new Map<Relation, 'makes' | 'passes' | 'never'>();
  readonly #modules = new Map<Module, boolean>();

  constructor(
    readonly drivers: Drivers,
    readonly z: Value,
  ) {}

  mayFloat(net: Signal): boolean {
    const { parts } = this.drivers;
    const reached = new Set([net]);
    for (const signal of reached) {
      for (const driver of this.#alwaysDriven.has(signal) ? [] : this.drivers.of(signal)) {
        const kind = parts.kind(driver.part);
        if (this.drivers.isWeak(driver) || (isInstance(kind) && this.#holdsTristate(kind.module))) return true;
        if (isInstance(kind) || isRegister(kind)) continue;
        const effect = kind instanceof Gate ? this.#effectOf(kind) : 'passes';
        if (effect === 'makes') return true;
        if (effect === 'passes') for (const input of parts.pins.at(driver.part)) reached.add(input);
      }
    }
    for (const signal of reached) this.#alwaysDriven.add(signal);
    return false;
  }

  #effectOf(relation: Relation): 'makes' | 'passes' | 'never' {
    return remember(this.#relations, relation, () => {
      const floating = [...relation.rows()].filter((row) => row.at(-1) === this.z);
      if (floating.length === 0) return 'never';
      return floating.some((row) => row.indexOf(this.z) === relation.arity - 1) ? 'makes' : 'passes';
    });
  }

  #holdsTristate(module: Module): boolean {
    const makesZ = (relation: Relation): boolean => this.#effectOf(relation) === 'makes';
    const holds = ({ blackBox, cells, instances }: Module): boolean =>
      blackBox !== undefined ||
      cells.kinds.some(makesZ) ||
      instances.some((inner) => this.#holdsTristate(inner.module));
    return remember(this.#modules, module, holds);
  }
}
