import { remember } from '../../../../base/caches.js';
import { LOW, X, Z } from '../../../../formats/dump/change-log.js';
import type { Value } from '../../../../logic/domain.js';
import { type Gate, joinsDrivers } from '../../../../logic/gate.js';
import { overrideGate } from '../../../../logic/special-gates.js';
import { boxOutputs } from '../../../../netlist/black-boxes.js';
import type { Signal } from '../../../../netlist/module.js';
import { padsOf } from '../../../../netlist/netlist.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import { Cofactor } from './cofactor.js';
import { isWithinTimestamp } from './delta-cycles.js';

export type RootKind =
  'power-up' | 'input' | 'undriven' | 'floating' | 'contention' | 'constant' | 'black-box' | 'power' | 'model';

/** Where an X begins. */
export interface Root {
  readonly signal: Signal;
  readonly kind: RootKind;
  /** From when the signal is X or Z. */
  readonly time: number;
  /** Why it may not be free to be 0 or 1, if so: it is an input that was not dumped, or the state of a loop of gates. */
  readonly doubt?: 'missing' | 'loop';
}

/** An X that a signal has for a while, and what it stands for: a root, or a function of earlier unknowns. */
export interface Unknown {
  /** Greater than those of its inputs. */
  readonly id: number;
  readonly signal: Signal;
  /** From when it has stood for this. */
  readonly time: number;
  readonly root?: Root;
  readonly gate?: Gate;
  readonly inputs: readonly Unknown[];
  /** Whether it may really be z. */
  readonly mayFloat: boolean;
  /** Whether it may change at any moment, as a floating net may, and not only when the dump shows some change. */
  readonly isRestless: boolean;
  /**
   * A register whose clock is restless may have had any number of edges since the last timestamp, and its function knows of
   * one at most. This is what further ones could have stored: 0, 1, or X for anything.
   */
  readonly orElse?: Value;
}

export type Stirring = Pick<Unknown, 'isRestless' | 'orElse'>;

/** What a wire carries: a known value, or an unknown. */
export type Carried = Value | Unknown;

/** What a signal carries at some time, and from when. */
export interface Interval {
  readonly wire: Carried;
  readonly since: number;
}

export function isSetup({ kind }: Root): boolean {
  return kind === 'power' || kind === 'model';
}

/** Some unknowns and all behind them, each after its inputs. */
export function unknownsBehind(unknowns: Iterable<Unknown>): Unknown[] {
  const cone = new Set(unknowns);
  for (const { inputs } of cone) for (const input of inputs) cone.add(input);
  return [...cone].sort((a, b) => a.id - b.id);
}

/** These roots keep one value. Of any other the files say nothing, so it may change whenever it likes. */
const STEADY: ReadonlySet<RootKind> = new Set(['power-up', 'power', 'model']);

function isRestless({ kind, doubt }: Root): boolean {
  return !STEADY.has(kind) || doubt === 'loop';
}

/** Makes the unknowns of a walk, and each root once. */
export class UnknownBuilder {
  readonly pads: ReadonlyMap<Signal, Signal>;
  /** The bidirectional ports whose X was put down to the design alone. */
  readonly quietPads = new Set<Signal>();
  readonly #boxPins: ReadonlySet<Signal>;
  readonly #roots = new Map<string, Root>();
  readonly #samples = new Map<Root, Map<number, Unknown>>();
  #count = 0;

  /** `start` is when the circuit was last switched on. */
  constructor(
    readonly history: DumpHistory,
    readonly start: number,
  ) {
    this.pads = padsOf(history.graph.netlist);
    this.#boxPins = new Set(boxOutputs(history.graph.netlist).keys());
  }

