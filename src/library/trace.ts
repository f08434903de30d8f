import { Deadline } from '../base/deadline.js';
import { quoted } from '../base/words.js';
import { readSignals } from '../formats/inputs/signals.js';
import type { NamedSignal } from '../netlist/buses.js';
import { Names } from '../netlist/naming/names.js';
import { type Netlist, portsOf } from '../netlist/netlist.js';
import { type Caller, LIBRARY } from '../query/caller.js';
import { type Readable, Recording, SIMULATED } from '../query/recording.js';
import type { TraceAnswer } from '../questions/x/trace/api.js';
import { traceAnswer } from '../questions/x/trace/report/json.js';
import type { TraceReport } from '../questions/x/trace/report/report.js';
import { type Traced, traceSignals as traceBack } from '../questions/x/trace/trace.js';
import { globMatcher, listSignals } from '../render/signal-rows.js';
import { isXOrZ } from '../simulation/dump/history.js';
import { InputError } from '../source/diagnostic.js';
import { type Circuit, netlistIn } from './circuit.js';
import type { TraceOptions } from './options.js';

/** However short the time limit, a small dump is read and its roots are found. */
const LEAST_SECONDS = 1;

/** Where does each X in a simulation's dump come from, and is it real? By default, those at the output ports. */
export function trace(
  circuit: Circuit,
  dump: string,
  signal?: string,
  options: TraceOptions = {},
): Promise<TraceAnswer> {
  return tracing({ netlist: (variant) => netlistIn(circuit, variant) }, dump, signal, options, LIBRARY, traceAnswer);
}

/**
 * Traces, and lets `use` have the report while the dump is open. What is done `interruptibly` has a partial result.
 * @internal
 */
export async function tracing<T>(
  reading: Readable,
  path: string,
  wanted: string | undefined,
  options: TraceOptions,
  caller: Caller,
  use: (report: TraceReport) => T,
  interruptibly: <R>(work: () => Promise<R>) => Promise<R> = (work) => work(),
): Promise<T> {
  const deadline = caller.deadline(options);
  const { seconds } = deadline.options;
  const grace = new Deadline({ ...deadline.options, seconds: seconds && Math.max(seconds, LEAST_SECONDS) });
  let recording = await Recording.open(reading, path, options, caller, { deadline: grace });
  try {
    const { placement, notes, at: time } = recording;
    const signals = signalsAsked(reading.netlist(SIMULATED), wanted, placement.scope, options.registers);
    const ask = (): Promise<Traced> => {
      const question = { history: recording.history, audit: recording.audit(grace), signals, time };
      return interruptibly(() => traceBack(question, deadline, grace));
    };
    let traced = await ask();
    // The rest of the dump tells when there is an X, and whether a cell that seems wrong is only late.
    const blamesCell = traced.contradiction || traced.findings.some(({ roots }) => roots[0]?.kind === 'model');
    const { hasMore, file } = recording.history.dump;
    if ((blamesCell || traced.findings.length === 0) && hasMore && path !== '-') {
      const quiet = { ...caller, report: () => {} };
      const whole = await Recording.open(reading, file, { scope: options.scope }, quiet, { deadline: grace });
      if (whole && whole.start <= time) {
        recording.close();
        recording = whole;
        if (blamesCell) traced = await ask();
      } else whole?.close();
    }
    const otherwise = traced.findings.length === 0 ? whenUnknown(recording, signals) : undefined;
    const isOnOutputs = wanted === undefined && !options.registers;
    return use({ ...traced, history: recording.history, placement, notes, time, signals, isOnOutputs, otherwise });
  } finally {
    recording.close();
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
  // A name from a waveform viewer or from the netlist's text may still have its scope or its escape.
  const plain = Names.of(netlist).find(wanted) === undefined ? wanted.replace(/(?<=^|[.,])\\|\s+/g, '') : wanted;
  const items = Names.of(netlist).find(plain) === undefined ? plain.split(',') : [plain];
  const named = items.flatMap((path): NamedSignal[] => {
    const isScoped = path.startsWith(`${scope}.`) && Names.of(netlist).find(path) === undefined;
    const item = isScoped ? path.slice(scope.length + 1) : path;
    if (!/[*?]/.test(item) || Names.of(netlist).find(item) !== undefined) return readSignals(item, netlist);
    const matches = globMatcher(item);
    const matching = listSignals(netlist).filter(({ name }) => matches(name));
    if (matching.length > 0) return matching;
    throw new InputError({ message: `no signal matches ${quoted(item)}`, hint: 'check --show all lists the signals' });
  });
  return [...new Map(named.map((signal) => [signal.name, signal])).values()];
}

/** The first time at which one of some signals is X or Z, and the last. */
function whenUnknown({ history, start, end }: Recording, signals: readonly NamedSignal[]): TraceReport['otherwise'] {
  let [first, last] = [Infinity, -Infinity];
  for (const { signal } of signals) {
    for (let time = end; time >= start; ) {
      const since = history.since(signal, time);
      if (isXOrZ(history.valueAt(signal, time))) [first, last] = [Math.min(first, since), Math.max(last, time)];
      time = since - 1;
    }
  }
  if (first > last) return undefined;
  // An X that a clock's edge ends lingers for a cell's delay. Before the edge, nothing is on its way.
  const beforeEdge = Math.max(...history.clocks.map((clock) => history.since(clock, last))) - 1;
  const isEarlier =
    last < end && beforeEdge >= first && signals.some(({ signal }) => isXOrZ(history.valueAt(signal, beforeEdge)));
  return { first, last, toAsk: isEarlier ? beforeEdge : last };
}
