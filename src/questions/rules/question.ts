import type { Status } from '../../deduction/level.js';
import { type Domain, domainJoiner } from '../../logic/domain.js';
import type { Column } from '../../logic/relation.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import type { Netlist } from '../../netlist/netlist.js';
import { choiceOption, withDefault } from '../../query/option.js';
import { READING } from '../../query/options.js';
import type { Body, EnvelopeAnswer } from '../../render/answer.js';
import { circuitHeading } from '../../render/heading.js';
import { closeJson, domainsOf, openJson, toJson } from '../../render/json.js';
import type { Line } from '../../render/lines.js';
import { nameRule, ruleFormatter, sideWriter } from '../../rules/notation.js';
import { ANY, conclusionCount, type Rule } from '../../rules/rule.js';
import { NETLIST_OR_GATE_HELP, question, refuseUsage } from '../question.js';
import { RULES_OPTIONS, type RuleCounts, type RulesAnswer } from './api.js';
import { chrModule } from './prolog/chr-module.js';
import { eclipseText } from './prolog/rule-text.js';
import { allRules, type RuleSet, redundancyLines, ruleSetFacts } from './rule-sets.js';

const FORMAT = choiceOption("text (the default), chr for an SWI-Prolog module, or eclipse for the paper's notation", [
  'text',
  'chr',
  'eclipse',
]);

export const RULES = question({
  usage: 'rules <file>',
  summary: 'The minimal valid rules of a circuit, a relation or a gate',
  examples: [
    ['rules and', "the six rules of Boolean 'and'"],
    ['rules adder.net --rules equality', "the full adder's 52"],
    ['rules adder.net --irredundant', 'only as many as it takes to derive the rest'],
    ['rules waltz.net --format chr > waltz.pl', "a solver for SWI-Prolog, with all the file's relations"],
  ],
  positionals: { file: NETLIST_OR_GATE_HELP },
  options: RULES_OPTIONS,
  commandOptions: { format: withDefault(FORMAT, 'text'), ...READING },
  takesGate: true,

  run({ options, load, caller, stdout }) {
    const { format, top } = options;
    if (stdout?.isJson && format !== 'text')
      refuseUsage(`--json and --format ${format} exclude each other`, 'keep one of them');
    const loader = load();
    const query = loader.query(options);
    const { netlist } = query.model;
    // A solver in Prolog needs the rules of every relation that the file declares.
    const declared = format === 'text' || top !== undefined ? [] : loader.design().relations;
    const { ruleSets, notes } = allRules(query, declared, options);
    caller.report(notes);
    const status: Status = ruleSets.some(({ relation }) => relation.rowCount > 0) ? 'ok' : 'conflict';
    return { ruleSets, netlist, status, assumptions: assumptionsOf(netlist) };
  },
  answer: ({ ruleSets }) => rulesAnswer(ruleSets[0]),
  writeJson: ({ ruleSets }, envelope, write) => writeRulesJson(ruleSets[0], envelope, write),
  text({ ruleSets, netlist }, { format }) {
    if (format === 'text') return { lines: rulesText(ruleSets[0], netlist), needsGap: true };
    const lines = format === 'chr' ? chrModule(netlist.top.name, ruleSets) : eclipseText(ruleSets);
    return { lines, needsGap: true, margin: '% ' };
  },
});

function rulesAnswer(ruleSet: RuleSet): Body<RulesAnswer> {
  const rules = ruleSet.rules.map((rule) => {
    const { premise, removals } = nameRule(ruleSet.relation.columns, rule);
    return { if: domainsOf(premise), remove: domainsOf(removals) };
  });
  return { ...summaryOf(ruleSet), rules };
}

/** Writes `rulesAnswer` a rule at a time: a million rules are too many to hold as objects, or as one string. */
function writeRulesJson(ruleSet: RuleSet, envelope: EnvelopeAnswer, write: (text: string) => void): void {
  const { relation, rules } = ruleSet;
  const member = ({ name, alphabet }: Column): ((domain: Domain) => string) => {
    const opening = `${toJson(name)}:[`;
    const values = domainJoiner(alphabet.values.map(toJson), ',');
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

function* rulesText(ruleSet: RuleSet, netlist: Netlist): Generator<Line> {
  const { relation, rules } = ruleSet;
  yield circuitHeading(netlist, ...ruleSetFacts(ruleSet));
  yield* redundancyLines(ruleSet);
  yield '';
  if (relation.rowCount === 0) yield 'Conflict: the relation has no row, and so no feasible rule.';
  else if (rules.length === 0) yield 'No such rule removes a value.';
  const format = ruleFormatter(relation.columns);
  for (let i = 0; i < rules.length; i++) yield format(rules[i]);
}
