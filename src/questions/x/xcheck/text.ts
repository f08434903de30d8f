import { memoised } from '../../../base/caches.js';
import { counted, figure, listed } from '../../../base/words.js';
import { formatGiven } from '../../../formats/inputs/givens.js';
import { only, type Value } from '../../../logic/domain.js';
import { type BusGroup, groupByBus, highestFirst, parseBit, sliceNames } from '../../../netlist/buses.js';
import { constantOn } from '../../../netlist/graph.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { familiarNames } from '../../../netlist/naming/familiar-names.js';
import { Names, timedSignal, untimedName } from '../../../netlist/naming/names.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { instanceLabel } from '../../../netlist/origin.js';
import { cycleOf, isUnrolled, timedName, type Unrolled } from '../../../netlist/timeline.js';
import { circuitHeading } from '../../../render/heading.js';
import { indent, type Line, toned } from '../../../render/lines.js';
import { type Report, SHOW_MORE, truncated } from '../../../render/report.js';
import { globMatcher } from '../../../render/signal-rows.js';
import type { Reconvergence } from '../judge/false-x.js';
import { causesOf, type XVerdict } from '../judge/judge.js';
import {
  falseXLine,
  moreVerdicts,
  realXLines,
  reconvergenceLines,
  reconvergesAt,
  STOPPED_EARLY,
  tallyOfKinds,
  type XKind,
  xVerdictLine,
} from '../verdict-text.js';
import type { OverTime, XReport } from './xcheck.js';

/** Unless `--show` says otherwise: the verdicts of each kind at one instant, and what one verdict may list. */
const MAX_SHOWN = { false: 20, real: 8, undecided: 8, gates: 3, sourcesOfGate: 6, sourcesOfWitness: 12 };
/** Likewise over time, where a verdict is on a whole bus. */
const MAX_OVER_TIME = { buses: 8, gates: 2, sources: 2 };
const HIDDEN = 'X that a simulator does not show';
const KINDS = ['false', 'real', 'undecided'] as const;

/** Whether `--show` asks for a name. Without that option there is none. */
type Wanted = ((name: string) => boolean) | undefined;

export function xcheckText(report: XReport, show?: string): Report {
  const { query, status, outputCount, xSourceCount, verdicts, overTime } = report;
  const { netlist } = query.model;
  const title = circuitHeading(netlist, `${counted(xSourceCount, 'source')} at X`);
  if (status === 'conflict')
    return { lines: [title, '', [toned('error', 'Conflict:'), ' the circuit has no solution with these inputs.']] };
  const isWanted = show === undefined ? undefined : show === 'all' || show === 'ports' ? () => true : globMatcher(show);
  const outputs = tallyOf(verdicts, outputCount, 'output');
  const caveat = status === 'timeout' ? [STOPPED_EARLY] : [];
  if (!overTime || !isUnrolled(netlist)) {
    const hidden = instantLines(report.hidden, netlist, isWanted);
    const unseen = hidden.length > 0 ? [HIDDEN, ...indent(hidden)] : [];
    return { lines: [title, '', ...instantLines(verdicts, netlist, isWanted), ...unseen, outputs, ...caveat] };
  }

  const inLastCycle = (tally: string): string => `In cycle ${netlist.time.cycles - 1}, ${tally}`;
  const lines = [
    title,
    '',
    ...lastCycleLines(report, show === 'ports' ? { ...overTime, registers: [] } : overTime, netlist, isWanted),
    inLastCycle(outputs),
    ...(overTime.registerCount > 0
      ? [inLastCycle(tallyOf(overTime.registers, overTime.registerCount, 'register'))]
      : []),
    ...caveat,
  ];
  return { lines, footer: adviceOn(report, overTime, netlist) };
}

/** `2 of 4 outputs simulate as X: 1 false, 1 real.` */
function tallyOf(verdicts: readonly XVerdict[], count: number, noun: string): string {
  const kinds = verdicts.map(({ x }) => x);
  const tally = kinds.length > 0 ? `: ${tallyOfKinds(kinds, ['false', 'real'])}` : '';
  return `${figure(verdicts.length)} of ${counted(count, noun)} ${verdicts.length === 1 ? 'simulates' : 'simulate'} as X${tally}.`;
}

