import type { Deadline } from '../base/deadline.js';
import type { Relation } from '../logic/relation.js';
import type { Module } from '../netlist/module.js';
import { flatten, type Netlist } from '../netlist/netlist.js';
import type { RuleChoice } from '../rules/rule.js';
import { InputError } from '../source/diagnostic.js';
import { boundedRules } from './constraints.js';
import { type Budget, type Tabulation, tabulate } from './tabulate.js';

/** What one definition may cost. */
export const COMPOUND_BUDGET: Budget = { rows: 65_536, work: 4_000_000 };
/** What all the definitions of a design may cost together. */
const TOTAL_WORK = 10 * COMPOUND_BUDGET.work;

type Excess = keyof Budget | 'rules';

export interface Compounds {
  readonly tables: ReadonlyMap<Module, Relation>;
  /** The definitions that got no table, and the budget that each exceeds. */
  readonly untabulated: ReadonlyMap<Module, Excess>;
}

/** Tabulates each definition over its ports, once, inner ones first so that outer ones can use their tables. */
export function tabulateCompounds(netlist: Netlist, choice: RuleChoice, deadline?: Deadline): Compounds {
  const tables = new Map<Module, Relation>();
  const untabulated = new Map<Module, Excess>();
  let workLeft = TOTAL_WORK;

  const attempt = (module: Module): Tabulation => {
    const budget = { rows: COMPOUND_BUDGET.rows, work: Math.min(workLeft, COMPOUND_BUDGET.work) };
    const rows = inputCombinations(module);
    if (rows > budget.rows) return { exceeded: 'rows', work: 0 };
    const size = sizeWith(tables, module);
    if (rows * size > budget.work) return { exceeded: 'work', work: 0 };
    workLeft -= size;
    const parts = flatten(module, netlist.logic, { tableOf: (inner) => tables.get(inner) });
    return tabulate(parts, module.ports, { budget, deadline });
  };

  const modules = [...new Set(netlist.scopes.map(({ module }) => module))].filter(isCompound);
  for (const module of modules.sort((a, b) => a.extent.depth - b.extent.depth)) {
    const { table, exceeded = 'rules', work } = attempt(module);
    workLeft -= work;
    if (table && canPropagate(table, choice, deadline)) tables.set(module, table);
    else untabulated.set(module, exceeded);
  }
  return { tables, untabulated };
}

/** Rules with a bounded premise have to be listed, which is refused past a limit. */
function canPropagate(table: Relation, choice: RuleChoice, deadline?: Deadline): boolean {
  try {
    boundedRules(table, choice, deadline);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A table adds nothing to a lone cell, and nothing where there are no ports to narrow. */
function isCompound({ extent, ports }: Module): boolean {
  return extent.cells > 1 && ports.length > 0;
}

function inputCombinations({ ports, alphabets }: Module): number {
  return ports.reduce((rows, { direction, signal }) => rows * (direction === 'in' ? alphabets[signal].size : 1), 1);
}

/** How many cells a module has when each instance with a table counts as one. */
function sizeWith(tables: ReadonlyMap<Module, Relation>, { cells, instances }: Module): number {
  return instances.reduce((size, { module }) => size + (tables.has(module) ? 1 : module.extent.cells), cells.count);
}
