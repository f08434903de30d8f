// The library. Each export is a promise to keep, so these are the questions, and none of the machinery.

export { TimeoutError } from './base/deadline.js';
export { OutOfMemoryError } from './base/memory.js';
export type { Level } from './deduction/level.js';
export { type Circuit, loadCircuit, type ParseOptions, parseCircuit } from './library/circuit.js';
export {
  atpg,
  check,
  count,
  equiv,
  explain,
  formatPatterns,
  rules,
  solve,
  table,
  trace,
  xcheck,
} from './library/questions.js';
export type { DumpOptions, LoadOptions, QueryOptions, RuleOptions, TimeOptions, WorkOptions } from './query/options.js';
export type { AtpgAnswer, AtpgOptions, FaultAnswer, GradeAnswer, PatternSet } from './questions/atpg/api.js';
export type { CheckAnswer, CheckOptions, LevelAnswer } from './questions/check/api.js';
export type { EquivAnswer, EquivOptions } from './questions/equiv/api.js';
export type { ExplainAnswer, ExplainOptions } from './questions/explain/api.js';
export type { RulesAnswer, RulesOptions } from './questions/rules/api.js';
export type { CountAnswer, SolveAnswer, SolveOptions } from './questions/solve/api.js';
export type { TableAnswer } from './questions/table/api.js';
export type { TraceAnswer, TracedAnswer, TraceOptions } from './questions/x/trace/api.js';
export type { XcheckAnswer, XcheckOptions, XVerdictAnswer } from './questions/x/xcheck/api.js';
export type { Domains, StepAnswer } from './render/answer.js';
export { InputError } from './source/diagnostic.js';
