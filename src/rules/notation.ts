import type { Alphabet } from '../logic/alphabet.js';
import { type Domain, isOpen } from '../logic/domain.js';
import type { Column } from '../logic/relation.js';
import { ANY, type Rule } from './rule.js';

/** Some values of a named column or signal. */
export interface Term {
  readonly name: string;
  readonly alphabet: Alphabet;
  readonly domain: Domain;
}

/** A rule with only the columns that it names. */
export interface NamedRule {
  readonly premise: readonly Term[];
  readonly removals: readonly Term[];
}

export function nameRule(columns: readonly Column[], { premise, removals }: Rule): NamedRule {
  const terms = (domains: readonly Domain[], absent: Domain): Term[] => {
    const present: Term[] = [];
    for (let i = 0; i < columns.length; i++) {
      if (domains[i] !== absent)
        present.push({ name: columns[i].name, alphabet: columns[i].alphabet, domain: domains[i] });
    }
    return present;
  };
  return { premise: terms(premise, ANY), removals: terms(removals, 0) };
}

/** `a = 1` or `a ⊆ {1,u}`. */
export function formatCondition({ name, alphabet, domain }: Term): string {
  return `${name} ${isOpen(domain) ? '⊆' : '='} ${alphabet.format(domain)}`;
}

/** `a = 1, b ⊆ {1,u} → y ≠ 0`. */
export function formatRule({ premise, removals }: NamedRule): string {
  const conclusions = removals.flatMap(({ name, alphabet, domain }) =>
    alphabet.spell(domain).map((value) => `${name} ≠ ${value}`),
  );
  return `${premise.map(formatCondition).join(', ') || 'always'} → ${conclusions.join(', ')}`;
}
