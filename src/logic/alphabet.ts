import { type Domain, domainJoiner, fullDomain, isOpen, type Value, valuesOf } from './domain.js';

/** All the values that a signal could take: a logic's, or those of a `domain` declaration. */
export class Alphabet {
  readonly full: Domain;
  readonly #spellings = new Map<string, Value>();
  readonly #join: (domain: Domain) => string;

  /** `values` are in print order. `aliases` maps other accepted spellings to them. */
  constructor(
    readonly name: string,
    readonly values: readonly string[],
    readonly aliases: ReadonlyMap<string, string> = new Map(),
  ) {
    this.full = fullDomain(values.length);
    this.#join = domainJoiner(values, ',');
    for (const [alias, value] of aliases) this.#spellings.set(alias.toLowerCase(), values.indexOf(value));
    for (const [value, spelling] of values.entries()) this.#spellings.set(spelling.toLowerCase(), value);
  }

  get size(): number {
    return this.values.length;
  }

  /** The value with this spelling or alias, in any letter case. */
  parse(text: string): Value | undefined {
    return this.#spellings.get(text.toLowerCase());
  }

  spell(domain: Domain): string[] {
    return valuesOf(domain).map((value) => this.values[value]);
  }

  /** A single value bare, anything else in braces: `u` is known to be undefined, `{0,1,u}` is not known yet. */
  format(domain: Domain): string {
    const text = this.#join(domain);
    return domain === 0 || isOpen(domain) ? `{${text}}` : text;
  }
}
