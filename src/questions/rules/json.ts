import { type Domain, domainJoiner } from '../../logic/domain.js';
import type { Column } from '../../logic/relation.js';
import type { Body, EnvelopeAnswer } from '../../render/answer.js';
import { closeJson, domainsOf, openJson, toJson } from '../../render/json.js';
import { nameRule, sideWriter } from '../../rules/notation.js';
import { ANY, conclusionCount, type Rule } from '../../rules/rule.js';
import type { RuleCounts, RulesAnswer } from './api.js';
import type { RuleSet } from './rule-sets.js';

export function rulesAnswer(ruleSet: RuleSet): Body<RulesAnswer> {
  const rules = ruleSet.rules.map((rule) => {
    const { premise, removals } = nameRule(ruleSet.relation.columns, rule);
    return { if: domainsOf(premise), remove: domainsOf(removals) };
  });
  return { ...summaryOf(ruleSet), rules };
}

/** Writes the text of `rulesAnswer`, a rule at a time: a million rules are too many to hold as objects, or as one string. */
export function writeRulesJson(ruleSet: RuleSet, envelope: EnvelopeAnswer, write: (text: string) => void): void {
  const { relation, rules } = ruleSet;
  const member = ({ name, alphabet }: Column): ((domain: Domain) => string) => {
    const [opening, values] = [`${toJson(name)}:[`, domainJoiner(alphabet.values.map(toJson), ',')];
    return (domain) => `${opening}${values(domain)}]`;
  };
  const conditions = sideWriter(relation.columns, ANY, member, ',');
  const conclusions = sideWriter(relation.columns, 0, member, ',');

  write(`${openJson(summaryOf(ruleSet))}"rules":[`);
  for (let i = 0; i < rules.length; i++) {
    write(`${i > 0 ? ',' : ''}\n{"if":{${conditions(rules[i].premise)}},"remove":{${conclusions(rules[i].removals)}}}`);
  }
  write(`\n]${closeJson(envelope)}`);
}

function summaryOf({ relation, kind, maxPremise, rules, before }: RuleSet): Omit<Body<RulesAnswer>, 'rules'> {
  const counts = (of: readonly Rule[]): RuleCounts => ({ rules: of.length, conclusions: conclusionCount(of) });
  return {
    columns: relation.columns.map(({ name }) => name),
    kind,
    rowCount: relation.rowCount,
    ...(maxPremise !== undefined && { maxPremise }),
    ...(before && { irredundant: { before: counts(before), after: counts(rules) } }),
  };
}
