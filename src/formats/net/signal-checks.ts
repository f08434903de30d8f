import { IntList } from '../../base/lists.js';
import { UnionFind } from '../../base/union-find.js';
import { quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import type { Signal } from '../../netlist/module.js';
import type { ModuleBuilder } from '../../netlist/module-builder.js';
import type { InputFaults } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place, Source } from '../../source/source.js';

interface Claim {
  readonly alphabet: Alphabet;
  readonly at: Place;
}

/** Follows what a circuit's statements do to each signal: who assigns it, who reads it, and which values it has. */
export class SignalChecks {
  readonly #assignments = new Places();
  readonly #inputs = new Set<Signal>();
  readonly #constrained = new Set<Signal>();
  /** The first read of each signal that had no driver then. */
  readonly #earlyReads = new Map<Signal, Place>();
  /** Only the alphabets that differ from the logic's. */
  readonly #alphabets = new Map<Signal, Alphabet>();
  readonly #alphabetPlaces = new Places();
  readonly #ties = new UnionFind();

  constructor(
    readonly builder: ModuleBuilder,
    readonly faults: InputFaults,
  ) {}

  input(signal: Signal, at: Place): void {
    this.#inputs.add(signal);
    this.assign(signal, at);
  }

  assign(signal: Signal, at: Place): void {
    const earlier = this.#assignments.get(signal);
    if (this.#earlyReads.size > 0) this.#earlyReads.delete(signal);
    if (!earlier) {
      this.#assignments.set(signal, at);
      return;
    }
    const isInput = this.#inputs.has(signal);
    this.faults.add({
      message: `${this.#nameOf(signal)} is ${isInput ? 'an input, and cannot be assigned' : 'assigned twice'}`,
      at,
      also: { at: earlier, label: isInput ? 'declared as an input here' : 'first assigned here' },
      hint: 'give one of them another name; to constrain a signal further, use relation form, as in and(a, b, y)',
    });
  }

  /** A signal in relation form may be constrained any number of times, and needs no other driver. */
  constrain(signal: Signal): void {
    this.#constrained.add(signal);
    this.#earlyReads.delete(signal);
  }

  read(signal: Signal, at: Place): void {
    if (!this.#isDriven(signal) && !this.#earlyReads.has(signal)) this.#earlyReads.set(signal, at);
  }

  /** A signal takes its values from the columns that it stands in, which must agree. */
  claim(signal: Signal, alphabet: Alphabet, at: Place): void {
    const root = this.#ties.find(signal);
    const earlier = this.#claimed(root);
    if (!earlier) {
      if (alphabet !== this.builder.logic.alphabet) this.#alphabets.set(root, alphabet);
      this.#alphabetPlaces.set(root, at);
    } else if (earlier !== alphabet) {
      this.#mismatch(signal, { alphabet, at }, { alphabet: earlier, at: this.#alphabetPlaces.get(root) as Place });
    }
  }

  tie(a: Signal, b: Signal, at: Place): void {
    const roots = [this.#ties.find(a), this.#ties.find(b)];
    if (roots[0] === roots[1] && !this.#assignments.has(a)) {
      const hint = 'assign it from a gate or another signal';
      this.faults.add({ message: `${this.#nameOf(a)} is assigned from itself`, at, hint });
    }
    this.#ties.union(a, b);
    // The lesser root now stands for both, so it takes over the other's claim.
    const merged = this.#claimed(Math.max(...roots));
    if (merged) this.claim(a, merged, at);
    this.builder.tie(a, b);
  }

  alphabetOf(signal: Signal): Alphabet {
    return this.#claimed(this.#ties.find(signal)) ?? this.builder.logic.alphabet;
  }

  /** In a circuit with directions, a signal that nothing drives is most likely a typo. */
  reportUndriven(outputs: ReadonlySet<Signal>): void {
    for (const [signal, at] of this.#earlyReads) {
      const driven = [...this.builder.names].filter(([, other]) => this.#isDriven(other)).map(([name]) => name);
      const name = this.#nameOf(signal);
      const isValue = this.builder.logic.alphabet.parse(name.slice(1, -1)) !== undefined;
      const advice = outputs.has(signal) ? 'assign it, or remove the port' : 'assign it, or make it an input';
      this.faults.add({
        message: outputs.has(signal) ? `the output ${name} is never driven` : `${name} is read but never driven`,
        at,
        hint:
          didYouMean(name.slice(1, -1), driven) ??
          (isValue ? `${advice}; for the value, write ${name} in quotes` : advice),
      });
    }
  }

  #claimed(root: Signal): Alphabet | undefined {
    if (!this.#alphabetPlaces.has(root)) return undefined;
    return (this.#alphabets.size > 0 && this.#alphabets.get(root)) || this.builder.logic.alphabet;
  }

  #isDriven(signal: Signal): boolean {
    return this.#assignments.has(signal) || this.#constrained.has(signal);
  }

  #mismatch(signal: Signal, here: Claim, before: Claim): void {
    const describe = ({ alphabet }: Claim): string => `${alphabet.name} {${alphabet.values.join(' ')}}`;
    this.faults.add({
      message: `domains do not match: ${this.#nameOf(signal)} needs ${describe(here)} here, but has ${describe(before)}`,
      at: here.at,
      also: { at: before.at, label: `it gets ${before.alphabet.name} here` },
      hint: 'to pass from one domain to another, declare a relation with a column of each',
    });
  }

  /** Only faults need a name, so it is searched for rather than kept. */
  #nameOf(signal: Signal): string {
    for (const [name, named] of this.builder.names) if (named === signal) return quoted(name);
    return 'this result';
  }
}

/** A place in one source for each of some signals. As objects, a million would take a hundred megabytes. */
class Places {
  /** For each signal, its offset plus one or else 0, and its length. */
  readonly #fields = new IntList();
  #source: Source | undefined;

  has(signal: Signal): boolean {
    return 2 * signal < this.#fields.length && this.#fields.items[2 * signal] > 0;
  }

  get(signal: Signal): Place | undefined {
    const { items } = this.#fields;
    return this.has(signal) ? this.#source?.at(items[2 * signal] - 1, items[2 * signal + 1]) : undefined;
  }

  set(signal: Signal, { source, offset, length }: Place): void {
    this.#source = source;
    while (this.#fields.length < 2 * signal + 2) this.#fields.push(0);
    this.#fields.items[2 * signal] = offset + 1;
    this.#fields.items[2 * signal + 1] = length;
  }
}
