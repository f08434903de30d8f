import { recent } from '../../../base/caches.js';
import { figure } from '../../../base/words.js';
import type { Chain } from '../../../deduction/explain/chain.js';
import type { Step } from '../../../deduction/explain/step.js';
import { itemsOf } from '../../../explorer/state/given-items.js';
import {
  beyondRules,
  type Clash,
  clashOf,
  exactOf,
  levelColumnsOf,
  narrowestDomains,
} from '../../../explorer/state/levels.js';
import { neighbourhoodOf } from '../../../explorer/state/neighbourhood.js';
import { fullTitle } from '../../../explorer/state/parts.js';
import { propagationOf, type StepSequence, stepSequenceOf } from '../../../explorer/state/propagation.js';
import type { ExploredDump, Scenario } from '../../../explorer/state/scenario.js';
import type { ListRow } from '../../../explorer/state/signal-list.js';
import {
  listingOf,
  type Size,
  type State,
  selectedRow,
  selection,
  type TracedPath,
  viewIn,
} from '../../../explorer/state/state.js';
import { changesOf } from '../../../explorer/state/waves.js';
import { firstValue, isOpen } from '../../../logic/domain.js';
import { assumptionsOf } from '../../../netlist/black-boxes.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { labelOf } from '../../../render/components/component.js';
import { type Line, toned } from '../../../render/lines.js';
import { assumptionLines } from '../../../render/report.js';
import { formatRow, isBus, isRowNarrowed, levelThatFinds, signalsIn } from '../../../render/signal-rows.js';
import { authorOf, formatAuthor, formatGates, formatOutcome, formatStep, outcomes } from '../../../render/steps.js';
import { isUndefined } from '../../../render/timing/diagram.js';
import { formatCondition } from '../../../rules/notation.js';
import { fileAndLine } from '../../../source/files.js';
import { pageOf, type ScrollingPage } from '../content.js';
import { wrap } from '../fit.js';
import { MARKS } from '../notation.js';

/** Why the selection has its domain or, in a conflict, why there is one. */
export function whyPage(state: State, width: number): ScrollingPage {
  const netlist = viewIn(state);
  const clash = clashOf(state);
  const row = selection(state);
  const { prose, chain } = clash ? aboutClash(clash, state) : aboutRow(row, state);
  const steps = chain ? chainLines(chain, netlist, width) : [];
  const assumed = chain ? assumptionLines(assumptionsOf(netlist)) : [];
  const wrapped = (lines: readonly Line[]): Line[] => lines.flatMap((line) => wrap(line, width));
  return pageOf([...wrapped([...dumpLines(state), ...prose]), ...steps, ...wrapped(assumed)]);
}

interface Account {
  readonly prose: readonly Line[];
  readonly chain?: Chain;
}

function aboutClash({ level, chain }: Clash, state: State): Account {
  const title = [toned('error', 'Conflict'), ` at ${level}.`];
  if (!chain) return { prose: [title, searchNote(state, exactOf(state)?.why !== undefined)] };
  if (chain.givens.length === 0) return { prose: [title, 'The circuit has no solution whatever is given.'], chain };
  const caveat = chain.status === 'timeout' ? [toned('faint', 'Fewer of them may clash too.')] : [];
  return { prose: [title, givenLine('These clash: ', chain, viewIn(state)), ...caveat], chain };
}

function aboutRow(row: ListRow, state: State): Account {
  const netlist = viewIn(state);
  const domains = narrowestDomains(state);
  const prose = [claim(row, netlist, domains)];
  if (!isRowNarrowed(row, netlist, domains)) {
    return { prose: [...prose, toned('faint', 'Not known yet: no rule narrows it.')] };
  }
  const levels = levelColumnsOf(state);
  const finder = levelThatFinds(row, levels, domains);
  if (finder > 0) prose.push(toned('gain', `${MARKS.gain} It takes ${levels[finder].level} to find this.`));

  const why = exactOf(state)?.why;
  const isAnswered = why?.signals === row.bits;
  const chain = beyondRules(state) ? (isAnswered ? why.explanation : undefined) : chainTo(state.scenario, row);
  if (!chain) return { prose: [...prose, searchNote(state, isAnswered)] };
  if (chain.givens.length > 0) prose.push(givenLine('Given: ', chain, netlist));
  return { prose, chain };
}

/** The selection's value. A single value comes with its meaning, so that `u` is not mistaken for not known yet. */
function claim(row: ListRow, netlist: Netlist, domains: Int32Array): Line {
  if (isBus(row)) return toned('strong', `${row.name} = ${formatRow(row, netlist, domains)}`);
  const { signal } = row.bits[0];
  const alphabet = netlist.alphabets[signal];
  const domain = domains[signal];
  const { logic } = netlist;
  const meaning = alphabet === logic.alphabet && !isOpen(domain) && logic.meanings?.[firstValue(domain)];
  const condition = toned('strong', formatCondition({ name: row.name, alphabet, domain }));
  return meaning ? [condition, toned('faint', `  known: ${meaning}`)] : condition;
}

