import { remember } from '../../base/remember.js';
import type { Signal } from '../../netlist/module.js';
import type { Place } from '../../source/source.js';
import { isInstance, type Part } from './part.js';

interface Driver {
  readonly part: Part;
  readonly pin: number;
}

const NONE = -1;

/** Who drives each net and who first reads it. Only a net with several drivers costs a list. */
export class Drivers {
  /** The nets with more than one driver, or with a weak one. */
  readonly contested = new Set<Signal>();
  readonly #parts: readonly Part[];
  readonly #firstParts: Int32Array;
  readonly #firstPins: Int32Array;
  readonly #firstReaders: Int32Array;
  readonly #others = new Map<Signal, Driver[]>();

  constructor(parts: readonly Part[], signalCount: number) {
    this.#parts = parts;
    this.#firstParts = new Int32Array(signalCount).fill(NONE);
    this.#firstPins = new Int32Array(signalCount);
    this.#firstReaders = new Int32Array(signalCount).fill(NONE);
    for (let index = 0; index < parts.length; index++) this.#enter(parts[index], index);
  }

  isDriven(net: Signal): boolean {
    return this.#firstParts[net] !== NONE;
  }

  of(net: Signal): Driver[] {
    if (!this.isDriven(net)) return [];
    return [{ part: this.#parts[this.#firstParts[net]], pin: this.#firstPins[net] }, ...(this.#others.get(net) ?? [])];
  }

  firstReader(net: Signal): Part | undefined {
    return this.#firstReaders[net] === NONE ? undefined : this.#parts[this.#firstReaders[net]];
  }

  #enter(part: Part, index: number): void {
    const { kind, pins } = part;
    const ports = isInstance(kind) ? kind.ports : undefined;
    for (let pin = 0; pin < pins.length; pin++) {
      const net = pins[pin];
      if (ports ? ports[pin].direction !== 'out' : pin < pins.length - 1) {
        if (this.#firstReaders[net] === NONE) this.#firstReaders[net] = index;
      } else if (this.#firstParts[net] === NONE) {
        this.#firstParts[net] = index;
        this.#firstPins[net] = pin;
        if (part.weakPins?.has(pin)) this.contested.add(net);
      } else this.#addOther(net, { part, pin });
    }
  }

  #addOther(net: Signal, driver: Driver): void {
    remember(this.#others, net, (): Driver[] => []).push(driver);
    this.contested.add(net);
  }
}

/** Moves each driver's output to a wire of its own, and returns those wires by strength. */
export function detach(drivers: readonly Driver[], wire: () => Signal): Contributions {
  const contributions: Contributions = { strong: [], weak: [], at: drivers[drivers.length - 1].part.at };
  for (const { part, pin } of drivers) {
    part.pins[pin] = wire();
    contributions[part.weakPins?.has(pin) ? 'weak' : 'strong'].push(part.pins[pin]);
  }
  return contributions;
}

/** What a net's drivers put on it. */
export interface Contributions {
  readonly strong: Signal[];
  readonly weak: Signal[];
  readonly at: Place;
}
