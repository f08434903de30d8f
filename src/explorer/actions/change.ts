import { listed } from '../../base/words.js';
import { type Domain, only, valuesOf } from '../../logic/domain.js';
import type { Given } from '../../netlist/given.js';
import { suppliesOf } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { baseOf, type Scope } from '../../netlist/netlist.js';
import { framesOf } from '../../render/components/frames.js';
import { type Line, toned } from '../../render/lines.js';
import type { RuleKind } from '../../rules/rule.js';
import { InputError } from '../../source/diagnostic.js';
import { worded } from '../../source/message.js';
import { clashOf } from '../state/levels.js';
import { propagationOf } from '../state/propagation.js';
import { carryOver, givenDomain, type Scenario, scenarioOf, withGivens } from '../state/scenario.js';
import { Listing } from '../state/signal-list.js';
import { framesIn, listingOf, type State, selectedAlphabet, selectedRow, selection, viewIn } from '../state/state.js';

/** Makes a scenario the present one, as a change that can be undone. */
export function change(state: State, scenario: Scenario): State {
  const { base, locate } = framesOf(scenario.model.netlist);
  const supplies = suppliesOf(base.top);
  const supply = supplies.find((port) => scenario.own.some(({ signal }) => locate(signal).signal === port.signal));
  // Library cells were built for fixed values of the supplies.
  if (supply) return { ...state, notice: `${supply.name} is a supply: to switch it, start again with --inputs.` };
  return { ...show(state, scenario), past: [...state.past, state.scenario], future: [] };
}

/** Gives the selected signal a domain, or each bit of the selected bus. The full domain clears it. */
export function give(state: State, domain: Domain): State {
  const { bits } = selection(state);
  if (bits.every(({ signal }) => givenDomain(state.scenario, signal) === domain)) return state;
  const givens = bits.map((bit) => ({ ...bit, domain }));
  return refuseClock(state) ?? change(state, withGivens(state.scenario, givens));
}

/** A notice, if the selection is a clock that ticks. */
export function refuseClock(state: State): State | undefined {
  const clock = selectedRow(state).bits.find(({ signal }) => framesIn(state).clocks.includes(signal));
  return clock && { ...state, notice: `${clock.name} is the clock: it ticks, and takes no value.` };
}

export function clear(state: State): State {
  return give(state, selectedAlphabet(state).full);
}

export function clearAll(state: State): State {
  const { scenario } = state;
  return scenario.own.length > 0 ? change(state, scenarioOf(scenario, [], scenario.time)) : state;
}

/** Sets each value in turn, or excludes each in turn, and then clears. */
export function cycle(state: State, isExcluding: boolean): State {
  const { full } = selectedAlphabet(state);
  const domains = valuesOf(full).map((value) => (isExcluding ? full & ~only(value) : only(value)));
  const now = givenDomain(state.scenario, selection(state).bits[0].signal);
  return give(state, domains[domains.indexOf(now) + 1] ?? full);
}

export function undo(state: State): State {
  const earlier = state.past.at(-1);
  if (!earlier) return { ...state, notice: 'There is nothing to undo.' };
  return { ...show(state, earlier), past: state.past.slice(0, -1), future: [...state.future, state.scenario] };
}

export function redo(state: State): State {
  const later = state.future.at(-1);
  if (!later) return { ...state, notice: 'There is nothing to redo.' };
  return { ...show(state, later), past: [...state.past, state.scenario], future: state.future.slice(0, -1) };
}

/** Undoes changes until no conflict is left. If it was there from the start, clears clashing values instead. */
export function undoConflict(state: State): State {
  const lastSound = state.past.findLastIndex((scenario) => !propagationOf(scenario).failed);
  if (lastSound >= 0) return { ...state.past.slice(lastSound).reduce(undo, state), previous: state.scenario };
  let { scenario } = state;
  const cleared: string[] = [];
  const lastOwn = (givens?: readonly Given[]): Given | undefined =>
    givens?.findLast((given) => scenario.own.includes(given));
  for (let last = lastOwn(clashOf(state)?.chain?.givens); last; last = lastOwn(propagationOf(scenario).clash?.givens)) {
    const kept = scenario.own.filter((given) => given !== last);
    scenario = scenarioOf(scenario, kept, scenario.time);
    cleared.push(last.name);
  }
  if (cleared.length === 0) return { ...state, notice: 'No given value is known to be at fault.' };
  return { ...change(state, scenario), notice: `Took back the value of ${listed(cleared)}.` };
}

/** Reads the file again in another logic or for another kind of rule, and keeps the givens that still make sense. */
export function reopen(state: State, logic: string, rules: RuleKind): State {
  try {
    const setting = state.workspace.open(logic, rules);
    if (setting.model === state.scenario.model) return state;
    const { scenario, dropped } = carryOver(state.scenario, setting);
    const notice =
      dropped.length > 0 ? toned('warning', `Dropped, as ${logic} cannot say it: ${listed(dropped)}`) : undefined;
    return { ...change(state, scenario), notice };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...state, notice: refusal(`Not in ${logic}: `, error) };
  }
}

export function toggleRules(state: State): State {
  const other = state.scenario.model.settings.kind === 'inclusion' ? 'equality' : 'inclusion';
  return reopen(state, viewIn(state).logic.name, other);
}

/** An input error in one line. Options that its hint names are dropped, since the explorer has none. */
export function refusal(lead: string, { diagnostics: [{ message, hint = '' }] }: InputError): Line {
  const advice = [hint]
    .flat()
    .filter((part) => typeof part === 'string')
    .join('');
  return toned('error', worded([lead, message, advice && `; ${advice}`], 'command'));
}

/** Puts a scenario on the screen, and leaves the undo history alone. */
export function show(state: State, scenario: Scenario): State {
  const step = state.step === undefined ? undefined : 0;
  const shown = { ...state, scenario, previous: state.scenario, step, isPlaying: false, scroll: 0 };
  const { netlist } = scenario.model;
  if (netlist === viewIn(state)) return shown;

  // A netlist in another logic has rows and scopes of its own, which are found again by name.
  const listing = Listing.of(netlist);
  const rowNamed = (index: number): number => {
    const { name } = listingOf(state).rows[index];
    return listing.rows[index]?.name === name ? index : listing.rows.findIndex((row) => row.name === name);
  };
  const signal = Names.of(baseOf(netlist)).find(selectedRow(state).bits[0].name);
  const row = rowNamed(state.selected);
  const selected = row >= 0 ? row : listing.indexOf(signal ?? 0);
  const [bit] = listing.rows[selected].bits;
  const isSameScope = ({ prefix, signals }: Scope): boolean =>
    prefix === state.scope.prefix && signals.includes(bit.signal);
  const scope = netlist.scopes.find(isSameScope) ?? listing.homeOf(bit.signal);
  const unfolded = new Set([...state.unfolded].map(rowNamed));
  return { ...shown, selected, unfolded, scope, cameFrom: undefined, tracedPath: undefined };
}