function instantLines(verdicts: readonly XVerdict[], netlist: Netlist, isWanted: Wanted): Line[] {
  return KINDS.flatMap((kind) => {
    const lines = truncated(
      verdicts.filter(({ x, name }) => x === kind && (isWanted?.(name) ?? true)),
      isWanted ? Infinity : MAX_SHOWN[kind],
      (shown) => shown.flatMap((verdict) => bitLines(verdict, netlist, isWanted !== undefined)),
      (count) => moreVerdicts(count, kind),
    );
    return lines.length > 0 ? [...lines, ''] : [];
  });
}

function bitLines(verdict: XVerdict, netlist: Netlist, inFull: boolean): Line[] {
  const { name } = verdict;
  const { values } = netlist.logic.alphabet;
  if (verdict.x === 'undecided') return [xVerdictLine(name, 'undecided')];
  if (isMisshown(verdict)) return [misshownLine(name, [verdict], netlist)];
  if (verdict.x === 'false')
    return [falseXLine(name, values[verdict.value]), ...originLines(verdict.origins, netlist, inFull)];
  const { sources, witnesses } = verdict;
  if (witnesses.length === 0) return [xVerdictLine(name, 'real', WHATEVER)];
  const itemsOn = (pattern: Uint8Array, areDifferent: boolean): string => {
    const kept = sources.flatMap((signal, i) => {
      if ((witnesses[0].pattern[i] !== witnesses[1].pattern[i]) !== areDifferent) return [];
      const given = { name: Names.of(netlist).address(signal), signal, domain: only(pattern[i]) };
      return formatGiven(given, netlist.alphabets[signal]);
    });
    const most = inFull ? Infinity : MAX_SHOWN.sourcesOfWitness;
    return (kept.length > most ? [...kept.slice(0, most), `… (--show ${name} for all)`] : kept).join();
  };
  return realXLines(name, {
    values: witnesses.map(({ value }) => values[value]),
    differing: witnesses.map(({ pattern }) => itemsOn(pattern, true)),
    common: itemsOn(witnesses[0].pattern, false),
  });
}

type Misshown = XVerdict & { readonly value: Value; readonly simulated: Value };

function isMisshown(verdict: XVerdict): verdict is Misshown {
  return verdict.x === 'false' && verdict.simulated !== undefined;
}

/** For some bits that are certain, but that a simulator gets wrong. */
function misshownLine(name: string, bits: readonly Misshown[], { logic }: Netlist): Line {
  const [simulated, value] = (['simulated', 'value'] as const).map(
    (which) => (bits.length > 1 ? '0b' : '') + bits.map((bit) => logic.alphabet.values[bit[which]]).join(''),
  );
  return [
    toned('strong', name),
    ': ',
    toned('error', 'wrong value'),
    `, it simulates as ${simulated} and is always ${value}`,
  ];
}

const WHATEVER = ', whatever the X sources are';

function originLines(origins: readonly Reconvergence[], netlist: Netlist, inFull: boolean): Line[] {
  const names = Names.of(netlist);
  return reconvergenceLines(origins, inFull ? Infinity : MAX_SHOWN.gates, (origin) => {
    const gate = origin.libraryCell ? `${instanceLabel(origin)}, the cell` : `the ${origin.type} gate`;
    const sources = origin.sources.map((source) => names.name(source));
    const most = inFull ? Infinity : MAX_SHOWN.sourcesOfGate;
    return [reconvergesAt(sources, most, `${gate} of ${names.name(origin.signal)}`), origin.at];
  });
}

/** The verdicts on the last cycle, a bus at a time. Those that `--show` asks for come bit by bit, and in full. */
function lastCycleLines(report: XReport, overTime: OverTime, netlist: Unrolled, isWanted: Wanted): Line[] {
  const [verdicts, hidden, registers] = [report.verdicts, report.hidden, overTime.registers].map((some) =>
    some.map((verdict) => ({ ...verdict, ...familiarly(verdict, netlist), own: untimedName(verdict) })),
  );
  const linesOf = (bus: BusGroup<XVerdict>): Line[] => busLines(bus, overTime, netlist, isWanted !== undefined);
  const ofKind = (kind: XKind, some: typeof verdicts): Line[] => {
    const members = some.filter(({ x }) => x === kind);
    if (isWanted) {
      const wanted = members.filter((verdict) => [verdict.name, untimedName(verdict), verdict.own].some(isWanted));
      return wanted.flatMap((verdict) => linesOf({ name: verdict.name, members: [verdict] }));
    }
    return truncated(
      groupByBus(members, untimedName, { isBrief: true }),
      MAX_OVER_TIME.buses,
      (shown) => shown.flatMap(linesOf),
      (_, others) => {
        const names = others.map(({ name }) => name);
        return toned('faint', `Also ${kind}: ${listed(names, 'and', 8)} (${SHOW_MORE})`);
      },
    );
  };
  const section = (title: string, some: typeof verdicts): Line[] => {
    const lines = KINDS.flatMap((kind) => ofKind(kind, some));
    return lines.length > 0 ? [`${title} in cycle ${netlist.time.cycles - 1}`, ...indent(lines), ''] : [];
  };

  const hasReal = [...registers, ...verdicts, ...hidden].some(({ x }) => x === 'real');
  const states = new Set(registers.map(({ name }) => name));
  const outputs = verdicts.filter(({ name }) => !states.has(name));
  return [
    ...section('Registers', registers),
    ...section('Outputs', outputs),
    ...section(HIDDEN, hidden),
    ...(hasReal && !isWanted
      ? [toned('faint', '--show NAME gives a verdict in full, with two patterns for a real X.'), '']
      : []),
  ];
}

