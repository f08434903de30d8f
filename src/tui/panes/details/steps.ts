import { figure } from '../../../base/words.js';
import { type Size, type State, viewIn } from '../../../explorer/state/state.js';
import { type StepSequence, stepSequenceOf } from '../../../explorer/state/steps.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { type Line, toned } from '../../../render/lines.js';
import { formatOutcome } from '../../../render/steps.js';
import { pageOf, type ScrollingPage } from '../content.js';
import { wrap } from '../fit.js';
import { stepPaneLines } from './step-lines.js';

/** The steps so far, the latest first. Rules are worked out only as far as the page is read. */
export function stepsPage(state: State, step: number, { width, height }: Size): ScrollingPage {
  const timeline = stepSequenceOf(state.scenario);
  const lines: Line[] = [];
  for (let at = step; at >= 0 && lines.length <= state.scroll + 2 * height; at--) {
    lines.push(...milestone(timeline, at).flatMap((line) => wrap(line, width, 2)));
    if (at > 0) lines.push(...linesOf(timeline, at, viewIn(state), width));
    else lines.push(...wrap(toned('faint', '0. Only the given values are known.'), width, 3));
  }
  return pageOf(lines);
}

function milestone(timeline: StepSequence, step: number): Line[] {
  const { stall, end } = timeline;
  if (timeline.isConflict(step)) return [toned('error', '✗ Conflict.')];
  if (step === stall && stall < end) return [toned('warning', '■ basic stalls; compound goes on.')];
  if (step < end) return [];
  return [toned('warning', stall < end ? '■ No rule is left to fire.' : '■ Both levels stop here.')];
}

function linesOf(timeline: StepSequence, step: number, netlist: Netlist, width: number): Line[] {
  const outcome = formatOutcome({ signal: timeline.signalOf(step), domain: timeline.outcomeOf(step) }, netlist);
  const rules = timeline.rulesOf(step);
  if (rules.length === 0) return wrap(`${figure(step)}. ${outcome} among those given`, width, 3);
  return rules.flatMap((rule) => stepPaneLines(step, outcome, rule, netlist, width));
}
