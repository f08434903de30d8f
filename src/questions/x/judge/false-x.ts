import { remember } from '../../../base/caches.js';
import { isOpen, only } from '../../../logic/domain.js';
import { RowIndex } from '../../../logic/row-index.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import { type Origin, originOfCell } from '../../../netlist/origin.js';
import { ANY } from '../../../rules/rule.js';
import type { UnknownSignals, XSimulation } from './x-simulation.js';

/** A gate at which an X first becomes false: its value is certain, though those of its inputs do not make it so. */
export interface Reconvergence extends Origin {
  readonly signal: Signal;
  /** The X sources that reach it along more than one of its inputs. */
  readonly sources: readonly Signal[];
}

/** Follows a false X back to where it arises. */
export class FalseXTracer {
  readonly #causes = new Map<number, readonly Signal[]>();
  readonly #found = new Map<number, Reconvergence>();

  /** `truth` holds the exact domains in the cones of the false X outputs. */
  constructor(
    readonly simulation: XSimulation,
    readonly truth: Int32Array,
    readonly matters: UnknownSignals['matters'],
  ) {}

  trace(output: Signal): Reconvergence[] {
    const { drivers } = graphOf(this.simulation.netlist);
    const origins: Reconvergence[] = [];
    const falseXs = new Set([output]);
    for (const signal of falseXs) {
      const gate = drivers[signal];
      if (gate === SOURCE) continue;
      const causes = remember(this.#causes, gate, () => this.#falseInputsBehind(gate));
      for (const cause of causes) falseXs.add(cause);
      if (causes.length === 0) origins.push(remember(this.#found, gate, () => this.#reconvergenceAt(gate)));
    }
    return origins;
  }

  #falseInputsBehind(gate: number): Signal[] {
    if (!this.#followsFromInputs(gate)) return [];
    return this.#inputsOf(gate).filter((input) => this.matters(input, gate) && this.#isFalseX(input));
  }

  #isX(signal: Signal): boolean {
    return this.simulation.values[signal] === this.simulation.x;
  }

  #isFalseX(signal: Signal): boolean {
    return this.#isX(signal) && !isOpen(this.truth[signal]) && this.truth[signal] !== only(this.simulation.x);
  }

  #inputsOf(gate: number): Signal[] {
    return Array.from(this.simulation.netlist.cells.inputs(gate));
  }

  #followsFromInputs(gate: number): boolean {
    const relation = this.simulation.netlist.cells.relation(gate);
    const index = RowIndex.of(relation);
    index.select([...this.#inputsOf(gate).map((input) => this.truth[input]), ANY]);
    return !isOpen(index.occurring(relation.arity - 1, ANY));
  }

  #reconvergenceAt(gate: number): Reconvergence {
    const { netlist } = this.simulation;
    const isRealX = (signal: Signal, reader: number): boolean =>
      this.#isX(signal) && !this.#isFalseX(signal) && this.matters(signal, reader);
    const paths = new Map<Signal, number>();
    for (const input of this.#inputsOf(gate).filter((signal) => isRealX(signal, gate))) {
      for (const source of graphOf(netlist).cone([input], isRealX).sources)
        paths.set(source, (paths.get(source) ?? 0) + 1);
    }
    // In a logic as pessimistic as Bochvar's, a single path can make a false X.
    const reconverging = [...paths.keys()].filter((source) => paths.get(source) !== 1);
    const sources = (reconverging.length > 0 ? reconverging : [...paths.keys()]).sort((a, b) => a - b);
    return { ...originOfCell(netlist, gate), signal: netlist.pins.last(gate), sources };
  }
}
