import { type Domain, domainJoiner } from '../../logic/domain.js';
import type { Column } from '../../logic/relation.js';
import type { RuleCounts, RulesAnswer } from '../../render/json/answers.js';
import { domainsOf, toJson } from '../../render/json/fields.js';
import { nameRule, sideWriter } from '../../rules/notation.js';
import { ANY, conclusionCount, type Rule } from '../../rules/rule.js';
import type { RuleSet } from './rule-sets.js';

export function rulesAnswer(ruleSet: RuleSet): RulesAnswer {
  const rules = ruleSet.rules.map((rule) => {
    const { premise, removals } = nameRule(ruleSet.relation.columns, rule);
    return { if: domainsOf(premise), remove: domainsOf(removals) };
  });
  return { ...summaryOf(ruleSet), rules };
}

/** The text of `rulesAnswer`, a rule at a time: a million rules are too many to hold as objects, or as one string. */
export function* rulesJson(ruleSet: RuleSet): Generator<string> {
  const { relation, rules } = ruleSet;
  const member = ({ name, alphabet }: Column): ((domain: Domain) => string) => {
    const [opening, values] = [`${toJson(name)}:[`, domainJoiner(alphabet.values.map(toJson), ',')];
    return (domain) => `${opening}${values(domain)}]`;
  };
  const conditions = sideWriter(relation.columns, ANY, member, ',');
  const conclusions = sideWriter(relation.columns, 0, member, ',');

  yield `${toJson(summaryOf(ruleSet)).slice(0, -1)},"rules":[`;
  for (let i = 0; i < rules.length; i++) {
    yield `${i > 0 ? ',' : ''}\n{"if":{${conditions(rules[i].premise)}},"remove":{${conclusions(rules[i].removals)}}}`;
  }
  yield '\n]}\n';
}

function summaryOf({ relation, kind, maxPremise, rules, before }: RuleSet): Omit<RulesAnswer, 'rules'> {
  const counts = (of: readonly Rule[]): RuleCounts => ({ rules: of.length, conclusions: conclusionCount(of) });
  return {
    columns: relation.columns.map(({ name }) => name),
    kind,
    rowCount: relation.rowCount,
    ...(maxPremise !== undefined && { maxPremise }),
    ...(before && { irredundant: { before: counts(before), after: counts(rules) } }),
  };
}
