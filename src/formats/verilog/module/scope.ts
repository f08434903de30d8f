import { IntList } from '../../../base/lists.js';
import { quoted } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import { parseBit } from '../../../netlist/buses.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import { didYouMean } from '../../../source/near-names.js';
import type { Direction, Wiring } from '../../linking/nets/wiring.js';
import type { Token, Tokens } from '../../parsing/tokens.js';
import type { Bit } from '../expressions/bits.js';

/** A declared range: `[left:right]`. The right end is the lowest bit, whichever index is greater. */
export interface Bounds {
  readonly left: number;
  readonly right: number;
}

/** What a name stands for: a net, or a parameter with its `value`. */
export interface Declared {
  readonly at: Token;
  bounds: Bounds | undefined;
  isSigned: boolean;
  direction?: Direction;
  /** Where the module's header lists it. */
  portAt?: Token;
  /** `wire`, `reg`, `tri1` and so on, where the declaration says. */
  net?: string;
  /** Lowest first. Null for a string or a real number. */
  readonly value?: Digit[] | null;
  /** How a string or a real number is spelled. */
  readonly text?: string;
  /** A net gets its signals when it is first used, so one that is only declared is no part of the circuit. */
  signals?: Signal[];
}

export function boundsWidth(bounds: Bounds | undefined): number {
  return bounds ? Math.abs(bounds.left - bounds.right) + 1 : 1;
}

/** How far from the lowest bit an index lies. It may lie outside. */
export function positionOf({ left, right }: Bounds, index: number): number {
  return left >= right ? index - right : right - index;
}

/** The names of one module. */
export class ModuleScope {
  readonly entries = new Map<string, Declared>();

  /** The nets that are used without being declared. */
  readonly implicit: Declared[] = [];

  /** The tokens that declare plain wires. A netlist has millions, so they get entries only as they are needed. */
  readonly wires = new IntList();
  #wireNames: Set<string> | undefined;

  constructor(
    readonly wiring: Wiring,
    readonly tokens: Tokens,
  ) {}

  /** Call this only after every declaration. */
  declares(name: string): boolean {
    this.#wireNames ??= new Set(Array.from(this.wires.view(), (index) => this.tokens.text(index)));
    return this.entries.has(name) || this.#wireNames.has(name);
  }

  /** A port's direction and its net may be declared apart, so long as they agree. */
  declare(entry: Declared): Declared {
    const { at, bounds, direction } = entry;
    const earlier = this.entries.get(at.text);
    if (!earlier) {
      this.entries.set(at.text, entry);
      return entry;
    }
    const completes = (earlier.direction === undefined) !== (direction === undefined);
    const isSameRange = earlier.bounds?.left === bounds?.left && earlier.bounds?.right === bounds?.right;
    const agrees = completes
      ? isSameRange || !earlier.bounds || !bounds
      : isSameRange && earlier.direction === direction;
    if (!agrees || earlier.value !== undefined || entry.value !== undefined) {
      const [first, second] =
        at.source === earlier.at.source && at.offset < earlier.at.offset ? [at, earlier.at] : [earlier.at, at];
      const message = `${quoted(at.text)} is declared twice, in different ways`;
      const hint = 'make the two agree, or rename one';
      throw new InputError({ message, at: second, also: { at: first, label: 'it is first declared here' }, hint });
    }
    earlier.bounds ??= bounds;
    earlier.direction ??= direction;
    earlier.net ??= entry.net;
    earlier.isSigned ||= entry.isSigned;
    return earlier;
  }

  /** A name that is not declared is a wire of one bit. */
  find(name: Token): Declared {
    let entry = this.entries.get(name.text);
    if (!entry) {
      entry = this.declare({ at: name, bounds: undefined, isSigned: false });
      this.implicit.push(entry);
    }
    return entry;
  }

  /** The range of a name that bits are selected from. */
  boundsOf(name: Token): Bounds {
    const entry = this.entries.get(name.text);
    if (entry?.bounds) return entry.bounds;
    const isDeclared = this.declares(name.text);
    const hint = isDeclared ? undefined : didYouMean(name.text, this.entries.keys());
    throw new InputError({
      message: `${quoted(name.text)} is not declared${isDeclared ? ' as a vector' : ''}`,
      at: name,
      hint: hint ?? `declare it with a range, such as: wire [7:0] ${name.text};`,
    });
  }

  /** Lowest first. */
  bitsOf(name: Token): Bit[] {
    const entry = this.find(name);
    if (entry.value === null) throw notANumber(name);
    if (entry.value) return entry.value;
    entry.signals ??= this.namesOf(entry)
      .map((bit) => this.wiring.net(bit))
      .reverse();
    return entry.signals;
  }

  /** What the bits of a net are called, highest first. */
  namesOf({ at: { text }, bounds }: Declared): string[] {
    if (!bounds) return [this.nameOfWord(text)];
    const step = bounds.left < bounds.right ? 1 : -1;
    if (step > 0) this.wiring.builder.ascendingBuses.add(text);
    return Array.from({ length: boundsWidth(bounds) }, (_, index) => `${text}[${bounds.left + step * index}]`);
  }

  /** What a net of one bit is called. */
  nameOfWord(word: string): string {
    return this.#isBitOfVector(word) ? `\\${word}` : word;
  }

  /** The escaped name `\a[0]` is another net than bit 0 of the vector `a`. */
  #isBitOfVector(name: string): boolean {
    const bit = name.endsWith(']') ? parseBit(name) : undefined;
    const bounds = bit && this.entries.get(bit.bus)?.bounds;
    if (!bit || !bounds) return false;
    const position = positionOf(bounds, bit.index);
    return position >= 0 && position < boundsWidth(bounds);
  }
}

export function notANumber(at: Token): InputError {
  const hint = "write bits, such as 4'b1010";
  return new InputError({ message: `${quoted(at.text)} is a string or a real number`, at, hint });
}
