import { counted } from '../../base/words.js';
import type { Status } from '../../deduction/level.js';
import { portTable } from '../../deduction/table.js';
import type { Relation } from '../../logic/relation.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import type { Netlist } from '../../netlist/netlist.js';
import { GIVING, READING, WORK } from '../../query/options.js';
import { circuitHeading } from '../../render/heading.js';
import { alignRow, type Line, toned, widthOf } from '../../render/lines.js';
import { NETLIST_OR_GATE_HELP, question } from '../question.js';
import type { TableRows } from './api.js';

export const TABLE = question({
  usage: 'table <file>',
  summary: 'The relation over the ports of a circuit or a gate',
  examples: [
    ['table adder.net', "the full adder's eight rows"],
    ['table and --logic kleene', "a gate's truth table"],
  ],
  positionals: { file: NETLIST_OR_GATE_HELP },
  options: { ...GIVING, ...WORK },
  commandOptions: READING,
  takesGate: true,

  run({ options, load }) {
    const query = load().query(options);
    const { netlist } = query.model;
    const relation = portTable(query);
    const status: Status = relation.rowCount > 0 ? 'ok' : 'conflict';
    return { relation, netlist, status, assumptions: assumptionsOf(netlist) };
  },
  answer: ({ relation }) => tableRows(relation),
  text: ({ relation, netlist }) => ({ lines: tableText(relation, netlist), needsGap: true }),
});

export function tableRows(relation: Relation): TableRows {
  const { columns } = relation;
  const rows = Array.from(relation.rows(), (row) =>
    columns.map(({ alphabet }, column) => alphabet.values[row[column]]),
  );
  return { columns: columns.map(({ name }) => name), rows };
}

function* tableText(relation: Relation, netlist: Netlist): Generator<Line> {
  const { columns } = relation;
  const widths = columns.map(({ name, alphabet }) => Math.max(widthOf(name), ...alphabet.values.map(widthOf)));
  // Each value is padded once, not once a row: a table may have a million.
  const padded = columns.map(({ alphabet }, i) =>
    alphabet.values.map((value) => alignRow([value], [widths[i]]).join('')),
  );
  yield circuitHeading(netlist, counted(relation.rowCount, 'row'));
  yield '';
  yield alignRow(
    columns.map(({ name }) => toned('strong', name)),
    widths,
  );
  for (const row of relation.rows()) yield padded.map((values, column) => values[row[column]]).join('');
}