/** A signal under its familiar name, if it is a register that has one. An inverted one would not go with its values. */
function familiarly(named: NamedSignal, netlist: Unrolled): NamedSignal {
  const { signal, timed } = named;
  const familiar = familiarNames(netlist.base).get(netlist.time.baseSignals[signal]);
  if (!timed || !familiar || familiar.isInverted) return named;
  return { name: timedName(familiar.name, timed.cycle), signal, timed: { ...timed, name: familiar.name } };
}

/** The `x` that a register loads, as when its power is off, goes by that register. */
function sourceName(source: Signal, netlist: Unrolled): NamedSignal {
  const { base, time } = netlist;
  const q = loadersOfX(base).get(time.baseSignals[source]);
  const state = q === undefined ? source : time.frames[cycleOf(time.signalMoments[source])][q];
  return familiarly(timedSignal(state, netlist), netlist);
}

/** For each constant that is a register's asynchronous value, that register's output. Only an `x` is ever a source. */
const loadersOfX = memoised((netlist: Netlist): ReadonlyMap<Signal, Signal> => {
  const loaded = netlist.registers.flatMap(({ q, loads }) => loads.map(({ value }) => [value, q] as const));
  return new Map(loaded.filter(([value]) => constantOn(netlist, value)));
});

/** The members all have one kind of verdict. */
function busLines(bus: BusGroup<XVerdict>, { since }: OverTime, netlist: Unrolled, inFull: boolean): Line[] {
  const { name, members } = bus;
  const isOneBus = new Set(members.map((bit) => parseBit(untimedName(bit))?.bus)).size === 1;
  const bits = isOneBus ? members.toSorted((a, b) => highestFirst(untimedName(a), untimedName(b))) : members;
  const { x } = bits[0];
  const line = (rest?: string): Line =>
    xVerdictLine(name, x, rest, bits.length > 1 ? ` (${counted(bits.length, 'bit')})` : '');
  if (x === 'undecided') return [line()];
  if (x === 'real') {
    if (inFull) return bitLines(bits[0], netlist, true);
    const causes = bits.map(causesOf).filter(({ length }) => length > 0);
    if (causes.length === 0) return [line(WHATEVER)];
    // Of several sources that change together, it is not known which matter.
    const lone = causes.filter(({ length }) => length === 1).flat();
    const sources = lone.length > 0 ? listSources(lone, netlist) : `some of ${listSources(causes.flat(), netlist)}`;
    return [line(`, it changes with ${sources}`)];
  }
  if (bits.every(isMisshown)) return [misshownLine(name, bits, netlist)];
  const falses = bits.filter((bit) => bit.x === 'false');
  const digits = falses.map(({ value }) => netlist.logic.alphabet.values[value]);
  const claim =
    new Set(digits).size > 1 ? `it is 0b${digits.join('')}` : `${bits.length > 1 ? 'each' : 'it'} is ${digits[0]}`;
  const cycles = falses.flatMap(({ signal }) => since.get(signal) ?? []);
  const certainty = cycles.length > 0 ? `, and certain from cycle ${cycles.reduce((a, b) => Math.max(a, b))}` : '';
  const origins = [
    ...new Map(falses.flatMap(({ origins }) => origins.map((origin) => [origin.signal, origin]))).values(),
  ];
  return [
    line(`, ${claim}${certainty}`),
    ...(inFull ? originLines(origins, netlist, true) : briefOrigins(origins, netlist)),
  ];
}

