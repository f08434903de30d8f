import type { Alphabet } from '../../../logic/alphabet.js';
import { type Domain, isOpen } from '../../../logic/domain.js';
import type { Relation } from '../../../logic/relation.js';
import { printable } from '../../../render/lines.js';
import { ANY, type Rule } from '../../../rules/rule.js';
import { type RuleSet, redundancyLines, ruleSetFacts } from '../rule-sets.js';

/** Rules in the notation of Apt and Monfroy's paper, which is CHR for ECLiPSe. */
export function* eclipseText(ruleSets: readonly RuleSet[]): Generator<string> {
  for (const ruleSet of ruleSets) {
    const { relation, rules } = ruleSet;
    if (ruleSet !== ruleSets[0]) yield '';
    yield* commentOn(ruleSet);
    if (relation.rowCount === 0)
      yield `${compound(relation.name, [...relation.columns.keys()].map(prologVariable))} ==> fail.`;
    for (const rule of rules) yield formatPropagationRule(propagationRule(relation, rule, 'paper'));
  }
}

/** `% and(a, b, y): 4 rows, 6 inclusion rules`. */
export function commentOn(ruleSet: RuleSet): string[] {
  const { name, columns } = ruleSet.relation;
  const signature = `${name}(${columns.map((column) => column.name).join(', ')})`;
  return [`${signature}: ${ruleSetFacts(ruleSet).join(', ')}`, ...redundancyLines(ruleSet)].map((line) => `% ${line}`);
}

/** The three parts of `head ==> guards | body`. */
interface PropagationRule {
  readonly head: string;
  readonly guards: readonly string[];
  readonly body: readonly string[];
}

/**
 * `paper` is as Apt and Monfroy print rules. SWI-Prolog warns of a variable that occurs once, and may read a bare word
 * after `##` as an operator, which `chr` avoids. `clause` also keeps values out of the head, where they would bind.
 */
type Dialect = 'paper' | 'chr' | 'clause';

export function propagationRule({ name, columns }: Relation, rule: Rule, dialect: Dialect): PropagationRule {
  const guards: string[] = [];
  const body: string[] = [];
  let variables = 0;
  const args = columns.map(({ alphabet }, column) => {
    const condition = rule.premise[column];
    const removed = alphabet.spell(rule.removals[column]);
    if (dialect !== 'clause' && !isOpen(condition)) return valueTerm(alphabet.spell(condition)[0]);
    if (dialect !== 'paper' && condition === ANY && removed.length === 0) return '_';
    const arg = prologVariable(variables++);
    if (condition !== ANY) guards.push(`in(${arg},${valueList(alphabet, condition)})`);
    for (const value of removed) body.push(`${arg}##${valueTerm(value, dialect === 'paper' ? atom : quotedAtom)}`);
    return arg;
  });
  return { head: compound(name, args), guards, body };
}

export function formatPropagationRule({ head, guards, body }: PropagationRule): string {
  return `${head} ==> ${guards.length > 0 ? `${guards} | ` : ''}${body}.`;
}

/** A name as a Prolog atom, quoted unless it is a plain lower-case word. */
export function atom(name: string): string {
  return /^[a-z]\w*$/.test(name) ? name : quotedAtom(name);
}

function quotedAtom(name: string): string {
  return `'${printable(name.replace(/['\\]/g, '\\$&'))}'`;
}

/** A value is an integer only if Prolog would print it back the same: `0` is one, but `00` and `0x` are atoms. */
export function valueTerm(value: string, asAtom: (name: string) => string = atom): string {
  return /^(?:0|[1-9]\d*)$/.test(value) ? value : asAtom(value);
}

export function valueList(alphabet: Alphabet, domain: Domain): string {
  return `[${alphabet.spell(domain).map((value) => valueTerm(value))}]`;
}

export function compound(name: string, args: readonly string[]): string {
  // SWI-Prolog takes '.'(X, Y) for a look-up in a dict, however it is quoted. Verilog's own escape stands in.
  const functor = atom(name === '.' ? '\\.' : name);
  return args.length > 0 ? `${functor}(${args})` : functor;
}

/** The paper's `X`, `Y`, `Z`, and then `X4`, `X5`, … A column's own name need not be one that a variable can have. */
function prologVariable(index: number): string {
  return 'XYZ'[index] ?? `X${index + 1}`;
}
