import type { Alphabet } from '../../logic/alphabet.js';
import { type Domain, isOpen } from '../../logic/domain.js';
import { badge, type Emphasis } from '../picture/badge.js';
import { type Figure, FONT, row, shortened, text } from '../picture/figure.js';
import type { SignalFinding } from './findings.js';

/** A full domain that is longer than this says only how many values it has. */
const MAX_FULL_DOMAIN = 12;

export function emphasisOf({ domain, given, before }: SignalFinding): Emphasis {
  if (domain === 0) return 'conflict';
  if (before.length > 0) return 'gain';
  if (given !== undefined) return 'given';
  return isOpen(domain) ? 'open' : 'known';
}

/** A wire with one value is heavy, whichever value that is. */
export function wireStyle(reading: SignalFinding): string {
  return `${emphasisOf(reading)}${isOpen(reading.domain) ? '' : ' heavy'}`;
}

export function domainText(alphabet: Alphabet, domain: Domain): string {
  const spelled = alphabet.format(domain).replace(/[^{,}]+/g, (value) => shortened(value));
  const isLongAndFull = domain === alphabet.full && isOpen(domain) && spelled.length > MAX_FULL_DOMAIN;
  return isLongAndFull ? `{all ${alphabet.size}}` : spelled;
}

/** A signal's domain, and beside it what was given and what weaker levels left, where those differ from it. */
export function valueLabel(reading: SignalFinding): Figure {
  const { alphabet, domain, given, before } = reading;
  const emphasis = emphasisOf(reading);
  const earlier = before.map((weaker) => `${weaker.level} ${domainText(alphabet, weaker.domain)}`);
  if (given !== undefined && given !== domain) earlier.unshift(`given ${domainText(alphabet, given)}`);
  const aside = earlier.length > 0 ? [text(earlier.join(', '), 'faint', FONT.small)] : [];
  return row([badge(domainText(alphabet, domain), emphasis), ...aside], 5);
}
