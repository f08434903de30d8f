import { recent } from '../../../base/caches.js';
import type { Chain } from '../../../deduction/explain/chain.js';
import { selection } from '../../../explorer/state/cursor.js';
import { beyondRules, exactOf } from '../../../explorer/state/exact-search.js';
import { itemsOf } from '../../../explorer/state/given-items.js';
import { type Clash, clashOf, levelColumnsOf, narrowestDomains } from '../../../explorer/state/level-columns.js';
import { propagationOf } from '../../../explorer/state/propagation.js';
import type { Scenario } from '../../../explorer/state/scenario.js';
import { isBus, type ListRow } from '../../../explorer/state/signal-list.js';
import { type State, viewIn } from '../../../explorer/state/state.js';
import { firstValue, isOpen } from '../../../logic/domain.js';
import { assumptionsOf } from '../../../netlist/black-boxes.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { type Line, toned } from '../../../render/lines.js';
import { assumptionLines } from '../../../render/report.js';
import { formatRow } from '../../../render/signal-rows.js';
import { outcomes } from '../../../render/steps.js';
import { formatCondition } from '../../../rules/notation.js';
import { pageOf, type ScrollingPage } from '../content.js';
import { dumpLines } from '../dump-lines.js';
import { wrap } from '../fit.js';
import { stepPaneLines } from './step-lines.js';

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
  if (row.bits.every(({ signal }) => domains[signal] === netlist.alphabets[signal].full)) {
    return { prose: [...prose, toned('faint', 'Not known yet: no rule narrows it.')] };
  }
  const [basic, ...stronger] = levelColumnsOf(state);
  const isFinal = (found?: Int32Array): boolean => row.bits.every(({ signal }) => found?.[signal] === domains[signal]);
  const finder = isFinal(basic.domains) ? undefined : stronger.find((reading) => isFinal(reading.domains));
  if (finder) prose.push(toned('gain', `◀ It takes ${finder.level} to find this.`));

  const why = exactOf(state)?.why;
  const isAnswered = why?.signals === row.bits;
  const chain = beyondRules(state) ? (isAnswered ? why.explanation : undefined) : chainTo(state.scenario, row);
  if (!chain) return { prose: [...prose, searchNote(state, isAnswered)] };
  if (chain.givens.length > 0) prose.push(givenLine('Given: ', chain, netlist));
  return { prose, chain };
}

/** With the meaning of a lone value, so that `u` is not taken for a want of knowledge. */
function claim(row: ListRow, netlist: Netlist, domains: Int32Array): Line {
  if (isBus(row)) return toned('strong', `${row.name} = ${formatRow(row, netlist, domains)}`);
  const { signal } = row.bits[0];
  const [alphabet, domain] = [netlist.alphabets[signal], domains[signal]];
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

const chainTo = recent(2, (scenario: Scenario, { bits }: ListRow): Chain => {
  return propagationOf(scenario).explainer.chainTo(bits.map(({ signal }) => signal));
});

/** The last step comes first, since it is the answer and the rest are its grounds. */
const chainLines = recent(2, (chain: Chain, netlist: Netlist, width: number): Line[] => {
  const found = outcomes(chain, netlist);
  return chain.steps
    .map((step, i) => stepPaneLines(i + 1, found[i], step, netlist, width))
    .reverse()
    .flat();
});
