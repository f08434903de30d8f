import { DEFAULT_LABELLING_BUDGET } from '../../src/search/problem.js';
import { netlistOf, queryOf } from './circuits.js';
import { trials } from './trials.js';

/** Each way of searching, with how many random cases it gets: the solver is far slower to set up. */
export const SEARCHES = [
  { by: 'labelling', labellingBudget: DEFAULT_LABELLING_BUDGET, numRuns: trials(300) },
  { by: 'the solver', labellingBudget: 0, numRuns: trials(80) },
];

/** A query on a random circuit that leaves as much as it can to the search. */
export function searchQuery({ text, items }, labellingBudget: number, options = {}) {
  return { ...queryOf(netlistOf(text, options), items, { effort: 0 }), labellingBudget };
}
