import type { Verdict } from '../../analysis/xcheck/judge.js';
import type { OverTime, XReport } from '../../analysis/xcheck/report.js';
import { counted, listed } from '../../base/words.js';
import { Names } from '../../netlist/names.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { type BusGroup, groupByBus } from '../bus-groups.js';
import { indent, type Line, toned } from '../lines.js';
import { KINDS, MAX_SHOWN, originLines, verdictLines } from './x-verdict.js';

const MAX_CAUSES = 3;

/** The verdicts on the last cycle, a bus at a time. Those that `--show` asks for come bit by bit, and in full. */
export function lastCycleLines(
  { verdicts, hidden }: XReport,
  { registers, since }: OverTime,
  netlist: Unrolled,
  isWanted?: (name: string) => boolean,
): Line[] {
  const linesOf = ({ name, members }: BusGroup<Verdict>): Line[] => {
    const [first] = members;
    const title = [toned('strong', name), members.length > 1 ? ` (${counted(members.length, 'bit')}): ` : ': '];
    if (first.x === 'undecided') return [[...title, 'undecided']];
    if (first.x === 'real')
      return isWanted ? verdictLines(first, netlist, true) : [[...title, `real X${describeCauses(members, netlist)}`]];
    const falses = members.filter((member) => member.x === 'false');
    const digits = falses.map(({ value }) => netlist.logic.alphabet.values[value]);
    const value = new Set(digits).size > 1 ? `0b${digits.join('')}` : digits[0];
    const cycles = falses.flatMap(({ signal }) => since.get(signal) ?? []);
    const certainty = cycles.length > 0 ? `, and certain from cycle ${cycles.reduce((a, b) => Math.max(a, b))}` : '';
    const origins = new Map(falses.flatMap(({ origins }) => origins.map((origin) => [origin.signal, origin])));
    const each = members.length > 1 && !value.startsWith('0b') ? 'each' : 'it';
    return [
      [...title, toned('gain', 'false X'), `, ${each} is ${value}${certainty}`],
      ...originLines([...origins.values()], netlist, isWanted !== undefined),
    ];
  };

  const section = (title: string, some: readonly Verdict[]): Line[] => {
    const lines = KINDS.flatMap((kind) => {
      const members = some.filter(({ x }) => x === kind);
      if (isWanted) {
        const wanted = members.filter(({ name }) => isWanted(name) || isWanted(untimed(name)));
        return wanted.flatMap((verdict) => linesOf({ name: verdict.name, members: [verdict] }));
      }
      const groups = groupByBus(members, ({ name }) => untimed(name));
      const rest = groups.slice(MAX_SHOWN[kind]).map(({ name }) => name);
      const more = rest.length > 0 ? [toned('faint', `Also ${kind}: ${listed(rest, 'and', 8)} (--show all|GLOB)`)] : [];
      return [...groups.slice(0, MAX_SHOWN[kind]).flatMap(linesOf), ...more];
    });
    return lines.length > 0 ? [`${title} in cycle ${netlist.time.cycles - 1}`, ...indent(lines), ''] : [];
  };

  const hasReal = [...registers, ...verdicts, ...hidden].some(({ x }) => x === 'real');
  const states = new Set(registers.map(({ name }) => name));
  return [
    ...section('Registers', registers),
    ...section(
      'Outputs',
      verdicts.filter(({ name }) => !states.has(name)),
    ),
    ...section('X that a simulator does not show', hidden),
    ...(hasReal && !isWanted ? [toned('faint', '--show NAME gives two patterns for each real X.'), ''] : []),
  ];
}

/** The sources in which the two witnesses of some real X differ. */
function describeCauses(verdicts: readonly Verdict[], netlist: Unrolled): string {
  const causes = verdicts.flatMap((verdict) => {
    if (verdict.x !== 'real') return [];
    const [first, second] = verdict.witnesses;
    return verdict.sources.filter((_, i) => first.pattern[i] !== second.pattern[i]);
  });
  const names = [...new Set(causes)].map((source) => Names.of(netlist).name(source));
  const buses = groupByBus(names, untimed).map(({ name, members }) => {
    const cycles = new Set(members.map((member) => member.slice(untimed(member).length)));
    return cycles.size === 1 ? name + [...cycles][0] : name;
  });
  return buses.length > 0 ? `, it changes with ${listed(buses, 'and', MAX_CAUSES)}` : ', whatever the X sources are';
}

function untimed(name: string): string {
  return name.replace(/@\d+$/, '');
}
