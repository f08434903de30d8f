import { Deadline } from '../../../base/deadline.js';
import { isGlob } from '../../../base/glob.js';
import { quoted } from '../../../base/words.js';
import { readSignals, WHERE_SIGNALS_ARE_LISTED } from '../../../formats/inputs/signals.js';
import type { NamedSignal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../../netlist/netlist.js';
import { SIMULATED } from '../../../query/loader.js';
import type { OptionValues } from '../../../query/option.js';
import { OUTPUT, READING, SHOW } from '../../../query/options.js';
import { Recording } from '../../../query/recording.js';
import { errorLines, noteLine } from '../../../render/diagnostics.js';
import { listSignals, signalsMatching } from '../../../render/signal-rows.js';
import { isXOrZ } from '../../../simulation/four-values.js';
import { EXIT, question, type Request, refuseUsage } from '../../question.js';
import { TRACE_OPTIONS } from './api.js';
import { auditDump } from './audit.js';
import { pathFile } from './report/files.js';
import { traceAnswer } from './report/json.js';
import { contradictionOf, traceText } from './report/text.js';
import { type Traced, type TraceReport, traceSignals, type XTimes } from './trace.js';
import { STEP_LIMITS, type StepLimits } from './walk/walk.js';

/** A dump has a simulator's four values, so there is no logic to choose. */
const { logic: _, ...READING_FOR_DUMP } = READING;

export const TRACE = question({
  usage: 'trace <file> <dump> [signal]',
  summary: "Where does an X in a simulation's dump come from, and is it real?",
  examples: [
    [
      'trace sampler.v sampler.vcd --lib cells.lib',
      'roots, a path and verdicts, for the outputs that are X at the end',
    ],
    ['trace sampler.v sampler.vcd busy --lib cells.lib --at 40ns', 'one signal at one time'],
    ['trace sampler.v sampler.vcd --lib cells.lib -o path.gtkw', 'the path, to open in GTKWave'],
  ],
  positionals: {
    file: 'The netlist that was simulated',
    dump: "The simulation's dump: VCD, gzipped or not, or FST",
    signal: 'A name, a bus or a pattern; by default the output ports',
  },
  options: TRACE_OPTIONS,
  commandOptions: { show: SHOW, output: OUTPUT, ...READING_FOR_DUMP },
  run: traceDump,
  answer: traceAnswer,
  text: (report, { show }) => traceText(report, show),
  remarks(report) {
    if (!report.contradiction) return [];
    const fault = contradictionOf(report.contradiction, report);
    return report.status === 'conflict' ? errorLines(fault) : [noteLine({ ...fault, severity: 'warning' })];
  },
  output: ({ options }) => (options.output === undefined ? undefined : pathFile(options.output)),
  exitCode({ status, findings }) {
    // A dump that contradicts its netlist is bad input.
    if (status !== 'ok') return status === 'conflict' ? EXIT.badInput : undefined;
    return findings.some(({ verdict }) => verdict.x === 'false' || verdict.x === 'setup') ? EXIT.no : undefined;
  },
});

/** However short the time limit, a small dump is read and its roots are found. */
const LEAST_SECONDS = 0.3;

/** Reads the dump up to the time asked about, or to its end if that matters, and traces. The result keeps the dump open. */
export async function traceDump(
  { options, positionals, load, caller }: Request<OptionValues<typeof TRACE_OPTIONS>>,
  limits: StepLimits = STEP_LIMITS,
): Promise<TraceReport> {
  const { file = '', dump = '', signal: wanted } = positionals;
  if (/\.(?:vcd|fst)(?:\.gz)?$/i.test(file))
    refuseUsage(`${quoted(file)} is a dump`, 'name the netlist first, and then the dump');
  const { deadline } = caller;

  const isShort = (deadline.options.seconds ?? Infinity) < LEAST_SECONDS;
  const rootsDeadline = isShort ? new Deadline({ ...deadline.options, seconds: LEAST_SECONDS }) : deadline;
  const forRoots = { ...caller, deadline: rootsDeadline };
  const loader = load().for(forRoots);
  // Whether the supplies are on is for the dump to say.
  loader.design(SIMULATED, ({ assumption }) => assumption?.kind !== 'supplies on');
  const netlist = loader.netlist(SIMULATED);

  let recording = await Recording.open(netlist, dump, options, forRoots);
  try {
    const { placement, notes, at: time } = recording;
    const signals = signalsAsked(netlist, wanted, placement.scope, options.registers);
    const traceIn = ({ history, end }: Recording): Promise<Traced> => {
      const audit = auditDump(history, end, rootsDeadline);
      return caller.interruptibly(() =>
        traceSignals({ history, audit, signals, time, limits, deadline, rootsDeadline }),
      );
    };
    let traced = await traceIn(recording);
    // The rest of the dump tells when there is an X, and whether a cell that seems wrong is only late.
    const blamesCell = traced.contradiction || traced.findings.some(({ roots }) => roots[0]?.kind === 'model');
    const { hasMore, file: path } = recording.history.dump;
    if ((blamesCell || traced.findings.length === 0) && hasMore && dump !== '-') {
      const whole = await Recording.open(netlist, path, { scope: options.scope }, { ...forRoots, report() {} });
      if (whole.start <= time) {
        recording.close();
        recording = whole;
        if (blamesCell) traced = await traceIn(whole);
      } else whole.close();
    }
    const xTimes = traced.findings.length === 0 ? whenUnknown(recording, signals) : undefined;
    const isOnOutputs = wanted === undefined && !options.registers;
    const close = (): void => recording.close();
    return {
      ...traced,
      assumptions: [...traced.assumptions, ...(traced.findings.length > 0 ? recording.assumptions : [])],
      history: recording.history,
      placement,
      notes,
      time,
      signals,
      isOnOutputs,
      xTimes,
      close,
    };
  } catch (error) {
    recording.close();
    throw error;
  }
}

function signalsAsked(
  netlist: Netlist,
  wanted: string | undefined,
  scope: string,
  withRegisters = false,
): NamedSignal[] {
  const asked = wanted === undefined ? portsOf(netlist, 'out') : signalsNamed(netlist, wanted, scope);
  const seen = new Set(asked.map(({ signal }) => signal));
  const names = Names.of(netlist);
  const registers = withRegisters ? netlist.registers.filter(({ q }) => !seen.has(q)) : [];
  return [...asked, ...registers.map(({ q }) => ({ name: names.address(q), signal: q }))];
}

function signalsNamed(netlist: Netlist, wanted: string, scope: string): NamedSignal[] {
  const isName = (text: string): boolean => Names.of(netlist).find(text) !== undefined;
  // A name from a waveform viewer or from the netlist's text may still have its scope or its escape.
  const plain = isName(wanted) ? wanted : wanted.replace(/(?<=^|[.,])\\|\s+/g, '');
  const named = (isName(plain) ? [plain] : plain.split(',')).flatMap((path): NamedSignal[] => {
    const item = path.startsWith(`${scope}.`) && !isName(path) ? path.slice(scope.length + 1) : path;
    if (!isGlob(item) || isName(item)) return readSignals(item, netlist);
    return signalsMatching(item, listSignals(netlist), WHERE_SIGNALS_ARE_LISTED);
  });
  return [...new Map(named.map((signal) => [signal.name, signal])).values()];
}

/** The first time at which one of some signals is X or Z, and the last. */
function whenUnknown({ history, start, end }: Recording, signals: readonly NamedSignal[]): XTimes | undefined {
  let [first, last] = [Infinity, -Infinity];
  for (const { signal } of signals) {
    for (let time = end; time >= start; ) {
      const since = history.since(signal, time);
      if (isXOrZ(history.valueAt(signal, time))) [first, last] = [Math.min(first, since), Math.max(last, time)];
      time = since - 1;
    }
  }
  if (first > last) return undefined;
  // An X that a clock's edge ends lingers for a cell's delay. Just before the edge, every gate has settled.
  const beforeEdge = history.settledWithin({ from: first, to: last });
  const isEarlier = last < end && signals.some(({ signal }) => isXOrZ(history.valueAt(signal, beforeEdge)));
  return { first, last, toAsk: isEarlier ? beforeEdge : last };
}
