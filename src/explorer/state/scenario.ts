import type { Model } from '../../compile/model.js';
import type { Query } from '../../deduction/derive.js';
import { formatGiven, readGivens } from '../../formats/inputs/givens.js';
import type { Domain } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import type { Given } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { Recording } from '../../query/recording.js';
import type { RootKind } from '../../questions/x/trace/walk/unknown.js';
import type { Waveforms } from '../../render/timing/dump.js';
import type { RuleKind } from '../../rules/rule.js';
import type { Sat } from '../../search/sat.js';
import { InputError } from '../../source/diagnostic.js';
import { sourceOf } from '../../source/files.js';

/** What the explorer asks of a simulation's dump. */
export interface ExploredDump extends Waveforms, Pick<Recording, 'parseTime'> {
  /** A shortest path from a root to a signal that is X or Z at a time. */
  pathTo(name: string, time: number): { steps: { signal: string; time: number }[]; kind: RootKind } | undefined;
}

/** The file under exploration. A design is bound to one logic, so each choice has a setting of its own. */
export interface Workspace {
  readonly logics: readonly Logic[];
  /** Throws an `InputError` if the file cannot be read in this logic. */
  open(logic: string, rules: RuleKind): LogicSetting;
  /** How long each search at `exact` may take. */
  readonly seconds?: number;
  /** The simulation that the waves show. */
  readonly dump?: ExploredDump;
}

/** A model and its background: the values that the user did not give, namely the supplies' and a dump's at some time. */
export interface LogicSetting {
  readonly model: Model;
  backgroundAt?(time: number): readonly Given[];
  /** Makes the rules of large regions minimal. Without it they are valid, but may say more than is needed. */
  readonly openSat?: () => Sat;
}

/** All that the results depend on, and so what undo goes back to. Its `givens` are the user's and the background's. */
export interface Scenario extends LogicSetting, Omit<Query, 'deadline'> {
  /** The user's givens. One that allows every value is kept only to override a background value. */
  readonly own: readonly Given[];
  /** The time in the dump, if there is one. */
  readonly time: number;
}

export function scenarioOf(
  { model, backgroundAt, openSat }: LogicSetting,
  wanted: readonly Given[],
  time = 0,
): Scenario {
  const background = backgroundAt?.(time) ?? [];
  const inBackground = new Set(background.map(({ signal }) => signal));
  const narrows = ({ signal, domain }: Given): boolean => domain !== model.netlist.alphabets[signal].full;
  const own = wanted.filter((given) => narrows(given) || inBackground.has(given.signal));
  for (const { signal } of own) inBackground.delete(signal);
  const givens = own.filter(narrows).concat(background.filter(({ signal }) => inBackground.has(signal)));
  return { model, backgroundAt, openSat, own, time, givens };
}

/** The scenario with some givens in place of any on the same signals. A full domain clears its signal. */
export function withGivens(scenario: Scenario, replacements: readonly Given[]): Scenario {
  const replaced = new Set(replacements.map(({ signal }) => signal));
  const kept = scenario.own.filter(({ signal }) => !replaced.has(signal));
  return scenarioOf(scenario, kept.concat(replacements), scenario.time);
}

export function givenDomain({ model, givens }: Scenario, signal: Signal): Domain {
  const { full } = model.netlist.alphabets[signal];
  return givens.reduce((domain, given) => (given.signal === signal ? domain & given.domain : domain), full);
}

/** Reads items as `--inputs` does. */
export function readItems(items: string, { netlist }: Model): Given[] {
  return readGivens([sourceOf('--inputs', items)], netlist);
}

/** Carries the givens to another setting by name and spelling. `dropped` are the items that mean nothing there. */
export function carryOver({ model, own, time }: Scenario, to: LogicSetting): { scenario: Scenario; dropped: string[] } {
  const dropped: string[] = [];
  const carried = own.flatMap((given) => {
    const item = formatGiven(given, model.netlist.alphabets[given.signal]);
    try {
      return readItems(item, to.model);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      dropped.push(item);
      return [];
    }
  });
  return { scenario: scenarioOf(to, carried, time), dropped };
}
