import { counted, figure, listed } from '../../base/words.js';
import { formatGiven } from '../../formats/inputs/givens.js';
import { only } from '../../logic/domain.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { type Line, toned } from '../../render/lines.js';
import { fileAndLine } from '../../source/files.js';
import type { Reconvergence } from './judge/false-x.js';
import type { XVerdict } from './judge/judge.js';

/** Unless `--show` says otherwise, only so many of each verdict are printed, and so many sources of a pattern. */
export const MAX_SHOWN = { false: 20, real: 8, undecided: 8, origins: 3, sources: 12 };
export const KINDS = ['false', 'real', 'undecided'] as const;

export function verdictLines(verdict: XVerdict, netlist: Netlist, inFull: boolean): Line[] {
  const names = Names.of(netlist);
  const { alphabet } = netlist.logic;
  const name = toned('strong', verdict.name);
  if (verdict.x === 'undecided') return [[name, ': undecided']];
  if (verdict.x === 'false') {
    const line = [name, ': ', toned('gain', 'false X'), `, it is always ${alphabet.values[verdict.value]}`];
    return [line, ...originLines(verdict.origins, netlist, inFull)];
  }
  const { sources, witnesses } = verdict;
  if (witnesses.length === 0) return [[name, ': real X, whatever the X sources are']];
  const differs = (i: number): boolean => witnesses[0].pattern[i] !== witnesses[1].pattern[i];
  const items = (pattern: Uint8Array, isKept: (i: number) => boolean): string => {
    const kept = sources.flatMap((signal, i) =>
      isKept(i)
        ? formatGiven({ name: names.address(signal), signal, domain: only(pattern[i]) }, netlist.alphabets[signal])
        : [],
    );
    return inFull || kept.length <= MAX_SHOWN.sources
      ? kept.join(',')
      : `${kept.slice(0, MAX_SHOWN.sources).join(',')},… (--show ${verdict.name} for all)`;
  };
  const [first, second] = witnesses.map(
    ({ pattern, value }) => `${alphabet.values[value]} with ${items(pattern, differs)}`,
  );
  const common = items(witnesses[0].pattern, (i) => !differs(i));
  return [[name, `: real X, it is ${first} and ${second}`], ...(common ? [toned('faint', `  when ${common}`)] : [])];
}

/** Where a false X arises. */
export function originLines(origins: readonly Reconvergence[], netlist: Netlist, inFull: boolean): Line[] {
  const names = Names.of(netlist);
  const shown = inFull ? origins : origins.slice(0, MAX_SHOWN.origins);
  const lines = shown.map(({ signal, type, instance, libraryCell, at, sources }): Line => {
    const from = listed(
      sources.map((source) => names.name(source)),
      'and',
      inFull ? Infinity : 6,
    );
    const gate = libraryCell ? `${instance} (${type}), the cell` : `the ${type} gate`;
    return [
      `  the X from ${from} reconverges at ${gate} of ${names.name(signal)}`,
      toned('faint', `  ${fileAndLine(at)}`),
    ];
  });
  const more = origins.length - shown.length;
  return more > 0 ? [...lines, toned('faint', `  … and at ${counted(more, 'more gate')}`)] : lines;
}

/** `2 of 4 outputs simulate as X: 1 false, 1 real.` */
export function tallyOf(verdicts: readonly XVerdict[], count: number, noun: string): string {
  const tally = KINDS.map((kind) => [verdicts.filter(({ x }) => x === kind).length, kind] as const)
    .filter(([members, kind]) => kind !== 'undecided' || members > 0)
    .map(([members, kind]) => `${figure(members)} ${kind}`);
  const verb = verdicts.length === 1 ? 'simulates' : 'simulate';
  return `${figure(verdicts.length)} of ${counted(count, noun)} ${verb} as X${verdicts.length > 0 ? `: ${tally.join(', ')}` : ''}.`;
}
