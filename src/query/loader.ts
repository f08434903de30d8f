// The one way from a file and some options to what a question works on:
//
//   file → design → flat netlist → view (one instant, or some cycles) → model, with the given values
//
// A design is bound to one logic, and its cells are built either as powered or as reading their supplies. So a file may
// be read in several variants. The loader keeps each step's result, and a circuit that a program asks many questions
// about is read and compiled once.

import { remember } from '../base/caches.js';
import type { Deadline } from '../base/deadline.js';
import { Model } from '../compile/model.js';
import type { Query } from '../deduction/derive.js';
import { readGivens, readGivensOnEither } from '../formats/inputs/givens.js';
import { knows, readClocks } from '../formats/inputs/signals.js';
import { readNetLogic } from '../formats/net/read-net.js';
import { readDesign } from '../formats/read.js';
import type { ReadOptions } from '../formats/read-options.js';
import type { Logic } from '../logic/logic.js';
import { type Design, netlistOf } from '../netlist/design.js';
import { type Given, suppliesOn, switchedSupplies, throughoutCycles, withDefaults } from '../netlist/given.js';
import type { Netlist } from '../netlist/netlist.js';
import { cut } from '../netlist/views/cut.js';
import { sharedStirs, type Timing, unroll } from '../netlist/views/unroll/unroll.js';
import { InputError, type Note } from '../source/diagnostic.js';
import { decode, type FileContent, readFile } from '../source/files.js';
import { option, phrase } from '../source/message.js';
import type { Source } from '../source/source.js';
import { type Caller, optionSource } from './caller.js';
import type { OptionValues } from './option.js';
import type { DUMPED, GIVING, READING, REASONING, TIMING } from './options.js';
import { Recording } from './recording.js';

/** How a question needs a file to be read, where that differs from the user's options. */
type Variant = Pick<ReadOptions, 'needsX' | 'needsZ' | 'readsSupplies'> & { readonly logic?: string };

/** A dump is always laid on the netlist in a simulator's own four values. */
export const SIMULATED: Variant = { logic: 'verilog' };

/** The shared options that a question has. */
type QueryValues = Partial<OptionValues<typeof GIVING & typeof TIMING & typeof DUMPED & typeof REASONING>>;

/** A view of a netlist, and what is known of it. */
interface GivenView {
  readonly view: Netlist;
  readonly givens: readonly Given[];
}

/** What is kept of a file from one question to the next. */
class Readings {
  readonly designs = new Map<string, Design>();
  readonly netlists = new Map<Design, Netlist>();
  readonly cuts = new Map<Netlist, Netlist>();
  /** Only the latest is kept, since a program may well try one length after another. */
  readonly unrollings = new Map<Netlist, { readonly key: string; readonly view: Netlist }>();
  readonly models = new WeakMap<Netlist, Map<string, Model>>();

  constructor(readonly read: (variant: Variant, deadline: Deadline) => Design) {}
}

export class Loader {
  readonly #readings: Readings;

  /** `isOneOfTwo` says that the options are for another file too. */
  static ofFile(file: FileContent, options: OptionValues<typeof READING>, caller: Caller, isOneOfTwo = false): Loader {
    const { top, from, blackbox: blackBoxes, define, include, yosys } = options;
    const logic = logicNamed(options.logic, caller);
    const libraries = options.lib.map((path) => caller.open(path));
    const fixed = { logic, top, from, libraries, blackBoxes, define, include, yosys, isOneOfTwo };
    const read = (variant: Variant, deadline: Deadline) => readDesign(file, { ...fixed, ...variant, deadline });
    return new Loader(new Readings(read), caller);
  }

  static ofDesign(design: Design, caller: Caller): Loader {
    return new Loader(new Readings(() => design), caller);
  }

  /** Two circuits seen alike: in one logic, over the same cycles, and both powered or both reading their supplies. */
  static pair(loaders: readonly Loader[], options: QueryValues): GivenView[] {
    const [{ caller }] = loaders;
    // If tri-state cells have put one circuit in Verilog's logic, the other follows.
    const logics = loaders.map((loader) => loader.netlist().logic.name);
    const logicFor = (side: number): Variant =>
      logics.includes('verilog') && logics[side] === 'boolean' ? { needsZ: true } : {};
    const lists = givenLists(options, caller);
    // Likewise if one of them switches a supply itself.
    const switched: Variant = loaders.some((loader) => loader.design().readsSupplies) ? { readsSupplies: true } : {};
    return withSupplies((supplies) => {
      const netlists = loaders.map((loader, side) => loader.netlist({ ...switched, ...supplies, ...logicFor(side) }));
      // A clock that only one of the circuits has is not asked of the other.
      const clocksOf = (netlist: Netlist): string[] | undefined =>
        options.clock?.filter((name) => knows(netlist, name) || !netlists.some((other) => knows(other, name)));
      const viewsWith = (stirs?: number): Netlist[] =>
        netlists.map((netlist, side) =>
          loaders[side].#view(netlist, { ...options, clock: clocksOf(netlist) }, { watchesHigh: true, stirs }),
        );
      const views = viewsWith(sharedStirs(viewsWith()));
      const givens = caller.deadline.prepare(() => readGivensOnEither(lists, views));
      return views.map((view, side) => ({ view, givens: throughoutCycles(givens[side], view) }));
    });
  }

  private constructor(
    readings: Readings,
    readonly caller: Caller,
  ) {
    this.#readings = readings;
  }

