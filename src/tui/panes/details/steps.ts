import { figure } from '../../../base/words.js';
import type { Step } from '../../../deduction/explain/step.js';
import { type StepSequence, stepSequenceOf } from '../../../explorer/state/propagation.js';
import { type Size, type State, viewIn } from '../../../explorer/state/state.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { type Line, toned } from '../../../render/lines.js';
import { authorOf, formatAuthor, formatGates, formatOutcome, formatStep } from '../../../render/steps.js';
import { fileAndLine } from '../../../source/files.js';
import { pageOf, type ScrollingPage } from '../content.js';
import { wrap } from '../fit.js';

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
export function stepPaneLines(number: number, outcome: string, step: Step, netlist: Netlist, width: number): Line[] {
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
