import type { RuleSet } from '../rule-sets.js';
import { chrPreamble, chrRuntime } from './chr-runtime.js';
import {
  atom,
  commentOn,
  compound,
  formatPropagationRule,
  propagationRule,
  valueList,
  valueTerm,
} from './rule-text.js';

/** CHR's compiler takes seconds for this many rules, and longer for more. Rule sets past it become plain clauses. */
const MAX_COMPILED_RULES = 1000;

/** A self-contained SWI-Prolog module that solves these relations. A user's names appear in it only as data. */
export function* chrModule(name: string, ruleSets: readonly RuleSet[]): Generator<string> {
  const listed = tooManyToCompile(ruleSets);
  yield* chrPreamble(atom(`circuit_${name}`)).split('\n');
  for (const ruleSet of ruleSets) {
    yield* commentOn(ruleSet);
    yield* listed.includes(ruleSet) ? listedRules(ruleSet) : compiledRules(ruleSet);
    yield '';
  }
  yield 'revise(_) <=> true.';
  for (const ruleSet of ruleSets) yield* tableFacts(ruleSet);
  yield* chrRuntime(atom(`circuit_${name}_domain`)).split('\n');
}

function tooManyToCompile(ruleSets: readonly RuleSet[]): RuleSet[] {
  let total = 0;
  return ruleSets
    .toSorted((a, b) => a.rules.length - b.rules.length)
    .filter(({ rules }) => {
      total += rules.length;
      return total > MAX_COMPILED_RULES;
    });
}

function* compiledRules({ relation, rules }: RuleSet): Generator<string> {
  const anything = relation.columns.map(() => '_');
  if (relation.rowCount === 0) yield `revise(${compound(relation.name, anything)}) ==> fail.`;
  for (const rule of rules) {
    const { head, guards, body } = propagationRule(relation, rule, 'chr');
    yield formatPropagationRule({ head: `revise(${head})`, guards, body });
  }
}

function* listedRules({ relation, rules }: RuleSet): Generator<string> {
  yield '% These are too many for the CHR compiler, so they are clauses, which fire_listed/1 fires.';
  for (const [number, rule] of rules.entries()) {
    const { head, guards, body } = propagationRule(relation, rule, 'clause');
    yield `listed(${number + 1}, ${head}, (${body}))${guards.length > 0 ? ` :- ${guards}` : ''}.`;
  }
}

function* tableFacts({ relation, kind }: RuleSet): Generator<string> {
  const { name, columns } = relation;
  const domains = columns.map(({ alphabet }) => valueList(alphabet, alphabet.full));
  const anything = columns.map(() => '_');
  yield '';
  yield `relation(${compound(name, anything)}, ${kind}, [${domains}]).`;
  for (const row of relation.rows()) {
    const values = columns.map(({ alphabet }, column) => valueTerm(alphabet.values[row[column]]));
    yield `row(${compound(name, values)}).`;
  }
}
