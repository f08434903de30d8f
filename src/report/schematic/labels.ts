import type { Alphabet } from '../../logic/alphabet.js';
import { type Domain, isOpen } from '../../logic/domain.js';
import { enclosed, type Figure, FONT, path, rectangle, row, shortened, text } from './figure.js';
import type { Reading } from './findings.js';

/** How a domain stands out. Each has a shape of its own, so that colour carries nothing alone. */
export type Emphasis = 'conflict' | 'gain' | 'given' | 'known' | 'open';

const BADGE_HEIGHT = 16;
/** A full domain that is longer than this says only how many values it has. */
const MAX_FULL_DOMAIN = 12;

export function emphasisOf({ domain, given, before }: Reading): Emphasis {
  if (domain === 0) return 'conflict';
  if (before.length > 0) return 'gain';
  if (given !== undefined) return 'given';
  return isOpen(domain) ? 'open' : 'known';
}

/** A wire with one value is heavy, whichever value that is. */
export function wireStyle(reading: Reading): string {
  return `${emphasisOf(reading)}${isOpen(reading.domain) ? '' : ' heavy'}`;
}

export function domainText(alphabet: Alphabet, domain: Domain): string {
  const spelled = alphabet.format(domain).replace(/[^{,}]+/g, (value) => shortened(value));
  const isLongAndFull = domain === alphabet.full && isOpen(domain) && spelled.length > MAX_FULL_DOMAIN;
  return isLongAndFull ? `{all ${alphabet.size}}` : spelled;
}

/** A signal's domain, and beside it what was given and what weaker levels left, where those differ from it. */
export function valueLabel(reading: Reading): Figure {
  const { alphabet, domain, given, before } = reading;
  const emphasis = emphasisOf(reading);
  const earlier = before.map((weaker) => `${weaker.level} ${domainText(alphabet, weaker.domain)}`);
  if (given !== undefined && given !== domain) earlier.unshift(`given ${domainText(alphabet, given)}`);
  const aside = earlier.length > 0 ? [text(earlier.join(', '), 'faint', FONT.small)] : [];
  return row([badge(domainText(alphabet, domain), emphasis), ...aside], 5);
}

export function badge(content: string, emphasis: Emphasis): Figure {
  if (emphasis === 'open') return text(content, 'faint');
  if (emphasis === 'known') return text(content, 'strong');
  const words = text(content, emphasis === 'given' ? 'strong given' : 'strong reversed');
  const width = words.width + (emphasis === 'conflict' ? 16 : 10);
  const half = BADGE_HEIGHT / 2;
  const outlines = {
    given: rectangle(width, BADGE_HEIGHT),
    gain: rectangle(width, BADGE_HEIGHT, half),
    conflict: `M0 ${half}L6 0H${width - 6}L${width} ${half}L${width - 6} ${BADGE_HEIGHT}H6Z`,
  };
  return enclosed(words, width, BADGE_HEIGHT, path(`badge ${emphasis}`, outlines[emphasis]));
}
