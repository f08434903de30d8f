import { ATPG } from './atpg/question.js';
import { CHECK } from './check/question.js';
import { DRAW } from './draw/question.js';
import { EQUIV } from './equiv/question.js';
import { EXPLAIN } from './explain/question.js';
import { EXPORT } from './export/question.js';
import type { Question } from './question.js';
import { RULES } from './rules/question.js';
import { SOLVE } from './solve/question.js';
import { TABLE } from './table/question.js';
import { TRACE } from './x/trace/question.js';
import { XCHECK } from './x/xcheck/question.js';

/** In the order of the help. */
export const QUESTIONS: readonly Question[] = [
  CHECK,
  EXPLAIN,
  DRAW,
  SOLVE,
  TABLE,
  RULES,
  XCHECK,
  TRACE,
  EQUIV,
  ATPG,
  EXPORT,
];
