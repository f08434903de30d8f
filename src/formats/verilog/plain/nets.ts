import { NameTable } from '../../../base/name-table.js';
import type { Signal } from '../../../netlist/module.js';
import type { Tokens } from '../../parsing/tokens.js';
import { type ModuleScope, positionOf } from '../module/scope.js';
import type { Net } from './plan.js';

/** Finds the nets that tokens name. A wire of one bit takes no string and no entry in its scope. */
export class PlainNets {
  /** The names that stand for more than that: vectors, parameters, and inputs that are held. */
  readonly #others = new NameTable();

  /** Everything must have been declared. */
  constructor(
    readonly scope: ModuleScope,
    held: Iterable<string>,
  ) {
    for (const [name, { bounds }] of scope.entries) if (bounds) this.#others.set(name, 0);
    for (const name of held) this.#others.set(name, 0);
  }

  isWire(tokens: Tokens, name: number): boolean {
    return (
      this.#others.size === 0 ||
      this.#others.get(tokens.source(name).text, tokens.offset(name), tokens.end(name)) === undefined
    );
  }

  /** Nothing unless each is one bit of a net. */
  signalsOf(nets: readonly Net[], tokens: Tokens, start: number): Signal[] | undefined {
    const signals = new Array<Signal>(nets.length);
    for (let net = 0; net < nets.length; net++) {
      const { name, index } = nets[net];
      const signal =
        index === undefined ? this.#whole(tokens, start + name) : this.#bit(tokens, start + name, start + index);
      if (signal === undefined) return undefined;
      signals[net] = signal;
    }
    return signals;
  }

  #whole(tokens: Tokens, name: number): Signal | undefined {
    if (!this.isWire(tokens, name)) return undefined;
    const { text } = tokens.source(name);
    const end = tokens.end(name);
    // An escaped name may look like a bit of a vector.
    if (text[end - 1] === ']' && this.#others.size > 0) return this.scope.bitsOf(tokens.at(name))[0] as Signal;
    return this.scope.wiring.builder.signal(text, tokens.offset(name), end);
  }

  #bit(tokens: Tokens, name: number, index: number): Signal | undefined {
    const entry = this.scope.entries.get(tokens.text(name));
    if (!entry?.bounds || entry.value !== undefined) return undefined;
    return this.scope.bitsOf(entry.at)[positionOf(entry.bounds, Number(tokens.text(index)))] as Signal | undefined;
  }
}
