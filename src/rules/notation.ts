import { remember } from '../base/remember.js';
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
  return implication(premise.map(formatCondition).join(', '), removals.map(formatRemoval).join(', '));
}

/** Like `formatRule`, for many rules over the same columns. */
export function ruleFormatter(columns: readonly Column[]): (rule: Rule) => string {
  const conditions = termJoiner(columns, ANY, formatCondition, ', ');
  const conclusions = termJoiner(columns, 0, formatRemoval, ', ');
  return ({ premise, removals }) => implication(conditions(premise), conclusions(removals));
}

/** Writes one side of a rule, less its `absent` columns. Rules share most terms, so each is formatted only once. */
export function termJoiner(
  columns: readonly Column[],
  absent: Domain,
  format: (term: Term) => string,
  separator: string,
): (domains: readonly Domain[]) => string {
  const known = columns.map(() => new Map<Domain, string>());
  const formats = columns.map(
    ({ name, alphabet }) =>
      (domain: Domain) =>
        format({ name, alphabet, domain }),
  );
  return (domains) => {
    let text = '';
    for (let i = 0; i < columns.length; i++) {
      if (domains[i] === absent) continue;
      const term = remember(known[i], domains[i], formats[i]);
      text = text === '' ? term : text + separator + term;
    }
    return text;
  };
}

function formatRemoval({ name, alphabet, domain }: Term): string {
  return alphabet
    .spell(domain)
    .map((value) => `${name} ≠ ${value}`)
    .join(', ');
}

function implication(conditions: string, conclusions: string): string {
  return `${conditions || 'always'} → ${conclusions}`;
}
