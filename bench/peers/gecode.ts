import { runOnce, scratchFile } from '../measure.js';
import { signalsOf, type Workload } from '../workloads.js';
import { KLEENE, kleeneTables, type Peer, tableName } from './peer.js';

function flatZinc(workload: Workload, variables: string[] = [], constraints: string[] = []): string {
  const domainOf = (name: string): string => (workload.given.has(name) ? `{${workload.given.get(name)}}` : '0..2');
  return [
    ...[...kleeneTables(workload)].map(
      ([name, rows]) => `array [1..${rows.flat().length}] of int: t_${name} = [${rows}];`,
    ),
    ...signalsOf(workload).map((name) => `var ${domainOf(name)}: v_${name} :: output_var;`),
    ...variables,
    ...workload.gates.map((gate) => {
      const pins = [...gate.inputs, gate.output].map((name) => `v_${name}`);
      return `constraint gecode_table_int([${pins}], t_${tableName(gate)});`;
    }),
    ...constraints,
    'solve satisfy;',
  ].join('\n');
}

const propagate = (file: string, model: string): string[] => ['fzn-gecode', '-node', '1', scratchFile(file, model)];

export const gecode: Peer = {
  name: 'Gecode',
  program: 'fzn-gecode',
  debianPackage: 'flatzinc',
  command: (workload) => propagate('query.fzn', flatZinc(workload)),

  // Gecode prints no domains short of a solution. So it is asked, untimed, for any value that we removed: it must
  // refute that without search.
  agrees(workload, output, ours) {
    const narrowed = signalsOf(workload).filter((name) => ours[name].length < KLEENE.length);
    const removed = (name: string): number[] => KLEENE.flatMap((value, i) => (ours[name].includes(value) ? [] : i));
    const model = flatZinc(
      workload,
      narrowed.map((name) => `var bool: r_${name};`),
      [
        ...narrowed.map((name) => `constraint set_in_reif(v_${name}, {${removed(name)}}, r_${name});`),
        `constraint bool_clause([${narrowed.map((name) => `r_${name}`)}], []);`,
      ],
    );
    const isRefuted = (text: string): boolean => text.includes('UNSATISFIABLE');
    return !isRefuted(output) && isRefuted(runOnce(propagate('refute.fzn', model)).output);
  },
};
