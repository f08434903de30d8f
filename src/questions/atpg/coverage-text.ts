import { counted, figure, listed } from '../../base/words.js';
import { heading, type Line, type Span, toned } from '../../render/lines.js';
import { globMatcher } from '../../render/signal-rows.js';
import { type Coverage, faultsThatAre } from './coverage.js';
import { leftOutOf, namesOfFaults } from './facts.js';
import { faultName } from './faults/fault-names.js';
import type { FaultStatus } from './generation/generate.js';
import type { ScanCircuit } from './scan-circuit.js';

export function scanHeading({ spread }: ScanCircuit, subject = 'stuck-at faults'): Line {
  const { top, registers } = spread.original;
  return heading(top.name, subject, registers.length > 0 && `${counted(registers.length, 'register')} in full scan`);
}

export function caveats(circuit: ScanCircuit): Line[] {
  const { clocks, supplies } = leftOutOf(circuit);
  const parts = [
    ...(circuit.leftOut.clock.length > 0
      ? [`the clock pins${clocks.length > 0 ? ` (${listed(clocks, 'and', 4)})` : ''}`]
      : []),
    ...(supplies.length > 0 ? [`the supplies (${listed(supplies, 'and', 4)})`] : []),
  ];
  return parts.length > 0 ? [`Left out: ${listed(parts)}.`] : [];
}

/** All the faults, and those of each fate that some have. */
export function tally(coverage: Coverage, titles: Partial<Record<FaultStatus, string>> = {}): Line[] {
  const { classOf, fates } = coverage;
  const width = Math.max('collapsed'.length, figure(classOf.length).length) + 2;
  const row = (title: string, ...cells: string[]): string =>
    title.padEnd('undetected'.length) + cells.map((cell) => cell.padStart(width)).join('');
  const rows = (['detected', 'redundant', 'untestable', 'undecided'] as const).flatMap((fate) => {
    const [all, classes] = [faultsThatAre(fate, coverage), fates.filter((one) => one === fate)];
    return all.length > 0 || fate === 'detected'
      ? row(titles[fate] ?? fate, figure(all.length), figure(classes.length))
      : [];
  });
  return [
    toned('faint', row('', 'faults', 'collapsed')),
    row('total', figure(classOf.length), figure(fates.length)),
    ...rows,
  ];
}

/** The names of the faults that `--show` asks for. Without it, those past the first `most` are only there to be counted. */
export function wanted(
  coverage: Coverage,
  faults: readonly number[],
  show: string | undefined,
  most: number,
): string[] {
  if (show === undefined) return faults.map((fault, i) => (i < most ? faultName(coverage.circuit, fault) : ''));
  const names = namesOfFaults(coverage, faults);
  return show === 'all' ? names : names.filter(globMatcher(show));
}

/** Rounded down, so that only all is 100%. */
export function share(part: number, whole: number): string {
  return part === whole ? '100%' : `${(Math.floor((10_000 * part) / whole) / 100).toFixed(2)}%`;
}

/** `12 patterns detect 98.84%`. */
export function headline(coverage: Coverage): Span {
  const { vectors, classOf } = coverage;
  const part = share(faultsThatAre('detected', coverage).length, classOf.length);
  return toned(
    'strong',
    `${counted(vectors.length, 'pattern')} ${vectors.length === 1 ? 'detects' : 'detect'} ${part}`,
  );
}
