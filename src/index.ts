// The library. Each export is a promise to keep, so these are the questions, and none of the machinery.

export { TimeoutError } from './base/deadline.js';
export { type Circuit, type LoadOptions, loadCircuit, type ParseOptions, parseCircuit } from './library/circuit.js';
export {
  check,
  count,
  equiv,
  explain,
  type Level,
  type QueryOptions,
  type RuleOptions,
  rules,
  solve,
  table,
  xcheck,
} from './library/questions.js';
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
export { InputError } from './source/diagnostic.js';
