import { Deadline } from '../base/deadline.js';
import { listed, quoted } from '../base/words.js';
import { DIGITS } from '../formats/dump/change-log.js';
import { type DumpPlacement, findDesign } from '../formats/dump/find-design.js';
import { type Dump, readDump } from '../formats/dump/read-dump.js';
import type { DumpOptions, WorkOptions } from '../library/options.js';
import { only } from '../logic/domain.js';
import { type Digit, meaningOf } from '../logic/special-gates.js';
import { boxesOf } from '../netlist/black-boxes.js';
import type { Given } from '../netlist/given.js';
import type { Signal } from '../netlist/module.js';
import { Names } from '../netlist/naming/names.js';
import { baseOf, type Netlist, portsOf } from '../netlist/netlist.js';
import { isUnrolled } from '../netlist/timeline.js';
import { type Audit, auditDump } from '../questions/x/trace/audit.js';
import { stepsOf, wayThrough } from '../questions/x/trace/path.js';
import { Follower } from '../questions/x/trace/walk/follower.js';
import { type Root, type RootKind, unknownsBehind } from '../questions/x/trace/walk/unknown.js';
import { bindDump, type DumpBinding } from '../simulation/dump/binding.js';
import { DumpHistory, isXOrZ } from '../simulation/dump/history.js';
import { SimulatedCircuit } from '../simulation/dump/simulated-circuit.js';
import { InputError, type Note } from '../source/diagnostic.js';
import type { Caller } from './caller.js';
import type { Reading } from './loader.js';

/** A netlist that can be read in any logic. */
export type Readable = Pick<Reading, 'netlist'>;

/** A dump is always laid on the netlist in a simulator's own four values. */
export const SIMULATED = { logic: 'verilog' };

/** A dump laid on its netlist. Signals go by their names, so that it serves a reading in any logic. */
export class Recording {
  #audit: Audit | undefined;

  static async open(
    reading: Readable,
    path: string,
    options: Omit<DumpOptions, 'vcd'> & WorkOptions,
    caller: Caller,
    { whole = false, deadline = caller.deadline(options) } = {},
  ): Promise<Recording> {
    const netlist = reading.netlist(SIMULATED);
    const fabric = new SimulatedCircuit(netlist);
    let placement!: DumpPlacement;
    let binding!: DumpBinding;
    let at: number | undefined;
    const choose: Parameters<typeof readDump>[1] = (header, codes) => {
      at = options.at === undefined ? undefined : header.timescale.ticks(options.at, caller.spell('at'));
      placement = findDesign(header, netlist, options.scope, caller.spell('scope'));
      binding = bindDump(fabric, placement.matches, codes);
      return whole || at === undefined ? Infinity : at;
    };
    const dump = await readDump(caller.locate(path), choose, deadline);
    try {
      if (at !== undefined && (at < dump.start || at > dump.end)) {
        const all = dump.hasMore && path !== '-' ? await readDump(dump.file, () => Infinity, deadline) : dump;
        throw outside(at, dump, all);
      }
      const notes = [...placement.notes, ...dump.notes, ...missingInputs(netlist, binding)];
      caller.report(notes);
      return new Recording(new DumpHistory(fabric, dump, binding, deadline), placement, notes, at ?? dump.end, caller);
    } catch (error) {
      dump.log.close();
      throw error;
    }
  }

  private constructor(
    readonly history: DumpHistory,
    readonly placement: DumpPlacement,
    readonly notes: readonly Note[],
    readonly at: number,
    private readonly caller: Caller,
  ) {}

  get scope(): string {
    return this.placement.scope;
  }

  get start(): number {
    return this.history.dump.start;
  }

  get end(): number {
    return this.history.dump.end;
  }

