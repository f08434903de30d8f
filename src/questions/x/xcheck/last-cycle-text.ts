import { counted, listed } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { cycleOf, type Unrolled } from '../../../netlist/timeline.js';
import { type BusGroup, groupByBus } from '../../../render/buses.js';
import { indent, type Line, toned } from '../../../render/lines.js';
import { fileAndLine } from '../../../source/files.js';
import type { Reconvergence } from '../judge/false-x.js';
import { causesOf, type XVerdict } from '../judge/judge.js';
import { KINDS, originLines, verdictLines } from '../verdict-text.js';
import type { OverTime, XReport } from './report.js';

/** Unless `--show` says otherwise: so many buses of each verdict, and for each so many gates and buses of sources. */
const MAX_BUSES = 8;
const MAX_GATES = 2;
const MAX_SOURCES = 2;

/** The verdicts on the last cycle, a bus at a time. Those that `--show` asks for come bit by bit, and in full. */
export function lastCycleLines(
  { verdicts, hidden }: XReport,
  { registers, since }: OverTime,
  netlist: Unrolled,
  isWanted?: (name: string) => boolean,
): Line[] {
  const linesOf = ({ name, members }: BusGroup<XVerdict>): Line[] => {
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
      ...(isWanted ? originLines([...origins.values()], netlist, true) : briefOrigins([...origins.values()], netlist)),
    ];
  };

  const section = (title: string, some: readonly XVerdict[]): Line[] => {
    const lines = KINDS.flatMap((kind) => {
      const members = some.filter(({ x }) => x === kind);
      if (isWanted) {
        const wanted = members.filter(({ name }) => isWanted(name) || isWanted(untimed(name)));
        return wanted.flatMap((verdict) => linesOf({ name: verdict.name, members: [verdict] }));
      }
      const groups = groupByBus(members, ({ name }) => untimed(name));
      const rest = groups.slice(MAX_BUSES).map(({ name }) => name);
      const more = rest.length > 0 ? [toned('faint', `Also ${kind}: ${listed(rest, 'and', 8)} (--show all|GLOB)`)] : [];
      return [...groups.slice(0, MAX_BUSES).flatMap(linesOf), ...more];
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
    ...(hasReal && !isWanted
      ? [toned('faint', '--show NAME gives a verdict in full, with two patterns for a real X.'), '']
      : []),
  ];
}

function describeCauses(verdicts: readonly XVerdict[], netlist: Unrolled): string {
  const causes = verdicts.flatMap(causesOf);
  return causes.length > 0 ? `, it changes with ${listSources(causes, netlist)}` : ', whatever the X sources are';
}

/** A line for each of the first few gates, earliest first. */
function briefOrigins(origins: readonly Reconvergence[], netlist: Unrolled): Line[] {
  const { signalMoments } = netlist.time;
  const sorted = origins.toSorted((a, b) => signalMoments[a.signal] - signalMoments[b.signal]);
  const lines = sorted.slice(0, MAX_GATES).map(({ signal, type, instance, libraryCell, at, sources }): Line => {
    const gate = libraryCell
      ? `${instance} (${type})`
      : `the ${type} gate of ${untimed(Names.of(netlist).name(signal))}`;
    const cycle = cycleOf(signalMoments[signal]);
    return [
      `  in cycle ${cycle} at ${gate}, from ${listSources(sources, netlist)}`,
      toned('faint', `  ${fileAndLine(at)}`),
    ];
  });
  const more = origins.length - lines.length;
  return more > 0 ? [...lines, toned('faint', `  … and at ${counted(more, 'more gate')}`)] : lines;
}

/** `count[3:0]@0 and en`, with the cycle where a bus has only one. */
function listSources(sources: readonly Signal[], netlist: Unrolled): string {
  const names = [...new Set(sources)].map((source) => Names.of(netlist).name(source));
  const buses = groupByBus(names, untimed).map(({ name, members }) => {
    const cycles = new Set(members.map((member) => member.slice(untimed(member).length)));
    return cycles.size === 1 ? name + [...cycles][0] : name;
  });
  return listed(buses, 'and', MAX_SOURCES);
}

function untimed(name: string): string {
  return name.replace(/@\d+$/, '');
}
