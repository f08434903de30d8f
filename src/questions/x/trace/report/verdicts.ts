import { counted } from '../../../../base/words.js';
import { DIGITS } from '../../../../formats/dump/change-log.js';
import { type BusGroup, groupByBus, highestFirst, sliceNames } from '../../../../netlist/buses.js';
import { type Line, toned } from '../../../../render/lines.js';
import {
  falseXLine,
  realXLines,
  reconvergenceLines,
  reconvergesAt,
  type ShownWitnesses,
  xVerdictLine,
} from '../../verdict-text.js';
import { onlyFloats, type RootWitness, type TracedSignal, type TraceVerdict } from '../finding.js';
import type { TraceLabels } from './labels.js';

const MAX_SHOWN = { gates: 3, sources: 4, choices: 4, choicesWidth: 60 };

const DOUBTS: Readonly<Record<(TraceVerdict & { x: 'undecided' })['why'], string>> = {
  timeout: 'time ran out',
  contradiction: 'the dump contradicts the netlist behind it',
  missing: 'it depends on an input that the dump lacks',
  loop: 'it depends on an X that a loop of gates works on',
  clock: 'an X on a clock, a gate or a reset behind it may stand for any number of pulses',
  length: 'its X has been worked on for too long',
};

/** The verdict on some bits of one bus, which all have the same kind of verdict. */
export function traceVerdictLines(bus: BusGroup<TracedSignal>, labels: TraceLabels, inFull: boolean): Line[] {
  const { name, members } = bus;
  const findings = members.toSorted((a, b) => highestFirst(a.name, b.name));
  const digits = findings
    .map(({ verdict }) => ('value' in verdict && verdict.value !== undefined ? DIGITS[verdict.value] : 'x'))
    .join('');
  const example = findings[findings.length - 1];
  const { verdict } = example;
  switch (verdict.x) {
    case 'undecided': {
      const first = labels.time(example.path.at(-1)?.time ?? 0).replace(' ', '');
      const advice = verdict.why === 'length' ? `; try --at ${first}` : '';
      return [xVerdictLine(name, 'undecided', `, since ${DOUBTS[verdict.why]}${advice}`)];
    }
    case 'setup': {
      const claim = /[01]/.test(digits) ? `gives ${word(digits)}` : 'is not at fault';
      return [xVerdictLine(name, 'setup', `, the netlist ${claim}`)];
    }
    case 'false':
      return [falseXLine(name, word(digits)), ...meetingLines(findings, labels, inFull)];
    case 'real': {
      if (onlyFloats(example)) return [xVerdictLine(name, 'real', ', nothing drives it')];
      const { ifSteady } = verdict;
      const isOwnRoot = example.roots.some(
        ({ kind, signal }) => kind === 'power-up' && labels.name(signal) === example.name,
      );
      const bit = findings.length > 1 ? example.name : undefined;
      return [
        ...realXLines(name, { bit, ...shownWitnesses(verdict.witnesses, labels, inFull) }),
        ...(isOwnRoot ? [toned('faint', '  the choices are for power-up')] : []),
        ...(ifSteady === undefined
          ? []
          : [toned('faint', `  if no root changes while it is X, it is always ${ifSteady}`)]),
      ];
    }
  }
}

/** One signal, as a bus of its own. */
export function alone(finding: TracedSignal): BusGroup<TracedSignal> {
  return { name: finding.name, members: [finding] };
}

/** Some bits as `--inputs` takes them. */
function word(digits: string): string {
  if (digits.length === 1) return digits;
  return digits.length > 8 && !digits.includes('x') ? `0x${BigInt(`0b${digits}`).toString(16)}` : `0b${digits}`;
}

function shownWitnesses(witnesses: readonly RootWitness[], labels: TraceLabels, inFull: boolean): ShownWitnesses {
  const [first, second] = witnesses.map(({ choices }) =>
    labels.choices(choices, (time) => labels.time(time).replace(' ', '')),
  );
  const itemsOn = (choices: [string, string][], areDifferent: boolean): string => {
    const kept = choices.filter((_, i) => (first[i][1] !== second[i][1]) === areDifferent);
    const items = groupByBus(kept, ([name]) => name).map(({ name, members }) => {
      const digits = members.sort(([a], [b]) => highestFirst(a, b)).map(([, digit]) => digit);
      return `${name}=${word(digits.join(''))}`;
    });
    if (inFull || (items.length <= MAX_SHOWN.choices && items.join(', ').length <= MAX_SHOWN.choicesWidth))
      return items.join(', ');
    const count = counted(kept.length, areDifferent ? 'root' : 'other root');
    return areDifferent
      ? `${choices === first ? 'one' : 'another'} choice of ${count}`
      : `${count} have the values that --show lists`;
  };
  return {
    values: witnesses.map(({ value }) => DIGITS[value]),
    differing: [itemsOn(first, true), itemsOn(second, true)],
    common: itemsOn(first, false),
  };
}

function meetingLines(findings: readonly TracedSignal[], labels: TraceLabels, inFull: boolean): Line[] {
  const meetings = labels.meetings(findings.flatMap(({ verdict }) => (verdict.x === 'false' ? verdict.gates : [])));
  if (findings.every(({ roots }) => roots.length === 0)) return ['  the simulation has not yet settled'];
  return reconvergenceLines(meetings, inFull ? Infinity : MAX_SHOWN.gates, ({ signal, sources }) => {
    const origin = labels.origin(signal);
    const gate = labels.cell(signal) + (origin?.libraryCell ? '' : ` of ${labels.name(signal)}`);
    return [reconvergesAt(sliceNames(sources), inFull ? Infinity : MAX_SHOWN.sources, gate), origin?.at];
  });
}
