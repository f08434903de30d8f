import { remember } from '../../base/caches.js';
import type { Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { graphOf } from '../../netlist/graph.js';
import { type Module, type Signal, suppliesOf } from '../../netlist/module.js';
import { flatten, type Netlist } from '../../netlist/netlist.js';
import { evaluate } from '../../simulation/evaluate.js';

const insides = new WeakMap<Module, CellInside>();

/** A library cell on its own. What its symbol shows is found from what it does, since names differ between vendors. */
export class CellInside {
  readonly netlist: Netlist;
  /** The indexes of the ports, but for the supplies, which are taken to be on. */
  readonly ports: readonly number[];
  readonly #supplies: ReadonlyMap<Signal, Value>;

  static of(module: Module, logic: Logic): CellInside {
    return remember(insides, module, () => new CellInside(module, logic));
  }

  private constructor(module: Module, logic: Logic) {
    this.netlist = flatten(module, logic);
    this.ports = [...module.ports.keys()].filter((port) => module.ports[port].supply === undefined);
    this.#supplies = new Map(suppliesOf(module).map(({ signal, supply }) => [signal, supply]));
  }

  /** The inputs, the registers' outputs and the free wires that gates compute some signals from. */
  sourcesOf(signals: readonly Signal[]): readonly Signal[] {
    return graphOf(this.netlist)
      .cone(signals)
      .sources.filter((source) => !this.#supplies.has(source));
  }

  /** A signal's value for each row of false and true on some inputs, of which the first is the lowest bit. */
  tableOf(signal: Signal, inputs: readonly Signal[]): Value[] {
    const { netlist } = this;
    const { gates } = graphOf(this.netlist).cone([signal]);
    const values = new Uint8Array(netlist.alphabets.length);
    for (const [supply, value] of this.#supplies) values[supply] = value;
    return Array.from({ length: 2 ** inputs.length }, (_, row) => {
      for (const [i, input] of inputs.entries())
        values[input] = (row >> i) & 1 ? netlist.logic.trueValue : netlist.logic.falseValue;
      evaluate(netlist, gates, values);
      return values[signal];
    });
  }
}
