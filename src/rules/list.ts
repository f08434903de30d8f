import type { Deadline } from '../base/deadline.js';
import { figure, quoted } from '../base/words.js';
import type { Relation } from '../logic/relation.js';
import { InputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import { generateRules } from './generate.js';
import type { Rule, RuleChoice } from './rule.js';

const MAX_RULES = 1_000_000;
/** A rule takes memory for every column, so a wide table may have only this many rules times columns. */
const MAX_ENTRIES = 8_000_000;
/** A few seconds' worth. Some tables have few rules that take very long to find. A time limit replaces this one. */
const MAX_STEPS = 1_000_000_000;

/** A relation's rules, for a user who has asked for them. A list past the stated limits is refused. */
export function listRules(relation: Relation, { kind, maxPremise }: RuleChoice, deadline?: Deadline): Rule[] {
  const maxRules = Math.min(MAX_RULES, Math.floor(MAX_ENTRIES / relation.arity));
  const shorter = Math.max(0, Math.min(3, relation.arity - 2, (maxPremise ?? Infinity) - 1));
  const kindsDiffer = kind === 'inclusion' && relation.columns.some(({ alphabet }) => alphabet.size > 2);
  const hint = [
    phrase`list only the short ones, with ${option('maxPremise', shorter)}`,
    kindsDiffer ? phrase`, or try ${option('rules', 'equality')}` : '',
  ];

  const onWork = (steps: number): void => {
    if (steps <= MAX_STEPS || deadline?.options.seconds !== undefined) return;
    throw new InputError({
      message: `the search for the ${kind} rules of ${quoted(relation.name)} is past the limit of ${figure(MAX_STEPS)} steps`,
      hint: phrase`${hint}; or set a limit in seconds instead, with ${option('timeout')}`,
    });
  };
  const found = generateRules(relation, kind, { maxPremise, maxRules, deadline, onWork });
  if (!found) {
    const width = maxRules < MAX_RULES ? ` for ${figure(relation.arity)} columns` : '';
    throw new InputError({
      message: `${quoted(relation.name)} has more than the limit of ${figure(maxRules)} ${kind} rules${width}`,
      hint,
    });
  }
  return found;
}