  /** The same file for another question, with all that has been read and compiled so far. */
  for(caller: Caller): Loader {
    return new Loader(this.#readings, caller);
  }

  /** Only the first reading's notes are reported, since the others would repeat them. */
  design(variant: Variant = {}, isWorthReporting: (note: Note) => boolean = () => true): Design {
    const { designs, read } = this.#readings;
    const { deadline, report } = this.caller;
    return remember(designs, JSON.stringify(variant), () => {
      const design = deadline.prepare(() => read(variant, deadline));
      if (designs.size === 0) report(design.notes.filter(isWorthReporting));
      return design;
    });
  }

  netlist(variant?: Variant): Netlist {
    const design = this.design(variant);
    return remember(this.#readings.netlists, design, () => this.caller.deadline.prepare(() => netlistOf(design)));
  }

  /** The model and the given values that the options describe. A supply that is given no value is on. */
  query(options: QueryValues, variant?: Variant): Query {
    const { deadline } = this.caller;
    // Whatever the netlist declares, a dump says how the registers start.
    const startsFromDump = options.vcd !== undefined && options.cycles !== undefined;
    const timing = startsFromDump ? { ...options, init: 'free' as const } : options;
    const lists = givenLists(options, this.caller);
    const [{ view, givens }] = withSupplies((supplies) => {
      const view = this.#view(this.netlist({ ...variant, ...supplies }), timing);
      return [{ view, givens: deadline.prepare(() => throughoutCycles(readGivens(lists, view), view)) }];
    });
    return { model: this.#model(view, options), givens: withDefaults(givens, suppliesOn(view)), deadline };
  }

  /** Like `query`, and a dump gives the inputs and registers that the user has not. Over time, it gives cycle 0. */
  async queryWithDump(options: QueryValues, variant?: Variant): Promise<Query> {
    const query = this.query(options, variant);
    const recording = await this.recording(options);
    if (!recording) return query;
    try {
      const { netlist } = query.model;
      this.caller.report(recording.notesOnX(netlist.logic));
      return { ...query, givens: withDefaults(query.givens, recording.givensAt(recording.at, netlist)) };
    } finally {
      recording.close();
    }
  }

  /** The dump that the options name, if they name one. Whoever asks for it must close it. */
  async recording({ vcd, at, scope }: QueryValues, { whole = false } = {}): Promise<Recording | undefined> {
    if (vcd !== undefined) return Recording.open(this.netlist(SIMULATED), vcd, { at, scope, whole }, this.caller);
    if (at === undefined && scope === undefined) return undefined;
    const message = phrase`${option(at === undefined ? 'scope' : 'at')} means nothing without a dump`;
    const hint = phrase`name one with ${option('vcd')}`;
    throw new InputError({ message, hint });
  }

  #view(netlist: Netlist, { cycles, clock = [], init }: QueryValues, more: Partial<Timing> = {}): Netlist {
    const { cuts, unrollings } = this.#readings;
    const { deadline } = this.caller;
    if (cycles === undefined) {
      if (init === undefined && clock.length === 0)
        return remember(cuts, netlist, () => deadline.prepare(() => cut(netlist)));
      const message = phrase`${option(init ? 'init' : 'clock')} means nothing in a single instant`;
      const hint = phrase`say how many cycles with ${option('cycles')}`;
      throw new InputError({ message, hint });
    }
    const named = clock.map((text) => optionSource('clock', text, this.caller));
    const timing = { cycles, clocks: named.length > 0 ? readClocks(named, netlist) : undefined, init, ...more };
    const key = JSON.stringify(timing);
    const latest = unrollings.get(netlist);
    const view = latest?.key === key ? latest.view : deadline.prepare(() => unroll(netlist, timing, deadline));
    unrollings.set(netlist, { key, view });
    return view;
  }

  #model(view: Netlist, { rules: kind = 'inclusion', maxPremise, effort }: QueryValues): Model {
    const settings = { kind, maxPremise, effort };
    const known = remember(this.#readings.models, view, () => new Map<string, Model>());
    return remember(known, JSON.stringify(settings), () => new Model(view, settings));
  }
}

/**
 * Cells are built as if their supplies were on, which keeps their tables small. If a given value may switch one off,
 * the views are made again, of cells that read their supplies.
 */
function withSupplies(viewsOf: (supplies: Variant) => GivenView[]): GivenView[] {
  const powered = viewsOf({});
  const mayBeOff = powered.some(({ view, givens }) => switchedSupplies(givens, view).length > 0);
  return mayBeOff ? viewsOf({ readsSupplies: true }) : powered;
}

/** The texts that say what is known: the files first, then the lists. */
function givenLists({ inputs = [], inputsFile = [] }: QueryValues, caller: Caller): Source[] {
  const files = inputsFile.map((path) => decode(readFile(path)));
  const empty = files.filter(({ text }) => !/\S/.test(text));
  caller.report(empty.map(({ name }) => ({ severity: 'warning', message: `${name} is empty, so it gives no values` })));
  return [...files, ...inputs.map((list) => optionSource('inputs', list, caller))];
}

/** The logic that a file defines, or else the name as it is: the netlist may define a logic of that name. */
export function logicNamed(name: string | undefined, caller: Caller): string | Logic | undefined {
  return name !== undefined && /\.net(?:\.gz)?$/i.test(name) ? loadLogic(name, caller) : name;
}

export function loadLogic(path: string, caller: Caller): Logic {
  return readNetLogic(decode(caller.open(path)));
}
