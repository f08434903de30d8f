import { remember } from '../../base/caches.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { libraryCellOf } from '../../netlist/origin.js';
import { bitsOf, type DumpScope, hasBits, type Variable } from './header.js';

/** One bit of a dump's variable, counted from the left, that is a net of the netlist. */
export interface Match {
  readonly scope: DumpScope;
  readonly variable: Variable;
  readonly bit: number;
  readonly signal: Signal;
}

/** How a scope of a dump fits a netlist. */
export interface Fit {
  readonly scope: DumpScope;
  readonly matches: readonly Match[];
  /** How many of its bits and scopes match nothing in the netlist, and how many of those are bits. */
  readonly foreign: number;
  readonly foreignBits: number;
}

/** A key that two different nets share, and that therefore stands for neither. */
const AMBIGUOUS = -1;

/** A netlist's names, to be found however a simulator spells them. The insides of library cells are left out. */
export class NetNames {
  readonly #exact = new Map<string, Signal>();
  /** VHDL's simulators change the letter case. */
  #folded: Map<string, Signal> | undefined;
  /** Every prefix of a name that ends at a dot, in lower case. */
  readonly #paths = new Set<string>();
  readonly #instances = new Set<string>();

  constructor(readonly netlist: Netlist) {
    for (const scope of netlist.scopes) this.#enter(scope);
  }

  get count(): number {
    return this.#exact.size;
  }

  /** The signal of each of a variable's bits, if it is one. `path` leads to it from the design's scope. */
  signalsOf(variable: Variable, path = ''): (Signal | undefined)[] {
    if (!hasBits(variable) || /^param/i.test(variable.type)) return [];
    const { stem, indexes } = bitsOf(variable);
    const key = path + keyOf(stem);
    if (!indexes) return [this.#find(key) ?? this.#find(`${key}[0]`)];
    return indexes.map((index) => this.#find(`${key}[${index}]`) ?? (indexes.length > 1 ? undefined : this.#find(key)));
  }

  fit(scope: DumpScope): Fit {
    const matches: Match[] = [];
    let [foreignBits, foreignScopes] = [0, 0];
    const queue: [DumpScope, string][] = [[scope, '']];
    for (const [inside, path] of queue) {
      const { variables, children } = inside;
      for (const variable of variables) {
        for (const [bit, signal] of this.signalsOf(variable, path).entries()) {
          if (signal === undefined) foreignBits++;
          else if (signal !== AMBIGUOUS) matches.push({ scope: inside, variable, bit, signal });
        }
      }
      for (const child of children.values()) {
        const inner = `${path}${keyOf(child.name)}.`;
        if (this.#paths.has(inner.toLowerCase())) queue.push([child, inner]);
        else if (!this.#instances.has(inner.toLowerCase())) foreignScopes++;
      }
    }
    return { scope, matches, foreign: foreignBits + foreignScopes, foreignBits };
  }

  #find(key: string): Signal | undefined {
    const exact = this.#exact.get(key);
    if (exact !== undefined) return exact;
    if (!this.#folded) {
      this.#folded = new Map();
      for (const [name, signal] of this.#exact) put(this.#folded, name.toLowerCase(), signal);
    }
    return this.#folded.get(key.toLowerCase());
  }

  #enter(scope: Scope): void {
    const path = keyOf(scope.prefix);
    this.#instances.add(path.toLowerCase());
    for (const [name, signal] of netsOf(scope)) {
      const key = path + keyOf(name);
      put(this.#exact, key, signal);
      for (let dot = key.indexOf('.'); dot >= 0; dot = key.indexOf('.', dot + 1))
        this.#paths.add(key.slice(0, dot + 1).toLowerCase());
    }
  }
}

/** A scope's nets, by the names that the user's netlist has for them. */
export function* netsOf(scope: Scope): Generator<[string, Signal]> {
  if (libraryCellOf(scope)) return;
  const { names, nextStateNames } = scope.module;
  for (const [name, signal] of names) if (!nextStateNames.has(name)) yield [name, scope.signals[signal]];
}

function put(signals: Map<string, Signal>, key: string, signal: Signal): void {
  if (remember(signals, key, () => signal) !== signal) signals.set(key, AMBIGUOUS);
}

/** A name in normal form. Simulators differ in escapes, spaces, the brackets of an index and the scope separator. */
function keyOf(name: string): string {
  if (/^[\w.[\]]*$/.test(name)) return name;
  return name
    .replace(/[\\\s]/g, '')
    .replace(/[(<](-?\d+)[)>]/g, '[$1]')
    .replaceAll('/', '.');
}
