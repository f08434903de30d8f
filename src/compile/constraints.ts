import { memoised, remember } from '../base/caches.js';
import { checkpoint, type Deadline } from '../base/deadline.js';
import { Lists, NONE } from '../base/lists.js';
import { Network, type Propagator } from '../engine/network.js';
import { RulePropagator, WideRulePropagator } from '../engine/rule-propagator.js';
import { TablePropagator } from '../engine/table-propagator.js';
import type { Relation } from '../logic/relation.js';
import type { Signal } from '../netlist/module.js';
import type { Netlist } from '../netlist/netlist.js';
import { generateRules, listRules } from '../rules/generate.js';
import type { Rule, RuleChoice } from '../rules/rule.js';

/** A constraint that the cells already imply, such as a compound's table. */
interface Implied {
  readonly relation: Relation;
  readonly signals: readonly Signal[];
}

/** A network with a constraint for each cell, under the cell's own index, and then one for each of `implied`. */
export function networkOf(
  netlist: Netlist,
  choice: RuleChoice,
  implied: readonly Implied[] = [],
  deadline?: Deadline,
): Network {
  const { alphabets, cells, pins } = netlist;
  const propagators: Propagator[] = [];
  const starts = new Int32Array(cells.count + implied.length + 1);
  const items = new Int32Array(implied.reduce((total, { signals }) => total + signals.length, pins.items.length));
  // Where each signal was last put in `items`, which tells in constant time whether a constraint repeats it.
  const positions = new Int32Array(alphabets.length).fill(NONE);
  const known = new Map<Relation, Propagator>();
  const make = (relation: Relation): Propagator => propagatorFor(relation, choice, deadline);

  const add = (relation: Relation, signals: ArrayLike<Signal>, from: number): void => {
    checkpoint();
    const start = starts[propagators.length];
    let end = start;
    for (let pin = from; pin < from + relation.arity; pin++) {
      if (positions[signals[pin]] >= start) continue;
      positions[signals[pin]] = end;
      items[end++] = signals[pin];
    }
    const repeats = end - start < relation.arity;
    const columns = repeats && relation.columns.map((_, pin) => positions[signals[from + pin]] - start);
    propagators.push(remember(known, columns ? merged(relation, columns) : relation, make));
    starts[propagators.length] = end;
  };

  for (let cell = 0; cell < cells.count; cell++) add(cells.relation(cell), pins.items, pins.starts[cell]);
  for (const { relation, signals } of implied) add(relation, signals, 0);
  const domains = new Int32Array(alphabets.length);
  for (let signal = 0; signal < domains.length; signal++) domains[signal] = alphabets[signal].full;
  const signals = new Lists(starts, items.subarray(0, starts[propagators.length]));
  return new Network(domains, propagators, signals, cells.count);
}

/** A signal on two pins is one column. */
const merged = memoised((relation: Relation, columns: readonly number[]) => relation.merged(columns), String);

/** Up to these sizes, listing a relation's rules costs less than it saves. */
const MAX_LISTED_ROWS = 128;
const MAX_LISTED_RULES = 2000;

/** The propagator of a relation, made once however many cells use it. */
export const propagatorFor = memoised((relation: Relation, choice: RuleChoice, deadline?: Deadline): Propagator => {
  const bounded = boundedRules(relation, choice, deadline);
  const fits = RulePropagator.fits(relation);
  if (bounded) return fits ? new RulePropagator(relation, bounded, false) : new WideRulePropagator(relation, bounded);
  const isSmall = fits && relation.rowCount > 0 && relation.rowCount <= MAX_LISTED_ROWS;
  const rules = isSmall ? generateRules(relation, choice.kind, { maxRules: MAX_LISTED_RULES }) : undefined;
  // Equality rules fire a round at a time, so that each removal has a single rule as its reason.
  if (rules) return new RulePropagator(relation, rules, choice.kind === 'inclusion');
  return new TablePropagator(relation, choice.kind);
}, keyOfChoice);

/** A relation's rules, if the bound on premises leaves some out. Its table would deduce more than these rules do. */
export function boundedRules(relation: Relation, choice: RuleChoice, deadline?: Deadline): readonly Rule[] | undefined {
  const { maxPremise = Infinity } = choice;
  // An empty relation has no feasible rule, yet is a conflict, which only its table shows.
  if (maxPremise >= relation.arity - 1 || relation.rowCount === 0) return undefined;
  return listedRules(relation, choice, deadline);
}

const listedRules = memoised(listRules, keyOfChoice);

function keyOfChoice({ kind, maxPremise }: RuleChoice): string {
  return `${kind} ${maxPremise}`;
}
