import type { Relation } from '../../logic/relation.js';
import type { TableAnswer } from '../../render/json/answers.js';

export function tableAnswer(relation: Relation): TableAnswer {
  const { columns } = relation;
  const rows = Array.from(relation.rows(), (row) =>
    columns.map(({ alphabet }, column) => alphabet.values[row[column]]),
  );
  return { columns: columns.map(({ name }) => name), rows };
}
