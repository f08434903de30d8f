import { type OptionsFor, switchOption } from '../../query/option.js';
import { GIVING, REASONING, type RuleOptions, WORK } from '../../query/options.js';
import type { Domains, EnvelopeAnswer } from '../../render/answer.js';

export const RULES_OPTIONS = {
  rules: REASONING.rules,
  maxPremise: REASONING.maxPremise,
  irredundant: switchOption('Drop each conclusion that the remaining rules derive'),
  ...GIVING,
  ...WORK,
};

export type RulesOptions = OptionsFor<typeof RULES_OPTIONS> & RuleOptions;

export interface RuleCounts {
  rules: number;
  /** Each value that a rule removes is one. */
  conclusions: number;
}

export interface RulesAnswer extends EnvelopeAnswer {
  columns: string[];
  kind: 'equality' | 'inclusion';
  /** How many rows the relation has. With none it is a conflict, though it has no rule. */
  rowCount: number;
  maxPremise?: number;
  /** Present when redundant conclusions were dropped. */
  irredundant?: { before: RuleCounts; after: RuleCounts };
  /** Rules with the same premise are one entry, as the paper counts them. */
  rules: { if: Domains; remove: Domains }[];
}
