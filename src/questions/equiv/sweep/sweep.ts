import type { Deadline } from '../../../base/deadline.js';
import type { InputModel } from './cone-solver.js';
import { SweepPass } from './pass.js';
import { levelled, type SweepProblem } from './question.js';

const FIRST_CONFLICTS = 100;

/**
 * SAT sweeping: inner nodes that simulate alike are proved equal from the inputs on, each proof helping the next. Two
 * versions of a multiplier are beyond a solver as one question, and easy as a few thousand small ones. Each pass tries
 * ten times harder at what the last one left.
 *
 * Returns every node's value, in the first lane of a word, under some inputs that meet a goal. Nothing if none do.
 */
export async function sweep(
  question: SweepProblem,
  deadline: Deadline,
  firstConflicts = FIRST_CONFLICTS,
): Promise<Int32Array | undefined> {
  const models: InputModel[][] = [];
  for (let left = levelled(question), conflicts = firstConflicts; left.goals.length > 0; conflicts *= 10) {
    const pass = new SweepPass(left, conflicts, models, deadline);
    left = levelled(await pass.run());
    if (!pass.witness) continue;
    const words = new Int32Array(question.aig.size);
    words.set(pass.witness);
    question.aig.simulate(words);
    return words;
  }
  return undefined;
}
