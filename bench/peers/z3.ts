import { scratchFile } from '../measure.js';
import { signalsOf, type Workload } from '../workloads.js';

/** Each gate as an operator, and whether its result is negated. */
const GATES = {
  BUFF: ['and', false],
  NOT: ['and', true],
  AND: ['and', false],
  NAND: ['and', true],
  OR: ['or', false],
  NOR: ['or', true],
  XOR: ['xor', false],
  XNOR: ['xor', true],
};

/** The plain way to get exact answers: hands a whole Boolean netlist to Z3, and asks for its consequences. */
export function z3Consequences(workload: Workload): string[] {
  const terms = (names: readonly string[]): string => names.map((name) => `v_${name}`).join(' ');
  const negated = (term: string, isNegated: boolean): string => (isNegated ? `(not ${term})` : term);
  const script = [
    '(set-logic QF_FD)',
    ...signalsOf(workload).map((name) => `(declare-const v_${name} Bool)`),
    ...workload.gates.map(({ type, output, inputs }) => {
      const [operator, isNegated] = GATES[type];
      return `(assert (= v_${output} ${negated(`(${operator} ${terms(inputs)})`, isNegated)}))`;
    }),
    ...[...workload.given].map(([name, value]) => `(assert ${negated(`v_${name}`, value === 0)})`),
    `(get-consequences () (${terms(signalsOf(workload))}))`,
  ];
  return ['z3', scratchFile('query.smt2', script.join('\n'))];
}
