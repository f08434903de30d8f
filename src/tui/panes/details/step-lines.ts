import { figure } from '../../../base/words.js';
import type { Step } from '../../../deduction/explain/step.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { type Line, toned } from '../../../render/lines.js';
import { authorOf, formatAuthor, formatGates, formatStep } from '../../../render/steps.js';
import { fileAndLine } from '../../../source/files.js';
import { wrap } from '../fit.js';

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
