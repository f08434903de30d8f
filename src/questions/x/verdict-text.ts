// The words for a verdict on an X, which `xcheck` and `trace` share. Each passes its own names for signals and gates.

import { counted, figure, listed } from '../../base/words.js';
import { type Line, type Span, toned } from '../../render/lines.js';
import { andMore, incomplete, SHOW_MORE, truncated } from '../../render/report.js';
import { fileAndLine } from '../../source/files.js';
import type { Place } from '../../source/source.js';

export type XKind = 'setup' | 'false' | 'real' | 'undecided';

const LABELS: Readonly<Record<XKind, Span>> = {
  setup: toned('warning', 'setup'),
  false: toned('gain', 'false X'),
  real: toned('error', 'real X'),
  undecided: 'undecided',
};

/** `y: false X`, and what follows that. */
export function xVerdictLine(name: string, kind: XKind, rest = '', aside = ''): Span[] {
  return [toned('strong', name), `${aside}: `, LABELS[kind], rest];
}

export function falseXLine(name: string, value: string): Span[] {
  return xVerdictLine(name, 'false', `, it is always ${value}`);
}

/** Two choices of the X sources under which a signal differs. */
export interface ShownWitnesses {
  /** The bit that they are for, where the verdict is on a bus. */
  readonly bit?: string;
  readonly values: readonly string[];
  /** For each witness, the sources in which the two differ; and then those in which they agree. */
  readonly differing: readonly string[];
  readonly common: string;
}

export function realXLines(name: string, { bit, values, differing, common }: ShownWitnesses): Line[] {
  const [first, second] = values.map((value, i) => `${value} with ${differing[i]}`);
  const claim = xVerdictLine(name, 'real', `${bit ? `; ${bit}` : ', it'} is ${first} and ${second}`);
  return [claim, ...(common ? [toned('faint', `  when ${common}`)] : [])];
}

/** Where a false X arises, for the first `most` of some gates. */
export function reconvergenceLines<T>(
  gates: readonly T[],
  most: number,
  describe: (gate: T) => readonly [text: string, at: Place | undefined],
): Line[] {
  const lineFor = (gate: T): Line => {
    const [text, at] = describe(gate);
    return [`  ${text}`, toned('faint', at ? `  ${fileAndLine(at)}` : '')];
  };
  const rest = (count: number): Line => andMore(`at ${counted(count, 'more gate')}`, undefined, '  ');
  return truncated(gates, most, (shown) => shown.map(lineFor), rest);
}

export function reconvergesAt(sources: readonly string[], most: number, gate: string): string {
  return `the X from ${listed(sources, 'and', most)} reconverges at ${gate}`;
}

export function moreVerdicts(count: number, kind: XKind): Line {
  return andMore(`${figure(count)} more ${kind}`, SHOW_MORE);
}

/** `1 false, 2 real`. A kind that does not occur is left out, unless it is `alwaysCounted`. */
export function tallyOfKinds(kinds: readonly XKind[], alwaysCounted: readonly XKind[] = []): string {
  const counts = (Object.keys(LABELS) as XKind[]).flatMap((kind) => {
    const count = kinds.filter((other) => other === kind).length;
    return count > 0 || alwaysCounted.includes(kind) ? `${figure(count)} ${kind}` : [];
  });
  return counts.join(', ');
}

export const STOPPED_EARLY = incomplete('the work was stopped early. The verdicts shown are proved.');
