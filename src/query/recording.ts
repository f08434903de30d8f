import { listed, quoted } from '../base/words.js';
import { DIGITS } from '../formats/dump/change-log.js';
import { type DumpPlacement, findDesign } from '../formats/dump/find-design.js';
import { type Dump, readDump } from '../formats/dump/read-dump.js';
import { only } from '../logic/domain.js';
import type { Logic } from '../logic/logic.js';
import { type Digit, meaningOf } from '../logic/special-gates.js';
import { boxesOf } from '../netlist/black-boxes.js';
import { sliceNames } from '../netlist/buses.js';
import type { Given } from '../netlist/given.js';
import type { Signal } from '../netlist/module.js';
import { Names } from '../netlist/naming/names.js';
import { baseOf, dataInputsOf, type Netlist } from '../netlist/netlist.js';
import { isUnrolled } from '../netlist/timeline.js';
import { bindDump, type DumpBinding } from '../simulation/dump/binding.js';
import { DumpHistory } from '../simulation/dump/history.js';
import { SimulatedGraph } from '../simulation/dump/simulated-graph.js';
import { isXOrZ } from '../simulation/four-values.js';
import { type Assumption, assumingOf } from '../source/assumption.js';
import { InputError, type Note } from '../source/diagnostic.js';
import type { Caller } from './caller.js';

/** A dump laid on its netlist. Signals go by their names, so that it serves a reading in any logic. */
export class Recording {
  /** `netlist` is in the logic `verilog`. The dump is read up to the time `at`, unless it is wanted `whole`. */
  static async open(
    netlist: Netlist,
    path: string,
    options: { readonly at?: string; readonly scope?: string; readonly whole?: boolean },
    { deadline, locate, report }: Pick<Caller, 'deadline' | 'locate' | 'report'>,
  ): Promise<Recording> {
    const graph = deadline.prepare(() => new SimulatedGraph(netlist));
    let placement!: DumpPlacement;
    let binding!: DumpBinding;
    let at: number | undefined;
    const choose: Parameters<typeof readDump>[1] = (header, codes) => {
      at = options.at === undefined ? undefined : header.timescale.ticks(options.at);
      placement = findDesign(header, netlist, options.scope);
      binding = bindDump(graph, placement.matches, codes);
      return options.whole || at === undefined ? Infinity : at;
    };
    const dump = await readDump(locate(path), choose, deadline);
    try {
      if (at !== undefined && (at < dump.start || at > dump.end)) {
        const all = dump.hasMore && path !== '-' ? await readDump(dump.file, () => Infinity, deadline) : dump;
        throw outside(at, dump, all);
      }
      const notes = [...placement.notes, ...dump.notes, ...missingInputs(netlist, binding)];
      report(notes);
      return new Recording(new DumpHistory(graph, dump, binding, deadline), placement, notes, at ?? dump.end);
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
  ) {}

  get scope(): string {
    return this.placement.scope;
  }

  /** What matching the dump's names to the netlist's has taken for granted. */
  get assumptions(): Assumption[] {
    const folded = this.placement.matches
      .filter(({ isFolded }) => isFolded)
      .map(({ signal }) => this.#names.name(signal));
    return assumingOf('letter case ignored', sliceNames(folded));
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
    const time = dump.timescale.ticks(text);
    if (time < dump.start || time > dump.end) throw outside(time, dump, dump);
    return time;
  }

  /** The inputs, registers and black boxes' outputs of a view of the netlist. What its logic cannot say is left open. */
  givensAt(time: number, view: Netlist): Given[] {
    const netlist = baseOf(view);
    const names = Names.of(netlist);
    const { registers } = this.history.graph.netlist;
    const inputs = dataInputsOf(netlist);
    const sources = [...inputs, ...boxesOf(netlist).flatMap(({ outputs }) => outputs)];
    const namesake = (signal: Signal): Signal | undefined => this.#names.find(names.name(signal));
    // A register may have no name. Two readings have theirs in one order, provided that they have the same ones.
    const areSame = registers.length === netlist.registers.length;
    const pairs: [Signal, Signal | undefined][] = [
      ...sources.map(({ signal }): [Signal, Signal | undefined] => [signal, namesake(signal)]),
      ...netlist.registers.map(({ q }, i): [Signal, Signal | undefined] => [q, areSame ? registers[i].q : namesake(q)]),
    ];
    const timeline = isUnrolled(view) ? view.time : undefined;
    return pairs.flatMap(([base, own]) => {
      if (own === undefined || timeline?.clocks.includes(base)) return [];
      const digit = DIGITS[this.history.valueAt(own, time)];
      const value = meaningOf(netlist.logic, digit) ?? meaningOf(netlist.logic, 'x');
      const signal = timeline?.powerUps.get(base) ?? base;
      const timed = timeline && { timed: { name: names.address(base), cycle: 0 } };
      return value === undefined ? [] : { name: Names.of(view).address(signal), signal, domain: only(value), ...timed };
    });
  }

  /** In a logic with no X, the inputs and registers that the dump has as X or Z are left open, and this says so. */
  notesOnX(logic: Logic): Note[] {
    if (meaningOf(logic, 'x') !== undefined) return [];
    const { graph, dumped } = this.history;
    const sources = [
      ...[...graph.inputs].filter((input) => dumped.has(input)),
      ...graph.netlist.registers.map(({ q }) => q),
    ];
    const open = sources.filter((signal) => isXOrZ(this.history.valueAt(signal, this.at)));
    if (open.length === 0) return [];
    const names = listed(sliceNames(open.map((signal) => this.#names.name(signal))), 'and', 4);
    const message = `at ${this.formatTime(this.at)} the dump has X on ${names}, which may therefore have any value`;
    return [{ severity: 'note', message, hint: 'circuit trace tells where an X comes from, and whether it is real' }];
  }

  /** A signal's value at `from`, and its changes up to `to`. */
  changesOf(name: string, from = this.start, to = this.end): { time: number; digit: Digit }[] | undefined {
    const signal = this.#names.find(name);
    if (signal === undefined) return undefined;
    return this.history.changes(signal, from, to).map(({ time, value }) => ({ time, digit: DIGITS[value] }));
  }

  close(): void {
    this.history.close();
    this.history.dump.log.close();
  }

  get #names(): Names {
    return Names.of(this.history.graph.netlist);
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
  const missing = dataInputsOf(netlist).filter(({ signal }) => !binding.has(signal));
  if (missing.length === 0) return [];
  const quotedNames = missing.map(({ name }) => quoted(name));
  const names = listed(quotedNames, 'and', 4);
  const message = `the dump lacks the ${missing.length > 1 ? `inputs ${names}, which count` : `input ${names}, which counts`} as X`;
  return [{ severity: 'warning', message, hint: "dump the design's own scope" }];
}
