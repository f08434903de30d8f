import type { Alphabet } from '../../logic/alphabet.js';
import { type Domain, firstValue, isOpen } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { badge, type Emphasis } from '../picture/badge.js';
import { type Figure, path, rectangle, row, shortened } from '../picture/figure.js';
import type { LegendEntry } from '../picture/page.js';
import type { Findings, SignalFinding } from './findings.js';
import { domainText, emphasisOf } from './labels.js';
import { allParts, hasRole, type Role, type Sheet, topOf } from './parts.js';
import { breakLine, looseEnd, portFlag } from './terminal-glyphs.js';

/** A key to the marks that this drawing uses, with samples from its own wires. */
export function schematicLegend(sheet: Sheet, findings: Findings, givenLabel = 'given'): LegendEntry[] {
  const parts = allParts(sheet);
  const readings = parts.flatMap(({ pins }) => pins.map(({ wire }) => findings.at(wire.signal)));
  const has = (role: Role): boolean => parts.some((part) => hasRole(part, role));
  const isBlamed = [topOf(sheet, findings.frames.base), ...parts].some((part) => findings.blames(part));
  const entries: (false | undefined | LegendEntry)[] = [
    ...valueEntries(readings, givenLabel),
    isBlamed && [box('body blamed'), 'where the conflict arose'],
    has('undirected port') && [portFlag(' ', false), 'a port with no direction'],
    parts.some((part) => part.kind === 'leaf' && part.component.kind === 'black box') && [
      box('body opaque'),
      'a black box',
    ],
    has('cut') && [row([stub('open'), breakLine()], 0), 'a cut wire; +N counts the readers left out'],
    has('loose end') && [looseEnd(), 'a loose end'],
  ];
  return entries.filter((entry) => !!entry);
}

/** What the values stand for, and what `{all 9}` does. */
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

function valueEntries(readings: readonly SignalFinding[], givenLabel: string): (undefined | LegendEntry)[] {
  const find = (emphasis: Emphasis): SignalFinding | undefined =>
    readings.find((reading) => emphasisOf(reading) === emphasis);
  const sample = ({ alphabet, domain }: SignalFinding, emphasis: Emphasis): Figure =>
    badge(domainText(alphabet, domain), emphasis);
  const rank = (domain: Domain): number => (domain === 0 || isOpen(domain) ? -1 : firstValue(domain));

  // The last value of a logic is the one that could be mistaken for ignorance, such as Kleene's u.
  const known = readings.filter(({ domain }) => rank(domain) >= 0).sort((a, b) => rank(b.domain) - rank(a.domain))[0];
  const open = readings.find(({ domain }) => isOpen(domain));
  const [given, conflict] = [find('given'), find('conflict')];
  const gains = new Map(
    readings.flatMap((reading) => reading.before.slice(-1).map(({ level }) => [level, reading] as const)),
  );
  return [
    given && [sample(given, 'given'), givenLabel],
    known && [row([stub('known heavy'), sample(known, 'known')], 5), 'known to have this value'],
    open && [row([stub('open'), sample(open, 'open')], 5), 'not known yet: one of these'],
    ...[...gains].map(
      ([level, gain]): LegendEntry => [
        sample(gain, 'gain'),
        `found by ${level === 'basic' ? 'compound' : 'exact'}; beside it, what ${level} had`,
      ],
    ),
    conflict && [sample(conflict, 'conflict'), 'no value left'],
  ];
}
