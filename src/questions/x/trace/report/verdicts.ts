import { counted, listed } from '../../../../base/words.js';
import { DIGITS } from '../../../../formats/dump/change-log.js';
import { type Line, toned } from '../../../../render/lines.js';
import type { TracedSignal, TraceVerdict } from '../finding.js';
import { byBus, highestFirst, sliceName, sliceNames, type TraceLabels } from './labels.js';

const MAX_SHOWN = { gates: 3, sources: 4, choices: 4 };

const DOUBTS: Readonly<Record<(TraceVerdict & { x: 'undecided' })['why'], string>> = {
  timeout: 'time ran out',
  contradiction: 'the dump contradicts the netlist behind it',
  missing: 'it depends on an input that the dump lacks',
  loop: 'it depends on an X that a loop of gates works on',
  length: 'its X has been worked on for too long',
};

/** The verdict on some bits of one bus, which are all real, or all false, or the like. */
export function traceVerdictLines(bits: readonly TracedSignal[], labels: TraceLabels, inFull: boolean): Line[] {
  const findings = bits.toSorted((a, b) => highestFirst(a.name, b.name));
  const name = toned('strong', sliceName(findings.map(({ name }) => name)));
  const digits = findings
    .map(({ verdict }) => ('value' in verdict && verdict.value !== undefined ? DIGITS[verdict.value] : 'x'))
    .join('');
  const value = word(digits);
  const example = findings[findings.length - 1];
  const { verdict } = example;
  switch (verdict.x) {
    case 'undecided': {
      const first = labels.time(example.path.at(-1)?.time ?? 0).replace(' ', '');
      return [
        [name, `: undecided, since ${DOUBTS[verdict.why]}`, verdict.why === 'length' ? `; try --at ${first}` : ''],
      ];
    }
    case 'setup':
      return [
        [
          name,
          ': ',
          toned('warning', 'setup'),
          `, the netlist ${/[01]/.test(digits) ? `gives ${value}` : 'is not at fault'}`,
        ],
      ];
    case 'false':
      return [
        [name, ': ', toned('gain', 'false X'), `, it is always ${value}`],
        ...meetingLines(findings, labels, inFull),
      ];
    case 'real': {
      const subject = findings.length > 1 ? `; ${example.name}` : ', it';
      const [evidence, ...more] = witnessLines(verdict, labels, inFull);
      return [
        [name, ': ', toned('error', 'real X'), `${subject} is ${evidence}`],
        ...more.map((line) => toned('faint', line)),
      ];
    }
  }
}

/** Some bits as `--inputs` takes them. */
function word(digits: string): string {
  if (digits.length === 1) return digits;
  return digits.length > 8 && !digits.includes('x') ? `0x${BigInt(`0b${digits}`).toString(16)}` : `0b${digits}`;
}

function witnessLines(
  { witnesses, ifSteady }: TraceVerdict & { x: 'real' },
  labels: TraceLabels,
  inFull: boolean,
): string[] {
  const [first, second] = witnesses.map(({ choices }) =>
    labels.choices(choices, (time) => labels.time(time).replace(' ', '')),
  );
  const items = (choices: [string, string][], areDifferent: boolean): string => {
    const kept = choices.filter((_, i) => (first[i][1] !== second[i][1]) === areDifferent);
    const buses = byBus(kept, ([name]) => name).map((bits) => {
      const digits = bits.sort(([a], [b]) => highestFirst(a, b)).map(([, digit]) => digit);
      return `${sliceName(bits.map(([name]) => name))}=${word(digits.join(''))}`;
    });
    return listed(buses, 'and', inFull ? Infinity : MAX_SHOWN.choices).replace(/ and (?=\S+$)/, ', ');
  };
  const common = items(first, false);
  return [
    `${witnesses[0].value} with ${items(first, true)} and ${witnesses[1].value} with ${items(second, true)}`,
    ...(common ? [`  when ${common}`] : []),
    ...(ifSteady === undefined ? [] : [`  if no root changes while it is X, it is always ${ifSteady}`]),
  ];
}

function meetingLines(findings: readonly TracedSignal[], labels: TraceLabels, inFull: boolean): Line[] {
  const meetings = labels.meetings(findings.flatMap(({ verdict }) => (verdict.x === 'false' ? verdict.gates : [])));
  if (findings.every(({ roots }) => roots.length === 0)) return ['  the simulation has not yet settled'];
  const shown = inFull ? meetings : meetings.slice(0, MAX_SHOWN.gates);
  return [
    ...shown.map(({ signal, sources }) => [
      `  the X from ${listed(sliceNames(sources), 'and', inFull ? Infinity : MAX_SHOWN.sources)} reconverges at ${labels.cell(signal)}`,
      labels.origin(signal)?.libraryCell ? '' : ` of ${labels.name(signal)}`,
      toned('faint', `  ${labels.place(signal)}`),
    ]),
    ...(shown.length < meetings.length
      ? [toned('faint', `  … and at ${counted(meetings.length - shown.length, 'more gate')}`)]
      : []),
  ];
}
