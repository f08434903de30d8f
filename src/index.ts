// The library. Each export is a promise to keep, so these are the questions, and none of the machinery.

export type { Level } from './analysis/query.js';
export { TimeoutError } from './base/deadline.js';
export { OutOfMemoryError } from './base/memory.js';
export { type AtpgOptions, atpg, formatPatterns, type PatternSet } from './library/atpg.js';
export { type Circuit, loadCircuit, parseCircuit } from './library/circuit.js';
export { equiv } from './library/equiv.js';
export type {
  DumpOptions,
  LoadOptions,
  ParseOptions,
  QueryOptions,
  RuleOptions,
  TimeOptions,
  TraceOptions,
} from './library/options.js';
export {
  check,
  count,
  explain,
  rules,
  solve,
  table,
  xcheck,
} from './library/questions.js';
export { trace } from './library/trace.js';
export type {
  CheckAnswer,
  CountAnswer,
  EquivAnswer,
  ExplainAnswer,
  RulesAnswer,
  SolveAnswer,
  TableAnswer,
  XcheckAnswer,
} from './report/json/answers.js';
export type { AtpgAnswer, FaultAnswer, GradeAnswer } from './report/json/atpg-answers.js';
export type { TraceAnswer } from './report/json/trace-answer.js';
export { InputError } from './source/diagnostic.js';
