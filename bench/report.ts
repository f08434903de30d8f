import type { Measurement } from './measure.js';

type Timing = Pick<Measurement, 'seconds' | 'megabytes'>;

const WIDTHS = [40, 18, 22, 18, 7, 0];

export const tally = { met: 0, missed: 0, disagreements: 0 };

function row(...cells: string[]): void {
  console.log(
    cells
      .map((cell, i) => cell.padEnd(WIDTHS[i] - 1))
      .join(' ')
      .trimEnd(),
  );
}

function timing({ seconds, megabytes }: Timing): string {
  const time = seconds < 0.1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
  return megabytes ? `${time}, ${megabytes.toFixed(0)} MB` : time;
}

function verdict(target: string, isMet: boolean): string {
  tally[isMet ? 'met' : 'missed']++;
  return `${target}: ${isMet ? 'met' : 'MISSED'}`;
}

export function section(title: string): void {
  console.log(`\n## ${title}\n`);
}

export function header(): void {
  row('work', 'ours', 'against', 'theirs', 'ratio', 'target');
}

/** Our time beside another's from the same run, with the ratio that it should stay within, if there is one. */
export function compare(work: string, ours: Timing, peer: string, theirs: Timing, most?: number): void {
  const ratio = ours.seconds / theirs.seconds;
  row(
    work,
    timing(ours),
    peer,
    timing(theirs),
    ratio.toFixed(ratio < 0.1 ? 3 : 2),
    most ? verdict(`≤ ${most}`, ratio <= most) : '',
  );
}

export function withinMemory(work: string, ours: Timing, megabytes: number): void {
  row(
    work,
    timing(ours),
    '',
    '',
    '',
    ours.megabytes ? verdict(`< ${megabytes} MB`, ours.megabytes < megabytes) : 'needs GNU time',
  );
}

export function missing(work: string, peer: string, debianPackage: string): void {
  row(work, '', peer, `missing: install ${debianPackage}`);
}

/** A time means nothing if the answers differ. */
export function agree(what: string, holds: boolean): void {
  if (holds) return;
  tally.disagreements++;
  console.log(`DISAGREEMENT: ${what}`);
}
