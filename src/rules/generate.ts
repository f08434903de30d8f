import type { Deadline } from '../base/deadline.js';
import { counted } from '../base/words.js';
import type { Relation } from '../logic/relation.js';
import { Atoms } from './atoms.js';
import { PremiseSearch } from './premises.js';
import type { Rule, RuleKind } from './rule.js';
import { RuleBook } from './rule-book.js';

interface GenerateOptions {
  /** List only the rules whose premise names at most this many columns. */
  readonly maxPremise?: number;
  /** Give up past this many rules. */
  readonly maxRules?: number;
  readonly deadline?: Deadline;
  /** Told now and then how many steps the search has taken, so that it can end the search by throwing. */
  readonly onWork?: (steps: number) => void;
}

class TooManyRules extends Error {}

/** All the minimal valid rules of a relation, shortest premise first. Nothing if there are more than `maxRules`. */
export function generateRules(relation: Relation, kind: RuleKind, options: GenerateOptions = {}): Rule[] | undefined {
  const { maxPremise = Infinity, maxRules = Infinity, deadline, onWork } = options;
  const atoms = new Atoms(relation);
  const book = new RuleBook(relation.arity);
  let conclusion = 0;

  const status = (): string =>
    `generating: value ${conclusion + 1} of ${atoms.count}, ${counted(book.size, 'rule')} so far`;
  const search = new PremiseSearch(atoms, kind, maxPremise, {
    found(premise, column, removal) {
      book.add(premise, column, removal);
      if (book.size > maxRules) throw new TooManyRules();
    },
    worked(steps) {
      deadline?.check(status);
      onWork?.(steps);
    },
  });

  try {
    for (; conclusion < atoms.count; conclusion++) search.run(conclusion);
  } catch (error) {
    if (error instanceof TooManyRules) return undefined;
    throw error;
  }
  return book.inPrintOrder();
}
