import { listed } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { firstValue, isOpen } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { Names } from '../../netlist/naming/names.js';
import { circuitFacts, describeRules, stoppedEarly } from '../heading.js';
import { plainText } from '../lines.js';
import { badge, type Emphasis, type Figure, path, rectangle, row, shortened } from '../picture/figure.js';
import type { Caption, LegendEntry } from '../picture/page.js';
import { assumptionRemarks } from '../report.js';
import { formatEmptied, formatFiring } from '../steps.js';
import { breakLine, looseEnd, portFlag } from './box-glyphs.js';
import { domainText, emphasisOf, type Findings, type SignalFinding } from './findings.js';
import { allParts, hasRole, type Role, type Sheet, topOf } from './sheet.js';

/** How a piece was cut, in the user's words. */
export interface Cut {
  readonly cone: readonly string[];
  readonly depth?: number;
}

/** The caption of a picture of some findings. `remarks` come before the standard ones. */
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

/** The lines that report a conflict or a timeout. Empty after a clean run. */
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

/** A key to the marks that this drawing uses, with samples from its own wires. */
export function schematicLegend(sheet: Sheet, findings: Findings, givenLabel = 'given'): LegendEntry[] {
  const parts = allParts(sheet);
  const onWires = parts.flatMap(({ pins }) => pins.map(({ wire }) => findings.at(wire.signal)));
  const has = (role: Role): boolean => parts.some((part) => hasRole(part, role));
  const isBlamed = [topOf(sheet, findings.frames.base), ...parts].some((part) => findings.blames(part));
  const hasBlackBox = parts.some((part) => part.kind === 'leaf' && part.component.kind === 'black box');
  const entries: (false | undefined | LegendEntry)[] = [
    ...valueEntries(onWires, givenLabel),
    isBlamed && [box('body blamed'), 'where the conflict arose'],
    has('undirected port') && [portFlag(' ', false), 'a port with no direction'],
    hasBlackBox && [box('body opaque'), 'a black box'],
    has('cut') && [row([stub('open'), breakLine()], 0), 'a cut wire; +N counts the readers left out'],
    has('loose end') && [looseEnd(), 'a loose end'],
  ];
  return entries.filter((entry) => !!entry);
}

/** The values of each alphabet in use, with their meanings. This also spells out a label such as `{all 9}`. */
export function glossaryOf(used: readonly Alphabet[], logic: Logic): string[] {
  return [...new Set(used)].flatMap((alphabet) => {
    if (alphabet === logic.alphabet && logic.name === 'boolean') return [];
    const meanings = alphabet === logic.alphabet ? logic.meanings : undefined;
    const values = alphabet.values.map((value, i) => (meanings ? `${value} ${meanings[i]}` : shortened(value)));
    return `Values of ${alphabet.name}: ${values.join(meanings ? ' · ' : ' ')}`;
  });
}

function box(style: string): Figure {
  return { width: 22, height: 14, marks: [path(style, rectangle(22, 14))] };
}

function stub(style: string): Figure {
  return { width: 20, height: 2, marks: [path(`wire ${style}`, 'M1 1H20')] };
}

function valueEntries(onWires: readonly SignalFinding[], givenLabel: string): (undefined | LegendEntry)[] {
  const find = (emphasis: Emphasis): SignalFinding | undefined =>
    onWires.find((finding) => emphasisOf(finding) === emphasis);
  const sample = ({ alphabet, domain }: SignalFinding, emphasis: Emphasis): Figure =>
    badge(domainText(alphabet, domain), emphasis);
  // The sample has the highest value, since that is the one that could be mistaken for not known yet, like Kleene's u.
  const [known] = onWires
    .filter(({ domain }) => domain !== 0 && !isOpen(domain))
    .sort((a, b) => firstValue(b.domain) - firstValue(a.domain));
  const open = onWires.find(({ domain }) => isOpen(domain));
  const [given, conflict] = [find('given'), find('conflict')];
  const gains = new Map(
    onWires.flatMap((finding) => finding.before.slice(-1).map(({ level }) => [level, finding] as const)),
  );
  const gainEntries = [...gains].map(([level, gain]): LegendEntry => {
    const finder = level === 'basic' ? 'compound' : 'exact';
    return [sample(gain, 'gain'), `found by ${finder}; beside it, what ${level} had`];
  });
  return [
    given && [sample(given, 'given'), givenLabel],
    known && [row([stub('known heavy'), sample(known, 'known')], 5), 'known to have this value'],
    open && [row([stub('open'), sample(open, 'open')], 5), 'not known yet: one of these'],
    ...gainEntries,
    conflict && [sample(conflict, 'conflict'), 'no value left'],
  ];
}
