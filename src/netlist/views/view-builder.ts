import { IntList } from '../../base/lists.js';
import type { Alphabet } from '../../logic/alphabet.js';
import type { Relation } from '../../logic/relation.js';
import type { Place } from '../../source/source.js';
import type { Signal } from '../module.js';
import { baseOf, type Netlist } from '../netlist.js';
import { Cells } from '../parts.js';

/** A view in the making that keeps a netlist's signals and names, and some or all of its cells. */
export class ViewBuilder {
  readonly #alphabets: Alphabet[];
  readonly #cells = new Cells();
  readonly #cellScopes = new IntList();

  constructor(
    readonly netlist: Netlist,
    keeps: (cell: number) => boolean = () => true,
    replaced: (relation: Relation) => Relation = (relation) => relation,
  ) {
    const { alphabets, cells, cellScopes } = netlist;
    this.#alphabets = [...alphabets];
    for (let cell = 0; cell < cells.count; cell++) {
      if (!keeps(cell)) continue;
      this.#cells.copy(replaced(cells.relation(cell)), cells, cell);
      this.#cellScopes.push(cellScopes[cell]);
    }
  }

  /** A new signal, with the values of another. */
  wireLike(signal: Signal): Signal {
    return this.#alphabets.push(this.#alphabets[signal]) - 1;
  }

  /** `scope` is an index in the netlist's scopes. */
  add(relation: Relation, pins: ArrayLike<Signal>, at: Place, scope: number, label?: string): void {
    this.#cells.add(relation, pins, at, label);
    this.#cellScopes.push(scope);
  }

  finish(): Netlist {
    const [alphabets, cells, cellScopes] = [this.#alphabets, this.#cells, this.#cellScopes.view()];
    return { ...this.netlist, alphabets, cells, pins: cells.pins, cellScopes, base: baseOf(this.netlist) };
  }
}