function givenLine(label: string, { givens }: Chain, netlist: Netlist): Line {
  return [label, toned('given', itemsOf(givens, netlist).join(', '))];
}

function searchNote(state: State, isOver: boolean): Line {
  const progress = exactOf(state)?.progress;
  if (isOver) return toned('warning', 'The search for the reason ran out of time.');
  return toned('faint', `Searching for the reason…${progress ? ` ${progress}` : ''}`);
}

const chainTo = recent(2, (scenario: Scenario, row: ListRow) =>
  propagationOf(scenario).explainer.chainTo(signalsIn([row])),
);

/** The last step comes first, since it is the answer and the others support it. */
const chainLines = recent(2, (chain: Chain, netlist: Netlist, width: number): Line[] => {
  const found = outcomes(chain, netlist);
  return chain.steps
    .map((step, i) => stepPaneLines(i + 1, found[i], step, netlist, width))
    .reverse()
    .flat();
});

/** What the dump has for the selection and, while an X is traced, where that comes from. */
function dumpLines(state: State): Line[] {
  const { dump } = state.workspace;
  if (!dump) return [];
  const { time } = state.scenario;
  const row = selectedRow(state);
  const [value] = changesOf(state, row, time, time);
  const shown = toned(isUndefined(value) ? 'warning' : 'strong', value.text);
  const fact = [`The dump has ${row.name} = `, shown, ` at ${dump.formatTime(time)}.`];
  const { tracedPath, selected } = state;
  if (tracedPath?.stops[tracedPath.position].row === selected) return [fact, causeLine(state, tracedPath, dump)];
  return [isUndefined(value) ? [...fact, toned('faint', ' Press ( to follow it back.')] : fact];
}

function causeLine(state: State, { stops, position, kind }: TracedPath, dump: ExploredDump): Line {
  const cause = stops.at(position + 1);
  const [driver] = neighbourhoodOf(state).drivers.parts;
  const place =
    driver && driver.kind !== 'port' ? [fullTitle(driver), ' ', toned('faint', fileAndLine(labelOf(driver).at))] : [];
  if (!cause) return [toned('warning', `This is its root: ${kind}`), ...(place.length > 0 ? [', at ', ...place] : [])];
  const { name } = listingOf(state).rows[cause.row];
  const through = place.length > 0 ? [', through ', ...place] : [];
  return [`It comes from ${name} at ${dump.formatTime(cause.time)}`, ...through];
}

/** The steps so far, the latest first. Rules are worked out only as far as the page is read. */
export function stepsPage(state: State, step: number, { width, height }: Size): ScrollingPage {
  const sequence = stepSequenceOf(state.scenario);
  const lines: Line[] = [];
  for (let at = step; at >= 0 && lines.length <= state.scroll + 2 * height; at--) {
    lines.push(...milestone(sequence, at).flatMap((line) => wrap(line, width, 2)));
    if (at > 0) lines.push(...linesOf(sequence, at, viewIn(state), width));
    else lines.push(...wrap(toned('faint', '0. Only the given values are known.'), width, 3));
  }
  return pageOf(lines);
}

function milestone(sequence: StepSequence, step: number): Line[] {
  const { stall, end } = sequence;
  if (sequence.isConflict(step)) return [toned('error', '✗ Conflict.')];
  if (step === stall && stall < end) return [toned('warning', '■ basic stalls; compound goes on.')];
  if (step < end) return [];
  return [toned('warning', stall < end ? '■ No rule is left to fire.' : '■ Both levels stop here.')];
}

function linesOf(sequence: StepSequence, step: number, netlist: Netlist, width: number): Line[] {
  const outcome = formatOutcome({ signal: sequence.signalOf(step), domain: sequence.outcomeOf(step) }, netlist);
  const rules = sequence.rulesOf(step);
  if (rules.length === 0) return wrap(`${figure(step)}. ${outcome} among those given`, width, 3);
  return rules.flatMap((rule) => stepPaneLines(step, outcome, rule, netlist, width));
}

const MAX_GATES_NAMED = 12;
/** A rule is broken between its conditions, not within one. */
export const BETWEEN_TERMS = /(?<=, )|(?<= )(?=→)/;

/** One step of a chain: what it found, whose rule that is and where, then the rule. */
function stepPaneLines(number: number, outcome: string, step: Step, netlist: Netlist, width: number): Line[] {
  const author = authorOf(step.origin, netlist);
  const label = `${figure(number)}. `;
  const margin = ' '.repeat(label.length);
  const claim = [
    toned('faint', label),
    toned(step.origin.kind === 'cell' ? 'strong' : 'gain', `${outcome} `),
    `by ${formatAuthor(author)} `,
    toned('faint', fileAndLine(author.at)),
  ];
  // A search has no rule to show, so its gates are the whole of its reason.
  const most = step.origin.kind === 'search' ? Infinity : MAX_GATES_NAMED;
  const gates = author.gates ? [[margin, toned('faint', formatGates(author.gates, most))]] : [];
  return [claim, [margin, formatStep(step, netlist)], ...gates].flatMap((line) =>
    wrap(line, width, margin.length, BETWEEN_TERMS),
  );
}
