import { memoised } from '../../base/caches.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { libraryCellOf } from '../../netlist/origin.js';
import { type Component, componentAt, componentsOn, isLeafModule } from './component.js';

/** The components of a netlist that have no inside, found from its signals, its cells and its registers. */
export class Leaves {
  /** For each signal, the index of the outermost scope that has it, and its number there. */
  readonly #homes: Int32Array;
  readonly #locals: Int32Array;
  /** Each instance's component index in its parent. */
  readonly #positions = new Map<Scope, number>();

  static readonly of = memoised((netlist: Netlist) => new Leaves(netlist));

  private constructor(readonly netlist: Netlist) {
    const { alphabets, scopes } = netlist;
    this.#homes = new Int32Array(alphabets.length);
    this.#locals = new Int32Array(alphabets.length);
    for (let index = scopes.length - 1; index >= 0; index--) {
      const { signals, children, module } = scopes[index];
      for (let local = 0; local < signals.length; local++) {
        this.#homes[signals[local]] = index;
        this.#locals[signals[local]] = local;
      }
      for (const [i, child] of children.entries()) this.#positions.set(child, module.cells.count + i);
    }
  }

  /** The outermost scope that has a signal. */
  homeOf(signal: Signal): Scope {
    return this.netlist.scopes[this.#homes[signal]];
  }

  /** The library cell or the black box that a signal is internal to. */
  enclosing(signal: Signal): Component | undefined {
    return this.ofScope(this.homeOf(signal));
  }

  /** The leaves that have a pin on a signal, at any depth. */
  on(signal: Signal): Component[] {
    if (this.enclosing(signal)) return [];
    const within = (scope: Scope, local: Signal): Component[] =>
      componentsOn(scope, local, this.netlist).flatMap((component) => {
        if (component.kind !== 'instance') return component;
        const ports = component.scope.module.ports.filter((_, i) => component.pins[i].local === local);
        return ports.flatMap((port) => within(component.scope, port.signal));
      });
    return [...new Set(within(this.homeOf(signal), this.#locals[signal]))];
  }

  ofCell(cell: number): Component {
    return this.#among(this.netlist.cellScopes, cell, () => 0);
  }

  ofRegister(register: number): Component {
    const firstIndex = ({ module }: Scope): number => module.cells.count + module.instances.length;
    return this.#among(this.netlist.registerScopes, register, firstIndex);
  }

  /** The library cell or the black box that a scope is, or lies in. */
  ofScope(scope: Scope): Component | undefined {
    const leaf = libraryCellOf(scope) ?? scope;
    if (!leaf.parent || !isLeafModule(leaf.module)) return undefined;
    return componentAt(leaf.parent, this.#positions.get(leaf) as number, this.netlist);
  }

  /** The cells of a scope lie together, in its module's order, and so do its registers. */
  #among(scopeIndexes: Int32Array, part: number, firstIndex: (scope: Scope) => number): Component {
    const scope = this.netlist.scopes[scopeIndexes[part]];
    const position = (): number => part - scopeIndexes.indexOf(scopeIndexes[part]);
    return this.ofScope(scope) ?? componentAt(scope, firstIndex(scope) + position(), this.netlist);
  }
}
