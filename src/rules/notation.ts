import type { Alphabet } from '../logic/alphabet.js';
import { type Domain, domainJoiner, isOpen } from '../logic/domain.js';
import type { Column } from '../logic/relation.js';
import { ANY, type Rule } from './rule.js';

/** Some values of a named column or signal. */
export interface Term {
  readonly name: string;
  readonly alphabet: Alphabet;
  readonly domain: Domain;
}

/** A rule with only the columns that it names. */
interface NamedRule {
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

/** How one column's part of a rule is written. It is made once for a column, and used for all of its rules. */
type TermWriter = (column: Column) => (domain: Domain) => string;

const condition: TermWriter = ({ name, alphabet }) => {
  const within = `${name} ⊆ `;
  const equals = `${name} = `;
  return (domain) => (isOpen(domain) ? within : equals) + alphabet.format(domain);
};

const removal: TermWriter = ({ name, alphabet }) =>
  domainJoiner(
    alphabet.values.map((value) => `${name} ≠ ${value}`),
    ', ',
  );

/** `a = 1` or `a ⊆ {1,u}`. */
export function formatCondition(term: Term): string {
  return condition(term)(term.domain);
}

/** `a = 1, b ⊆ {1,u} → y ≠ 0`. */
export function formatRule({ premise, removals }: NamedRule, afterPremise = ''): string {
  const conclusions = removals.map((term) => removal(term)(term.domain));
  return implication(premise.map(formatCondition).join(', ') + afterPremise, conclusions.join(', '));
}

/** Like `formatRule`, for many rules over the same columns. */
export function ruleFormatter(columns: readonly Column[]): (rule: Rule) => string {
  const conditions = sideWriter(columns, ANY, condition, ', ');
  const conclusions = sideWriter(columns, 0, removal, ', ');
  return ({ premise, removals }) => implication(conditions(premise), conclusions(removals));
}

/** Writes one side of a rule, leaving out each column whose domain is `absent`. */
export function sideWriter(
  columns: readonly Column[],
  absent: Domain,
  termWriter: TermWriter,
  separator: string,
): (domains: readonly Domain[]) => string {
  const terms = columns.map(termWriter);
  return (domains) => {
    let text = '';
    for (let i = 0; i < terms.length; i++)
      if (domains[i] !== absent) text += (text && separator) + terms[i](domains[i]);
    return text;
  };
}

function implication(conditions: string, conclusions: string): string {
  return `${conditions || 'always'} → ${conclusions}`;
}
