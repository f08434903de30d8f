import { remember } from '../../../../base/caches.js';
import { LOW, X, Z } from '../../../../formats/dump/change-log.js';
import { type Gate, joinsDrivers } from '../../../../logic/gate.js';
import { overrideGate } from '../../../../logic/special-gates.js';
import { boxOutputs } from '../../../../netlist/black-boxes.js';
import type { Signal } from '../../../../netlist/module.js';
import { padsOf } from '../../../../netlist/netlist.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import { Cofactor } from './cofactor.js';
import type { Carried, Interval, Root, RootKind, Unknown } from './unknown.js';

/** What is stored stays as it is. Any other root may be 0 in one cycle and 1 in the next. */
const STEADY: ReadonlySet<RootKind> = new Set(['power-up', 'constant', 'power', 'model']);

/** Makes the unknowns of a walk, and each root once. */
export class UnknownBuilder {
  readonly pads: ReadonlyMap<Signal, Signal>;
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

  /** What a root stands for at a time. */
  root(signal: Signal, kind: RootKind, moment: number, doubt?: Root['doubt']): Interval & { wire: Unknown } {
    const time = Math.ceil(moment);
    const onset = kind === 'power-up' && !doubt ? this.start : this.history.onset(signal, time, this.start);
    const root = remember(this.#roots, `${signal} ${kind} ${onset} ${doubt}`, () => ({
      signal,
      kind,
      time: onset,
      doubt,
    }));
    const since = STEADY.has(kind) ? onset : Math.max(onset, this.#cycleStart(time));
    const samples = remember(this.#samples, root, () => new Map<number, Unknown>());
    const wire = remember(samples, since, () => ({
      id: this.#count++,
      signal,
      time: since,
      root,
      inputs: [],
      mayFloat: false,
    }));
    return { wire, since };
  }

  /** A cofactor's output at a time, given what some of its open pins have carried `since`. */
  #output(
    signal: Signal,
    time: number,
    since: number,
    cofactor: Cofactor,
    pins: readonly number[],
    inputs: Unknown[],
  ): Interval {
    const { gate, mayFloat, mayClash } = cofactor.table(
      pins,
      inputs.map((input) => input.mayFloat),
    );
    const clash = mayClash
      ? this.root(signal, joinsDrivers(cofactor.gate) ? 'contention' : 'constant', time)
      : undefined;
    const from = Math.max(since, clash?.since ?? since);
    const all = clash ? [...inputs, clash.wire] : inputs;
    return { wire: { id: this.#count++, signal, time: from, gate, inputs: all, mayFloat }, since: from };
  }

  /** A gate's output. Where it is certain though an input is not, it stays an unknown: a simulator shows X. */
  apply(signal: Signal, time: number, since: number, gate: Gate, wires: readonly Carried[]): Interval {
    const cofactor = Cofactor.of(
      gate,
      wires.map((wire) => (typeof wire === 'number' ? wire : X)),
    );
    const open = [...wires.keys()].filter((pin) => typeof wires[pin] !== 'number');
    if (open.length === 0 && cofactor.value !== X) return { wire: cofactor.value, since };
    if (open.length === 0) return this.root(signal, joinsDrivers(gate) ? 'contention' : 'constant', time);
    const pins = cofactor.pins.length > 0 ? cofactor.pins : open;
    return this.#output(
      signal,
      time,
      since,
      cofactor,
      pins,
      pins.map((pin) => wires[pin] as Unknown),
    );
  }

  /** An unknown as another signal has it from a time on. */
  copy(signal: Signal, since: number, wire: Unknown): Interval {
    return this.apply(signal, since, since, this.history.graph.netlist.logic.gate('buf') as Gate, [wire]);
  }

  /** A value that is certain, but that a cell's model gives as X because of another X. */
  despite(signal: Signal, since: number, value: number, cause: Unknown): Interval {
    const gate = this.history.graph.netlist.logic.gate(value === LOW ? 'and' : 'or') as Gate;
    return this.apply(signal, since, since, gate, [value, cause]);
  }

  /** What a gate reads on a net. If that floats, it may read 0 or 1. */
  read(signal: Signal, time: number, span: Interval): Interval {
    const { wire } = span;
    if (wire !== Z && (typeof wire === 'number' || !wire.mayFloat)) return span;
    const { graph } = this.history;
    const floating = this.root(signal, graph.gate(signal)?.inputCount === 0 ? 'constant' : 'floating', time);
    if (wire === Z) return { wire: floating.wire, since: Math.max(span.since, floating.since) };
    const since = Math.max(span.since, floating.since);
    return this.apply(signal, time, since, overrideGate(graph.netlist.logic), [wire, floating.wire]);
  }

  /** A cycle begins when a clock falls, so that all the flip-flops on one rising edge see the same, however skewed. */
  #cycleStart(time: number): number {
    const { history } = this;
    let start = this.start;
    for (const clock of history.graph.clocks) {
      const changed = history.since(clock, time);
      const isLow = history.valueAt(clock, time) === LOW;
      start = Math.max(start, isLow || changed <= start ? changed : history.since(clock, changed - 1));
    }
    return start;
  }
}
