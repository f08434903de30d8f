import { remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { type Module, type Signal, suppliesOf } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { flatten, type Netlist, type Scope } from '../../../netlist/netlist.js';
import { functionalCut } from '../../../netlist/views/cut.js';
import { type Branch, type PinLevelModule, pinLevelModule } from './pin-level-module.js';

/** One instant of a circuit, as a function, with a wire for each pin that the file has. Faults sit on those wires. */
export class PinLevelNetlist {
  /** Its scopes and its registers are those of the `original`, in the same order. */
  readonly netlist: Netlist;
  readonly branches: Branch[] = [];
  /** The nets that the file has, as against the insides of its gates. Each maps to the instance that drives it. */
  readonly nets = new Map<Signal, Scope>();
  /** The constants that pins are tied to, and that are no nets. */
  readonly literals = new Set<Signal>();
  readonly supplies = new Set<Signal>();
  /** The wires on which the several drivers of a net reach it. */
  readonly drivers = new Set<Signal>();
  /** What each register holds once its asynchronous controls have acted. A fault on that net comes after it. */
  readonly states: readonly Signal[];
  readonly #originals: Int32Array;

  constructor(readonly original: Netlist) {
    const modules = new Map<Module, PinLevelModule>();
    const expand = (module: Module): PinLevelModule =>
      remember(modules, module, () => pinLevelModule(module, original, (inner) => expand(inner).module));
    const flat = flatten(expand(original.top).module, original.logic);
    this.netlist = functionalCut(flat).netlist;
    this.states = flat.registers.map(({ q }) => q);
    this.#originals = new Int32Array(this.netlist.alphabets.length).fill(NONE);

    for (const [index, scope] of original.scopes.entries()) {
      const { signals } = this.netlist.scopes[index];
      for (const { signal } of suppliesOf(scope.module)) this.supplies.add(signals[signal]);
      for (let local = 0; local < scope.signals.length; local++) this.#originals[signals[local]] = scope.signals[local];
      const isInsideCell = scope.parent !== undefined && !showsGates(scope);
      if (isInsideCell) continue;
      const { branches, outputs, literals, drivers } = expand(scope.module);
      const inside = (instance?: number): Scope => (instance === undefined ? scope : scope.children[instance]);
      for (const { signal, instance } of outputs) this.nets.set(signals[signal], inside(instance));
      for (const signal of literals) this.literals.add(signals[signal]);
      for (const signal of drivers) this.drivers.add(signals[signal]);
      for (const { net, wire, reader, pin, instance, at } of branches) {
        checkpoint();
        const named = typeof reader === 'string' ? scope.prefix + reader : signals[reader];
        this.branches.push({ net: signals[net], wire: signals[wire], reader: named, pin, scope: inside(instance), at });
      }
    }
    const read = new Set(this.branches.map(({ net }) => net));
    for (const signal of this.drivers) if (!read.has(signal)) this.nets.delete(signal);
    for (const net of read) if (!this.nets.has(net)) this.nets.set(net, original.scopes[0]);
    for (const signal of this.literals) {
      if (Names.of(original).given(this.#originals[signal]) === undefined) this.nets.delete(signal);
      else this.literals.delete(signal);
    }
  }

  /** The signal of the netlist as it was read that one of this view stands for, or `NONE`. */
  originalOf(signal: Signal): Signal {
    return this.#originals[signal];
  }

  nameOf(signal: Signal): string {
    const names = Names.of(this.original);
    return this.literals.has(signal) ? names.name(this.#originals[signal]) : names.address(this.#originals[signal]);
  }
}

/** Whether the user sees the gates of an instance. */
function showsGates(scope: Scope): boolean {
  for (let inner = scope; inner.parent; inner = inner.parent)
    if (inner.module.isLibraryCell || inner.module.blackBox) return false;
  return true;
}
