import { remember } from '../../base/caches.js';
import { parseBit } from '../../netlist/buses.js';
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
  /** Whether the two names agree only if letter case is ignored. */
  readonly isFolded: boolean;
}

interface FoundBit extends Pick<Match, 'bit' | 'signal' | 'isFolded'> {
  /** The net's name in normal form, and whether the dump spells it just as the netlist does. */
  readonly name: string;
  readonly isSpelled: boolean;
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
  /** The same in lower case, since VHDL's simulators change the letter case. */
  #folded: Map<string, Signal> | undefined;
  /** The names as the netlist spells them. */
  readonly #spelled = new Set<string>();
  /** The indexes that each bus has, by its name in lower case. */
  readonly #buses = new Map<string, Set<number>>();
  /** Every prefix of a name that ends at a dot, in lower case. */
  readonly #paths = new Set<string>();
  readonly #instances = new Set<string>();
  readonly #boxes = new Set<string>();

  constructor(readonly netlist: Netlist) {
    for (const scope of netlist.scopes) this.#enter(scope);
  }

  get count(): number {
    return this.#exact.size;
  }

  /**
   * The bits of a variable that are nets. `path` leads to it from the design's scope. The time that this takes depends on
   * the netlist's bus, and not on the width that the dump declares.
   */
  bitsIn(variable: Variable, path = ''): FoundBit[] {
    if (!hasBits(variable) || /^param/i.test(variable.type)) return [];
    const { stem, range } = bitsOf(variable);
    const key = path + keyOf(stem);
    const plain = path + stem.replace(/^\\|\s+/g, '');
    const lookUp = (bit: number, suffix: string): FoundBit | undefined => {
      const exact = this.#exact.get(key + suffix);
      const signal = exact ?? this.#findFolded(key + suffix);
      const isSpelled = this.#spelled.has(plain + suffix);
      return signal === undefined
        ? undefined
        : { bit, signal, name: key + suffix, isFolded: exact === undefined, isSpelled };
    };
    if (variable.width === 1) {
      const [first, second] = range ? [`[${range[0]}]`, ''] : ['', '[0]'];
      const [found, other] = [lookUp(0, first), lookUp(0, second)];
      return found ? [found] : other ? [{ ...other, isSpelled: false }] : [];
    }
    const [left, right] = range as readonly number[];
    const bits = Array.from(this.#buses.get(key.toLowerCase()) ?? [], (index) => {
      const bit = left > right ? left - index : index - left;
      return bit >= 0 && bit < variable.width ? lookUp(bit, `[${index}]`) : undefined;
    });
    return bits.filter((bit) => bit !== undefined).sort((a, b) => a.bit - b.bit);
  }

  /**
   * A name that differs in its spelling is taken only if the dump lacks the net under its own. One that differs in letter
   * case is taken only from a simulator that writes every name in one case.
   */
  fit(scope: DumpScope): Fit {
    const found: (Match & FoundBit)[] = [];
    let [bits, foreignScopes, hasLower, hasUpper] = [0, 0, false, false];
    const queue: [DumpScope, string][] = [[scope, '']];
    for (const [inside, path] of queue) {
      // A black box's insides are in the dump, and rightly not in the netlist.
      const isBox = this.#boxes.has(path.toLowerCase());
      for (const variable of inside.variables) {
        const own = this.bitsIn(variable, path);
        for (const bit of own) found.push({ scope: inside, variable, ...bit });
        if (!hasBits(variable) || /^param/i.test(variable.type)) continue;
        bits += isBox ? own.length : variable.width;
        hasLower ||= /[a-z]/.test(variable.reference);
        hasUpper ||= /[A-Z]/.test(variable.reference);
      }
      for (const child of isBox ? [] : inside.children.values()) {
        const inner = `${path}${keyOf(child.name)}.`;
        if (this.#paths.has(inner.toLowerCase())) queue.push([child, inner]);
        else if (!this.#instances.has(inner.toLowerCase())) foreignScopes++;
      }
    }
    const spelled = new Set(found.filter(({ isSpelled }) => isSpelled).map(({ name }) => name.toLowerCase()));
    const kept = found.filter(
      ({ name, isSpelled, isFolded }) =>
        isSpelled || !(spelled.has(name.toLowerCase()) || (isFolded && hasLower && hasUpper)),
    );
    const foreignBits = bits - kept.length;
    const matches = kept.filter(({ signal }) => signal !== AMBIGUOUS);
    return { scope, matches, foreign: foreignBits + foreignScopes, foreignBits };
  }

  #findFolded(key: string): Signal | undefined {
    if (!this.#folded) {
      this.#folded = new Map();
      for (const [name, signal] of this.#exact) put(this.#folded, name.toLowerCase(), signal);
    }
    return this.#folded.get(key.toLowerCase());
  }

  #enter(scope: Scope): void {
    const path = keyOf(scope.prefix);
    this.#instances.add(path.toLowerCase());
    if (scope.module.blackBox) this.#boxes.add(path.toLowerCase());
    for (const [name, signal] of netsOf(scope)) {
      const key = path + keyOf(name);
      put(this.#exact, key, signal);
      this.#spelled.add(path + name);
      const bit = parseBit(key);
      if (bit) remember(this.#buses, bit.bus.toLowerCase(), () => new Set<number>()).add(bit.index);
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