/** A line for each of the first few gates, earliest first. */
function briefOrigins(origins: readonly Reconvergence[], netlist: Unrolled): Line[] {
  const { signalMoments } = netlist.time;
  const sorted = origins.toSorted((a, b) => signalMoments[a.signal] - signalMoments[b.signal]);
  return reconvergenceLines(sorted, MAX_OVER_TIME.gates, (origin) => {
    const { signal, type, libraryCell, at, sources } = origin;
    const gate = libraryCell
      ? instanceLabel(origin)
      : `the ${type} gate of ${untimedName(timedSignal(signal, netlist))}`;
    return [`in cycle ${cycleOf(signalMoments[signal])} at ${gate}, from ${listSources(sources, netlist)}`, at];
  });
}

/** `count[3:0]@0 and en`, with the cycle where a bus has only one. */
function listSources(sources: readonly Signal[], netlist: Unrolled): string {
  const named = [...new Set(sources)].map((source) => sourceName(source, netlist));
  const buses = groupByBus(named, untimedName, { isBrief: true }).map(({ name, members }) => {
    const [cycle, ...others] = new Set(members.map(({ timed }) => timed?.cycle));
    return cycle === undefined || others.length > 0 ? name : timedName(name, cycle);
  });
  return listed(buses, 'and', MAX_OVER_TIME.sources);
}

const MAX_NAMED = 4;

/** What would clear the X that are left: known values for their sources. The real ones matter more. */
function adviceOn(report: XReport, { registers }: OverTime, netlist: Unrolled): Line[] {
  const verdicts = [...registers, ...report.verdicts, ...report.hidden];
  if (verdicts.length === 0) return report.status === 'ok' ? [toned('strong', 'No X is left.')] : [];
  const real = verdicts.filter((verdict) => verdict.x === 'real');
  if (real.length > 0) {
    const remedy = remedyFor(culpritsOf(real, netlist), netlist, (names) => `reset ${names}`);
    return [toned('strong', `To clear the real X, ${remedy || 'look for nets that float, or whose drivers fight'}.`)];
  }
  if (verdicts.some(({ x }) => x === 'undecided')) return [];
  if (report.hidden.length > 0)
    return [toned('strong', 'A simulator misses the effect of an X here. Reset what clocks or selects it.')];
  const remedy = remedyFor(report.sourcesOfFalse, netlist, (states) => `start ${states} at known values`);
  return [toned('strong', `Every X is the simulator's own.${remedy && ` To clear them in a testbench, ${remedy}.`}`)];
}

/**
 * The open inputs behind some real X, and the registers that keep their own power-up state. One that has a reset may
 * pass its X on in the first cycles, and is named only if there is nothing else to blame.
 */
function culpritsOf(real: readonly Extract<XVerdict, { x: 'real' }>[], netlist: Unrolled): Signal[] {
  const states = statesIn(netlist);
  const baseOf = (signal: Signal): Signal => netlist.time.baseSignals[signal];
  const stillX = new Set(real.map(({ signal }) => baseOf(signal)));
  const inputs = new Set<Signal>();
  const keepers: Signal[] = [];
  for (const { signal, sources } of real) {
    for (const source of sources) {
      if (!states.has(baseOf(source))) inputs.add(source);
      else if (baseOf(source) === baseOf(signal)) keepers.push(source);
    }
  }
  const causes = real.flatMap(causesOf);
  const lasting = [...causes.filter((cause) => stillX.has(baseOf(cause))), ...keepers, ...inputs];
  return lasting.length > 0 ? lasting : causes;
}

function statesIn({ base, time }: Unrolled): Set<Signal> {
  return new Set([...base.registers.map(({ q }) => q), ...time.powerUps.keys(), ...loadersOfX(base).keys()]);
}

function remedyFor(sources: readonly Signal[], netlist: Unrolled, ofStates: (names: string) => string): string {
  const { time } = netlist;
  const reach = new Map<Signal, number>();
  for (const source of sources) reach.set(time.baseSignals[source], (reach.get(time.baseSignals[source]) ?? 0) + 1);
  const farthestFirst = [...reach].sort(([a, m], [b, n]) => n - m || a - b).map(([signal]) => signal);
  const states = statesIn(netlist);
  const [held, driven] = [true, false].map((isState) => {
    const names = farthestFirst
      .filter((signal) => states.has(signal) === isState)
      .map((signal) => untimedName(sourceName(signal, netlist)));
    return listed(sliceNames(names, { isBrief: true }), 'and', MAX_NAMED);
  });
  return [driven && `drive ${driven}`, held && ofStates(held)].filter(Boolean).join('; and ');
}
