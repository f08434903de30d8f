import { isOpen } from '../../../logic/domain.js';
import type { Relation } from '../../../logic/relation.js';
import { ANY, type Rule } from '../../../rules/rule.js';
import { atom, compound, prologVariable, quotedAtom, valueList, valueTerm } from './terms.js';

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
