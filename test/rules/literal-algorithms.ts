// The two generation algorithms exactly as Apt and Monfroy print them. Slow on purpose: they are the oracle.

function subsets(items) {
  return items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);
}

function product(lists) {
  return lists.reduce((tuples, list) => tuples.flatMap((tuple) => list.map((item) => [...tuple, item])), [[]]);
}

/** Each single conclusion as text, such as `0:1 2:0,1 => 1:0`, with columns and values by index. */
export function literalRules(relation, kind): string[] {
  const rows = [...relation.rows()];
  const variables = [...relation.columns.keys()];
  const column = (x) => [...new Set(rows.map((row) => row[x]))].sort((a, b) => a - b);
  const setsFor = (x) => (kind === 'equality' ? column(x).map((value) => [value]) : subsets(column(x)));
  const total = (sets) => sets.flat().length;
  const list = [];

  for (let size = 0; size < variables.length; size++) {
    for (const xs of subsets(variables).filter((subset) => subset.length === size)) {
      for (const sets of product(xs.map(setsFor)).sort((a, b) => total(b) - total(a))) {
        const matching = rows.filter((row) => xs.every((x, i) => sets[i].includes(row[x])));
        if (matching.length === 0) continue;
        const isExtended = (rule) =>
          rule.xs.every((x, i) => sets[xs.indexOf(x)]?.every((v) => rule.sets[i].includes(v)));
        for (const y of variables.filter((variable) => !xs.includes(variable))) {
          for (const d of relation.columns[y].alphabet.values.keys()) {
            const isValid = matching.every((row) => row[y] !== d);
            if (isValid && !list.some((rule) => rule.y === y && rule.d === d && isExtended(rule)))
              list.push({ xs, sets, y, d });
          }
        }
      }
    }
  }
  return list.map(({ xs, sets, y, d }) => `${xs.map((x, i) => `${x}:${sets[i]}`).join(' ')} => ${y}:${d}`).sort();
}
