import { figure, quoted } from '../base/words.js';
import type { Relation } from '../logic/relation.js';
import { generateRules } from '../rules/generate.js';
import { irredundant } from '../rules/irredundant.js';
import type { Rule, RuleKind } from '../rules/rule.js';
import { InputError, type Note } from '../source/diagnostic.js';
import type { Query } from './query.js';
import { table } from './table.js';

const MAX_RULES = 1_000_000;
/** A rule takes memory for every column, so a wide table may have only this many rules times columns. */
const MAX_ENTRIES = 8_000_000;
/** A few seconds' worth. Some tables have few rules that take very long to find. A time limit replaces this one. */
const MAX_STEPS = 1_000_000_000;

export interface RuleSet {
  readonly relation: Relation;
  readonly kind: RuleKind;
  readonly maxPremise?: number;
  readonly rules: readonly Rule[];
  /** Where redundant conclusions were dropped, the rules as they were before. */
  readonly before?: readonly Rule[];
}

export interface RulesOptions {
  /** Drop each conclusion that the remaining rules derive. */
  readonly irredundant?: boolean;
}

/** The minimal valid rules of the top's relation over its ports. */
export function rules(query: Query, options: RulesOptions = {}): RuleSet {
  return rulesOf(ownTable(query) ?? table(query), query, options);
}

/** The rules of each declared relation and of the top. A top circuit that is past a limit is left out, with a note. */
export function allRules(
  query: Query,
  declared: readonly Relation[],
  options: RulesOptions = {},
): { ruleSets: RuleSet[]; notes: Note[] } {
  const { name } = query.model.netlist.top;
  const ruleSets = declared.map((relation) =>
    relation.name === name ? rules(query, options) : rulesOf(relation, query, options),
  );
  try {
    if (!declared.some((relation) => relation.name === name)) ruleSets.push(rules(query, options));
    return { ruleSets, notes: [] };
  } catch (error) {
    if (!(error instanceof InputError) || declared.length === 0) throw error;
    const [{ message, hint }] = error.diagnostics;
    return { ruleSets, notes: [{ severity: 'warning', message: `${quoted(name)} is left out: ${message}`, hint }] };
  }
}

/** A top that is a relation or a gate already has its table, unless given values cut it down. */
function ownTable({ model: { netlist }, givens }: Query): Relation | undefined {
  const { cells, top } = netlist;
  if (givens.length > 0 || cells.length !== 1 || netlist.flipFlops.length > 0) return undefined;
  const { relation } = cells[0];
  const pins = netlist.pins.at(0);
  const isOverPorts =
    top.ports.length === relation.arity &&
    top.ports.every(({ name, signal }, i) => name === relation.columns[i].name && signal === pins[i]);
  return isOverPorts && relation.name === top.name ? relation : undefined;
}

function rulesOf(relation: Relation, { model, deadline }: Query, options: RulesOptions): RuleSet {
  const { kind, maxPremise } = model.choice;
  const maxRules = Math.min(MAX_RULES, Math.floor(MAX_ENTRIES / relation.arity));
  const shorter = Math.max(0, Math.min(3, relation.arity - 2, (maxPremise ?? Infinity) - 1));
  const kindsDiffer = kind === 'inclusion' && relation.columns.some(({ alphabet }) => alphabet.size > 2);
  const hint = `list only the short ones, with --max-premise ${shorter}${kindsDiffer ? ', or try --rules equality' : ''}`;

  const onWork = (steps: number): void => {
    if (steps <= MAX_STEPS || deadline.options.seconds !== undefined) return;
    throw new InputError({
      message: `the search for the ${kind} rules of ${quoted(relation.name)} is past the limit of ${figure(MAX_STEPS)} steps`,
      hint: `${hint}; or set a limit in seconds instead, with --timeout`,
    });
  };
  const found = generateRules(relation, kind, { maxPremise, maxRules, deadline, onWork });
  if (!found) {
    const width = maxRules < MAX_RULES ? ` for ${figure(relation.arity)} columns` : '';
    throw new InputError({
      message: `${quoted(relation.name)} has more than the limit of ${figure(maxRules)} ${kind} rules${width}`,
      hint,
    });
  }
  const ruleSet = { relation, kind, maxPremise, rules: found };
  return options.irredundant ? { ...ruleSet, rules: irredundant(relation, found, deadline), before: found } : ruleSet;
}
