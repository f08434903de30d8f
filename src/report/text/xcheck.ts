import type { Verdict } from '../../analysis/xcheck/judge.js';
import type { XReport } from '../../analysis/xcheck/xcheck.js';
import { counted, figure, listed } from '../../base/words.js';
import { formatGiven } from '../../formats/inputs/givens.js';
import { only } from '../../logic/domain.js';
import { Names } from '../../netlist/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { fileAndLine } from '../../source/source.js';
import { assumptionLines } from '../assumptions.js';
import { circuitHeading } from '../facts.js';
import { type Line, toned } from '../lines.js';
import { globMatcher } from '../signal-rows.js';

/** Unless `--show` says otherwise, only so many of each verdict are printed, and so many sources of a pattern. */
const MAX_SHOWN = { false: 20, real: 8, undecided: 8, origins: 3, sources: 12 };

export function xcheckText(report: XReport, show?: string): Line[] {
  const { query, status, outputCount, xSourceCount, verdicts, assumptions } = report;
  const { netlist } = query.model;
  const title = circuitHeading(netlist, `${counted(xSourceCount, 'source')} at X`);
  if (status === 'conflict')
    return [title, '', [toned('error', 'Conflict:'), ' the circuit has no solution with these inputs.']];
  const isWanted = show === undefined || show === 'all' || show === 'ports' ? () => true : globMatcher(show);
  const groups = (['false', 'real', 'undecided'] as const).map((x) => ({
    x,
    members: verdicts.filter((verdict) => verdict.x === x),
  }));

  const sections = groups.flatMap(({ x, members }) => {
    const wanted = members.filter(({ name }) => isWanted(name));
    const shown = show === undefined ? wanted.slice(0, MAX_SHOWN[x]) : wanted;
    const lines = shown.flatMap((verdict) => verdictLines(verdict, netlist, show !== undefined));
    if (shown.length < wanted.length)
      lines.push(toned('faint', `… and ${figure(wanted.length - shown.length)} more ${x} (--show all|GLOB)`));
    return lines.length > 0 ? [...lines, ''] : [];
  });
  const tally = groups
    .filter(({ x, members }) => x !== 'undecided' || members.length > 0)
    .map(({ x, members }) => `${figure(members.length)} ${x}`);
  const verb = verdicts.length === 1 ? 'simulates' : 'simulate';
  const summary = `${figure(verdicts.length)} of ${counted(outputCount, 'output')} ${verb} as X${verdicts.length > 0 ? `: ${tally.join(', ')}` : ''}.`;
  const caveat = [toned('warning', 'Incomplete:'), ' the work was stopped early. The verdicts shown are proved.'];
  return [
    title,
    '',
    ...sections,
    summary,
    ...assumptionLines(verdicts.length > 0 ? assumptions : []),
    ...(status === 'timeout' ? [caveat] : []),
  ];
}

function verdictLines(verdict: Verdict, netlist: Netlist, inFull: boolean): Line[] {
  const names = Names.of(netlist);
  const { alphabet } = netlist.logic;
  const name = toned('strong', verdict.name);
  if (verdict.x === 'undecided') return [[name, ': undecided']];
  if (verdict.x === 'false') {
    const origins = inFull ? verdict.origins : verdict.origins.slice(0, MAX_SHOWN.origins);
    const more = verdict.origins.length - origins.length;
    return [
      [name, ': ', toned('gain', 'false X'), `, it is always ${alphabet.values[verdict.value]}`],
      ...origins.map(({ signal, type, instance, libraryCell, at, sources }) => [
        `  the X from ${listed(
          sources.map((source) => names.name(source)),
          'and',
          inFull ? Infinity : 6,
        )} reconverges at ${libraryCell ? `${instance} (${type}), the cell` : `the ${type} gate`} of ${names.name(signal)}`,
        toned('faint', `  ${fileAndLine(at)}`),
      ]),
      ...(more > 0 ? [toned('faint', `  … and at ${counted(more, 'more gate')}`)] : []),
    ];
  }
  const { sources, witnesses } = verdict;
  if (witnesses.length === 0) return [[name, ': real X, whatever the X sources are']];
  const differs = (i: number): boolean => witnesses[0].pattern[i] !== witnesses[1].pattern[i];
  const items = (pattern: readonly number[], isKept: (i: number) => boolean): string => {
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
