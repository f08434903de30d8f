import type { Domains } from '../../src/render/answer.js';
import { gateValue, type Workload } from '../workloads.js';

/** Another tool that can be given a Kleene query. */
export interface Peer {
  readonly name: string;
  readonly program: string;
  readonly debianPackage: string;
  /** Writes the peer's input, and returns the command to time. */
  command(workload: Workload): string[];
  agrees(workload: Workload, output: string, ours: Domains): boolean;
}

/** The constraint solvers number the values in this order. */
export const KLEENE = ['0', '1', 'u'];
const TRUTH = [0, 1, 0.5];

export function tableName({ type, inputs }: Workload['gates'][number]): string {
  return `${type.toLowerCase()}${inputs.length}`;
}

/** The Kleene table of each kind of gate in a workload, with the output last. */
export function kleeneTables({ gates }: Workload): Map<string, number[][]> {
  const kinds = new Map(gates.map((gate) => [tableName(gate), gate]));
  const tableOf = ({ type, inputs }): number[][] =>
    inputs
      .reduce((rows) => rows.flatMap((row) => [0, 1, 2].map((value) => [...row, value])), [[]])
      .map((row) => [
        ...row,
        TRUTH.indexOf(
          gateValue(
            type,
            row.map((value) => TRUTH[value]),
          ),
        ),
      ]);
  return new Map([...kinds].map(([name, gate]) => [name, tableOf(gate)]));
}