  /** What a signal that nothing drives stands for. */
  source(signal: Signal, time: number): Interval {
    const { graph, dumped } = this.history;
    if (this.#boxPins.has(signal)) return this.root(signal, 'black-box', time);
    if (!graph.inputs.has(signal)) return this.root(signal, 'undriven', time);
    return this.root(this.pads.get(signal) ?? signal, 'input', time, dumped.has(signal) ? undefined : 'missing');
  }

  /** With a supply off, no cell gives anything but X. */
  unpowered(signal: Signal, time: number, supplies: readonly Signal[]): Interval {
    const roots = supplies.map((supply) => this.root(supply, 'power', time).wire);
    const or = this.history.graph.netlist.logic.gate('or') as Gate;
    const wire = roots.reduce((a, b) => this.apply(signal, time, this.start, or, [a, b]).wire as Unknown);
    return this.copy(signal, this.start, wire);
  }

  /**
   * What a root stands for at a time. One that is not steady is a new unknown after each timestamp of the dump. Nothing
   * can look at it twice between two of those, so that allows for every way in which it could change.
   */
  root(signal: Signal, kind: RootKind, moment: number, doubt?: Root['doubt']): Interval & { wire: Unknown } {
    const time = Math.ceil(moment);
    const onset = kind === 'power-up' && !doubt ? this.start : this.history.onset(signal, time, this.start);
    const key = `${signal} ${kind} ${onset} ${doubt}`;
    const root = remember(this.#roots, key, () => ({ signal, kind, time: onset, doubt }));

    const latest = isWithinTimestamp(moment) ? moment : Math.max(onset, this.history.stepAt(time));
    const since = isRestless(root) ? latest : onset;
    const samples = remember(this.#samples, root, () => new Map<number, Unknown>());
    const make = (): Unknown => ({
      id: this.#count++,
      signal,
      time: since,
      root,
      inputs: [],
      mayFloat: false,
      isRestless: isRestless(root),
    });
    return { wire: remember(samples, since, make), since };
  }

  /** A gate's output. It is an unknown if any input is, even where the known inputs decide its real value. */
  apply(signal: Signal, time: number, since: number, gate: Gate, wires: readonly Carried[]): Interval {
    const values = wires.map((wire) => (typeof wire === 'number' ? wire : X));
    const cofactor = Cofactor.of(gate, values);
    const open = [...wires.keys()].filter((pin) => typeof wires[pin] !== 'number');
    const ownX = () => this.root(signal, joinsDrivers(gate) ? 'contention' : 'constant', time);
    if (open.length === 0) return cofactor.value === X ? ownX() : { wire: cofactor.value, since };
    const pins = cofactor.pins.length > 0 ? cofactor.pins : open;
    const inputs = pins.map((pin) => wires[pin] as Unknown);
    const floats = inputs.map((input) => input.mayFloat);
    const { gate: table, mayFloat, mayClash } = cofactor.table(pins, floats);
    const clash = mayClash ? ownX() : undefined;
    if (clash) inputs.push(clash.wire);
    const from = Math.max(since, clash?.since ?? since);
    const isRestless = inputs.some((input) => input.isRestless);
    return { wire: { id: this.#count++, signal, time: from, gate: table, inputs, mayFloat, isRestless }, since: from };
  }

  /** The same unknown on another signal, from a time on. */
  copy(signal: Signal, since: number, wire: Unknown): Interval {
    return this.apply(signal, since, since, this.history.graph.netlist.logic.gate('buf') as Gate, [wire]);
  }

  /** What a register holds from a time on. It keeps still, however restless its data, unless its controls let that in. */
  stored(q: Signal, since: number, wire: Unknown, { isRestless, orElse }: Stirring): Interval {
    const isAsItIs = wire.signal === q && wire.time === since && wire.isRestless === isRestless && orElse === undefined;
    if (isAsItIs) return { wire, since };
    return { wire: { ...(this.copy(q, since, wire).wire as Unknown), isRestless, orElse }, since };
  }

  /** A value that is certain, but that a cell's model gives as X because of another X. */
  pessimisticX(signal: Signal, since: number, value: number, cause: Unknown): Interval {
    const gate = this.history.graph.netlist.logic.gate(value === LOW ? 'and' : 'or') as Gate;
    return this.apply(signal, since, since, gate, [value, cause]);
  }

  /** What a gate reads on a net. If that floats, it may read 0 or 1. */
  read(signal: Signal, time: number, interval: Interval): Interval {
    const { wire } = interval;
    if (wire !== Z && (typeof wire === 'number' || !wire.mayFloat)) return interval;
    const { graph } = this.history;
    const floating = this.root(signal, graph.gate(signal)?.inputCount === 0 ? 'constant' : 'floating', time);
    const since = Math.max(interval.since, floating.since);
    if (wire === Z) return { wire: floating.wire, since };
    return this.apply(signal, time, since, overrideGate(graph.netlist.logic), [wire, floating.wire]);
  }
}
