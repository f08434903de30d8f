import { listed } from '../../base/words.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { Names } from '../../netlist/naming/names.js';
import { circuitFacts, describeRules, stoppedEarly } from '../heading.js';
import { plainText } from '../lines.js';
import type { Caption } from '../picture/page.js';
import { assumptionRemarks } from '../report.js';
import { formatEmptied, formatFiring } from '../steps.js';
import type { Findings } from './findings.js';

/** How a piece was cut, in the user's words. */
export interface Cut {
  readonly cone: readonly string[];
  readonly depth?: number;
}

/** What stands over a picture of some findings. `remarks` come before those that any such picture has. */
export function captionOf(findings: Findings, cut: Cut = { cone: [] }, remarks: readonly string[] = []): Caption {
  const { frames, netlist, conflict } = findings;
  return {
    title: frames.base.top.name,
    subtitle: subtitleOf(findings, cut),
    verdict: verdictOf(findings),
    remarks: [
      ...remarks,
      ...(conflict ? ['The values are those that had been derived by then.'] : []),
      ...assumptionRemarks(assumptionsOf(netlist)),
    ],
  };
}

/** `boolean · inclusion rules · compound · cone of o1, depth 2`. */
function subtitleOf({ netlist, result, last }: Findings, { cone, depth }: Cut): string {
  const roots = cone.length > 0 ? listed(cone, 'and', 4) : 'the outputs';
  const piece = depth === undefined ? cone.length > 0 && `cone of ${roots}` : `cone of ${roots}, depth ${depth}`;
  return circuitFacts(netlist, describeRules(result.model), `${last.level} level`, piece).join(' · ');
}

/** What a reader must know before trusting the labels: of a conflict or a timeout. Nothing after a clean run. */
export function verdictOf({ netlist, last: { level, status }, conflict }: Findings): string[] {
  if (status === 'ok') return [];
  if (status === 'timeout') return [plainText(stoppedEarly(level))];
  if (!conflict) return [`Conflict at ${level}: no solution has the given values, though propagation finds no clash.`];
  const name = Names.of(netlist).name(conflict.signal);
  if (conflict.steps.length === 0) return [`Conflict at ${level}: the values given for ${name} contradict each other.`];
  return [
    `Conflict at ${level}: ${formatEmptied(conflict, netlist)}`,
    ...conflict.steps.map((step) => formatFiring(step, netlist)),
  ];
}
