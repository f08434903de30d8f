import { enclosed, type Figure, path, rectangle, text } from './figure.js';

/** How a domain stands out. Each has a shape of its own, so that colour carries nothing alone. */
export type Emphasis = 'conflict' | 'gain' | 'given' | 'known' | 'open';

const BADGE_HEIGHT = 16;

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
