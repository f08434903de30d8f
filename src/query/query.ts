import { remember } from '../base/remember.js';
import { Model } from '../compile/model.js';
import { MAX_EFFORT } from '../compile/regions/discovery.js';
import type { Query } from '../deduction/query.js';
import { ruleKind } from '../formats/choices.js';
import { readGivens } from '../formats/inputs/givens.js';
import type { QueryOptions, RuleOptions, TimeOptions } from '../library/options.js';
import type { Netlist } from '../netlist/netlist.js';
import { decode, sourceOf } from '../source/decode.js';
import { readFile } from '../source/files.js';
import type { Source } from '../source/source.js';
import { type Caller, LIBRARY } from './caller.js';
import { withSuppliesOn } from './supplies.js';
import { viewOf } from './view.js';

/** A circuit is compiled once for each choice of rules, however many questions follow. */
const models = new WeakMap<Netlist, Map<string, Model>>();

/** The one way from options to a query, for the command, the explorer and the library. */
export function queryOn(netlist: Netlist, options: RuleOptions & TimeOptions, caller: Caller = LIBRARY): Query {
  const deadline = caller.deadline(options);
  const lists = givenLists(options, caller);
  return withSuppliesOn(netlist, (powered) => {
    const model = modelOf(powered, options, caller);
    return { model, givens: readGivens(lists, model.netlist), deadline };
  });
}

export function modelOf(netlist: Netlist, options: RuleOptions & TimeOptions, caller: Caller): Model {
  const { rules = 'inclusion', maxPremise, effort } = options;
  const kind = ruleKind(rules, caller.spell('rules'));
  const settings = { kind, maxPremise, effort: effort && Math.min(effort, MAX_EFFORT) };
  const view = viewOf(netlist, options, caller);
  const known = remember(models, view, () => new Map<string, Model>());
  return remember(known, JSON.stringify(settings), () => new Model(view, settings));
}

/** The texts that say what is known: the files first, then the lists. */
export function givenLists({ inputs = [], inputsFile = [] }: QueryOptions, caller: Caller): Source[] {
  const files = inputsFile.map((path) => decode(readFile(path)));
  const empty = files.filter(({ text }) => !/\S/.test(text));
  caller.report(empty.map(({ name }) => ({ severity: 'warning', message: `${name} is empty, so it gives no values` })));
  const lists: readonly string[] =
    typeof inputs === 'string' || Array.isArray(inputs)
      ? [inputs].flat()
      : Object.entries(inputs).map(([name, values]) => `${JSON.stringify(name)}=${[values].flat().join('/')}`);
  return [...files, ...lists.map((list) => sourceOf(caller.spell('inputs'), list))];
}
