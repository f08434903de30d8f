// The library. Each export is a promise to keep, so these are the questions, and none of the machinery.

export { TimeoutError } from './base/deadline.js';
export { OutOfMemoryError } from './base/memory.js';
export type { Level } from './deduction/query.js';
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
export type { AtpgAnswer, FaultAnswer, GradeAnswer } from './questions/atpg/api.js';
export type { TraceAnswer } from './questions/x/trace/api.js';
export type {
  CheckAnswer,
  CountAnswer,
  EquivAnswer,
  ExplainAnswer,
  RulesAnswer,
  SolveAnswer,
  TableAnswer,
  XcheckAnswer,
} from './render/json/answers.js';
export { InputError } from './source/diagnostic.js';
