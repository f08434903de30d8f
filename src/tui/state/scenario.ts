import type { Query } from '../../analysis/query.js';
import type { Model } from '../../compile/model.js';
import { formatGiven, readGivens } from '../../formats/inputs/givens.js';
import type { Domain } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import type { Given } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { RuleKind } from '../../rules/rule.js';
import { sourceOf } from '../../source/decode.js';
import { InputError } from '../../source/diagnostic.js';

/** The file under exploration. A design is bound to one logic, so each choice has a model of its own. */
export interface Workspace {
  readonly logics: readonly Logic[];
  /** Throws an `InputError` if the file cannot be read in this logic. */
  open(logic: string, rules: RuleKind): Model;
  /** How long each search at `exact` may take. */
  readonly seconds?: number;
}

/** All that the results depend on, and so what undo goes back to. */
export type Scenario = Omit<Query, 'deadline'>;

/** The scenario with some givens in place of any on the same signals. One that allows every value only clears. */
export function withGivens({ model, givens }: Scenario, replacements: readonly Given[]): Scenario {
  const replaced = new Set(replacements.map(({ signal }) => signal));
  const added = replacements.filter(({ signal, domain }) => domain !== model.netlist.alphabets[signal].full);
  return { model, givens: givens.filter(({ signal }) => !replaced.has(signal)).concat(added) };
}

export function givenDomain({ model, givens }: Scenario, signal: Signal): Domain {
  const { full } = model.netlist.alphabets[signal];
  return givens.reduce((domain, given) => (given.signal === signal ? domain & given.domain : domain), full);
}

/** Reads items as `--inputs` does. */
export function readItems(items: string, { netlist }: Model): Given[] {
  return readGivens([sourceOf('--inputs', items)], netlist);
}

/** Carries the givens to another model by name and spelling. `dropped` are the items that mean nothing there. */
export function carryOver({ model, givens }: Scenario, to: Model): { scenario: Scenario; dropped: string[] } {
  const dropped: string[] = [];
  const carried = givens.flatMap((given) => {
    const item = formatGiven(given, model.netlist.alphabets[given.signal]);
    try {
      return readItems(item, to);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      dropped.push(item);
      return [];
    }
  });
  return { scenario: withGivens({ model: to, givens: [] }, carried), dropped };
}
