import { counted } from '../../base/words.js';
import type { Relation } from '../../logic/relation.js';
import type { Netlist } from '../../netlist/netlist.js';
import { circuitHeading } from '../../render/heading.js';
import { alignRow, type Line, toned, widthOf } from '../../render/lines.js';

export function* tableText(relation: Relation, netlist: Netlist): Generator<Line> {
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