  /** The inputs that reach a clock pin. */
  get clocks(): string[] {
    return this.history.clocks.map((clock) => this.#names.address(clock));
  }

  formatTime(time: number): string {
    return this.history.dump.timescale.format(time);
  }

  parseTime(text: string): number {
    const { dump } = this.history;
    const time = dump.timescale.ticks(text, this.caller.spell('at'));
    if (time < dump.start || time > dump.end) throw outside(time, dump, dump);
    return time;
  }

  /** The inputs, registers and black boxes' outputs of a view of the netlist. What its logic cannot say is left open. */
  givensAt(time: number, view: Netlist): Given[] {
    const netlist = baseOf(view);
    const names = Names.of(netlist);
    const { registers } = this.history.fabric.netlist;
    const inputs = portsOf(netlist, 'in').filter(({ supply }) => supply === undefined);
    const sources = [...inputs, ...boxesOf(netlist).flatMap(({ outputs }) => outputs)];
    const pairs: [Signal, Signal | undefined][] = [
      ...sources.map(({ signal }): [Signal, Signal | undefined] => [signal, this.#names.find(names.name(signal))]),
      ...netlist.registers.map(({ q }, i): [Signal, Signal | undefined] => [q, registers[i]?.q]),
    ];
    const timeline = isUnrolled(view) ? view.time : undefined;
    return pairs.flatMap(([base, own]) => {
      if (own === undefined || timeline?.clocks.includes(base)) return [];
      const digit = DIGITS[this.history.valueAt(own, time)];
      const value = meaningOf(netlist.logic, digit) ?? meaningOf(netlist.logic, 'x');
      const signal = timeline?.powerUps.get(base) ?? base;
      return value === undefined ? [] : { name: Names.of(view).address(signal), signal, domain: only(value) };
    });
  }

  /** The inputs and registers that are X or Z at a time. */
  unknownAt(time: number): string[] {
    const { fabric, dumped } = this.history;
    const sources = [
      ...[...fabric.inputs].filter((input) => dumped.has(input)),
      ...fabric.netlist.registers.map(({ q }) => q),
    ];
    return sources
      .filter((signal) => isXOrZ(this.history.valueAt(signal, time)))
      .map((signal) => this.#names.name(signal));
  }

  /** A signal's value at `from`, and its changes up to `to`. */
  changesOf(name: string, from = this.start, to = this.end): { time: number; digit: Digit }[] | undefined {
    const signal = this.#names.find(name);
    if (signal === undefined) return undefined;
    return this.history.changes(signal, from, to).map(({ time, value }) => ({ time, digit: DIGITS[value] }));
  }

  /** A shortest way from a root to a signal that is X or Z at a time. */
  pathTo(name: string, time: number): { steps: { signal: string; time: number }[]; kind: RootKind } | undefined {
    const { history } = this;
    const signal = this.#names.find(name);
    if (signal === undefined || !isXOrZ(history.valueAt(signal, time))) return undefined;
    const deadline = new Deadline();
    const { wire } = new Follower(history, this.audit(deadline).delays, time, deadline).follow(signal);
    if (typeof wire === 'number') return undefined;
    const way = wayThrough(unknownsBehind([wire]));
    const steps = stepsOf(way, signal, history).map(({ signal, time }) => ({
      signal: this.#names.address(signal),
      time,
    }));
    return { steps, kind: (way[0].root as Root).kind };
  }

  audit(deadline: Deadline): Audit {
    this.#audit ??= auditDump(this.history, this.end, deadline);
    return this.#audit;
  }

  close(): void {
    this.history.close();
    this.history.dump.log.close();
  }

  get #names(): Names {
    return Names.of(this.history.fabric.netlist);
  }
}

/** `read` is the dump as far as it was read for that time, and `all` the dump to its end. */
function outside(time: number, read: Dump, all: Dump): InputError {
  const { file, timescale } = read;
  const format = (ticks: number): string => timescale.format(ticks);
  const range =
    all.start > read.start
      ? `it is switched off after ${format(read.end)}, and runs again from ${format(all.start)} to ${format(all.end)}`
      : `it runs from ${format(all.start)} to ${format(all.end)}`;
  const hint = `choose a time in that range; a bare number counts ticks${timescale.name ? ` of ${timescale.name}` : ''}`;
  return new InputError({ message: `${file} has no values at ${format(time)}: ${range}`, hint });
}

function missingInputs(netlist: Netlist, binding: DumpBinding): Note[] {
  const missing = portsOf(netlist, 'in').filter(({ signal, supply }) => supply === undefined && !binding.has(signal));
  if (missing.length === 0) return [];
  const names = listed(
    missing.map(({ name }) => quoted(name)),
    'and',
    4,
  );
  const message = `the dump lacks the ${missing.length > 1 ? `inputs ${names}, which count` : `input ${names}, which counts`} as X`;
  return [{ severity: 'warning', message, hint: "dump the design's own scope" }];
}
