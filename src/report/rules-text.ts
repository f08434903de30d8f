import type { RuleSet } from '../analysis/rules.js';
import { counted } from '../base/words.js';
import type { Netlist } from '../netlist/netlist.js';
import { formatRule, nameRule } from '../rules/notation.js';
import { circuitHeading } from './facts.js';
import type { Line } from './lines.js';

export function* rulesText({ relation, kind, rules }: RuleSet, netlist: Netlist): Generator<Line> {
  yield circuitHeading(netlist, counted(relation.rowCount, 'row'), counted(rules.length, `${kind} rule`));
  yield '';
  for (const rule of rules) yield formatRule(nameRule(relation.columns, rule));
}
