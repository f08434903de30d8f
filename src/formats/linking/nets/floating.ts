import { remember } from '../../../base/caches.js';
import type { Value } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import type { Relation } from '../../../logic/relation.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Drivers } from './drivers.js';
import { isInstance, isRegister } from './part.js';

/** Tells the nets that their drivers may leave at `z`, as on a tri-state bus, from those that they always drive. */
export class Floating {
  readonly #firm = new Set<Signal>();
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
      for (const driver of this.#firm.has(signal) ? [] : this.drivers.of(signal)) {
        const kind = parts.kind(driver.part);
        if (this.drivers.isWeak(driver) || (isInstance(kind) && this.#holdsTristate(kind.module))) return true;
        if (isInstance(kind) || isRegister(kind)) continue;
        const effect = kind instanceof Gate ? this.#effectOf(kind) : 'passes';
        if (effect === 'makes') return true;
        if (effect === 'passes') for (const input of parts.pins.at(driver.part)) reached.add(input);
      }
    }
    for (const signal of reached) this.#firm.add(signal);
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
    return remember(
      this.#modules,
      module,
      ({ blackBox, cells, instances }) =>
        blackBox !== undefined ||
        cells.kinds.some((relation) => this.#effectOf(relation) === 'makes') ||
        instances.some((instance) => this.#holdsTristate(instance.module)),
    );
  }
}
