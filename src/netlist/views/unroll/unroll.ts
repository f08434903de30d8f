// Time-frame expansion: a sequential netlist over some cycles, as one combinational netlist.
//
// It is made by symbolic simulation: an event-driven simulation in which a signal carries a wire of the new netlist in
// place of a value. In each cycle the inputs are set with the clock low, the circuit settles, and every signal gets its
// value for that cycle, such as `q@3`. Then the clock rises and falls. Clocks are constants in each phase, so a plain clock
// tree folds away, while gated and divided clocks, latches and asynchronous resets need no special case.
//
// Every signal of the base has a signal in each cycle's frame, and those of cycle 0 keep their numbers. Values between two
// frames are *passing* values, which are kept only if a frame depends on them. Feedback that does not provably settle is
// required to settle, and the result says so in an assumption.
//
// Nothing says when a black box's output, an undriven net or an `x` changes. So each is *restless*: it has a new passing
// value wherever a register could tell that from the one before.

import type { Deadline } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { counted, figure } from '../../../base/words.js';
import { assumingOf } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import { boxesOf } from '../../black-boxes.js';
import { graphOf } from '../../graph.js';
import type { Signal } from '../../module.js';
import { inCycle, Names } from '../../naming/names.js';
import { type Netlist, portsOf } from '../../netlist.js';
import { Cells } from '../../parts.js';
import { controlsOf } from '../../register.js';
import { isUnrolled, phaseOf, type Timeline, type Unrolled } from '../../timeline.js';
import { inferClocks } from './roles.js';
import { checkSize } from './unrolled-builder.js';
import { type Init, Unroller } from './unroller.js';

export interface Timing {
  readonly cycles: number;
  /** Sources that tick together. By default they are inferred. */
  readonly clocks?: readonly Signal[];
  readonly init?: Init;
  /** Whether to keep the timeline's `highs`. */
  readonly watchesHigh?: boolean;
  /** How often the restless signals change in each step. By default, once for each round of flip-flops. */
  readonly stirs?: number;
}

export function unroll(base: Netlist, timing: Timing, deadline?: Deadline): Unrolled {
  const doubt = base.registers.find(({ doubt }) => doubt)?.doubt;
  if (doubt) throw new InputError(doubt);
  const { cycles, clocks = inferClocks(base), init } = timing;
  checkSize(base, cycles);
  const unroller = new Unroller(base, clocks, init, timing.stirs);
  const watched = [...portsOf(base, 'out'), ...boxesOf(base).flatMap(({ inputs }) => inputs)];
  const highs: Map<Signal, Signal>[] = [];
  unroller.startCycle();
  while (unroller.frames.length < cycles) {
    deadline?.check(() => `unrolling: ${figure(unroller.frames.length)} of ${counted(cycles, 'cycle')}`);
    unroller.tick('rise');
    if (timing.watchesHigh) highs.push(new Map(watched.map(({ signal }) => [signal, unroller.now(signal)])));
    unroller.tick('fall');
    unroller.startCycle();
  }

  const { builder, frames, powerUps, stepper } = unroller;
  const time: Timeline = {
    cycles,
    clocks,
    frames,
    baseSignals: builder.baseSignals.view(),
    signalMoments: builder.signalMoments.view(),
    baseCells: builder.baseCells.view(),
    cellRegisters: builder.cellRegisters.view(),
    cellMoments: builder.cellMoments.view(),
    powerUps,
    samples: builder.samples,
    stirs: stepper.mostStirs,
    highs,
  };
  const ports = base.top.ports.filter(({ signal, direction }) => direction === 'out' || !clocks.includes(signal));
  const namesOf = (signals: Iterable<Signal>): string[] => Array.from(signals, (signal) => Names.of(base).name(signal));

  return pruned({
    ...base,
    top: { ...base.top, ports: frames.flatMap((_, cycle) => ports.map((port) => inCycle(port, cycle, time))) },
    alphabets: builder.alphabets,
    cells: builder.cells,
    pins: builder.cells.pins,
    cellScopes: time.baseCells.map((cell, index) =>
      cell === NONE ? (base.registerScopes[time.cellRegisters[index]] ?? 0) : base.cellScopes[cell],
    ),
    registers: [],
    registerScopes: new Int32Array(0),
    assumptions: [
      ...base.assumptions,
      ...assumingOf('feedback settles', namesOf(stepper.unsettled)),
      ...assumingOf('few pulses', namesOf(onControls(unroller.restless, base))),
    ],
    base,
    time,
  });
}

/** A box that two circuits share must pulse as often in one as in the other. This is how often, where that can matter. */
export function sharedStirs(views: readonly Netlist[]): number | undefined {
  const isPulsed = views.some(({ assumptions }) => assumptions.some(({ kind }) => kind === 'few pulses'));
  return isPulsed ? Math.max(...views.filter(isUnrolled).map(({ time }) => time.stirs)) : undefined;
}

/** Those of some sources whose pulses can be counted: they reach a register's control or a loop, with no edge between. */
function onControls(sources: readonly Signal[], base: Netlist): Signal[] {
  if (sources.length === 0) return [];
  const graph = graphOf(base);
  const controls = base.registers.flatMap(controlsOf).map(({ signal }) => signal);
  const loops = graph.feedback.map((cell) => base.pins.last(cell));
  const behind = graph.behind([...controls, ...loops], (signal) => graph.register(signal)?.kind !== 'flip-flop');
  return sources.filter((source) => behind.has(source));
}

/** The netlist without the passing values that came to nothing, such as what an open latch held before it closed. */
function pruned(netlist: Unrolled): Unrolled {
  const { cells, pins, time, alphabets } = netlist;
  const isUsed = new Uint8Array(alphabets.length);
  for (let signal = 0; signal < isUsed.length; signal++)
    if (phaseOf(time.signalMoments[signal]) === 'cycle') isUsed[signal] = 1;
  for (const signals of [time.powerUps, ...time.highs]) for (const signal of signals.values()) isUsed[signal] = 1;
  if (!isUsed.includes(0)) return netlist;
  // A passing value is made before whatever reads it.
  const isKept = new Uint8Array(cells.count);
  for (let cell = cells.count - 1; cell >= 0; cell--) {
    if (!isUsed[pins.last(cell)] && cells.isGate(cell)) continue;
    isKept[cell] = 1;
    for (let pin = pins.starts[cell]; pin < pins.starts[cell + 1]; pin++) isUsed[pins.items[pin]] = 1;
  }
  if (!isUsed.includes(0)) return netlist;

  const numbers = new Int32Array(alphabets.length);
  for (let signal = 1; signal < numbers.length; signal++) numbers[signal] = numbers[signal - 1] + isUsed[signal - 1];
  const kept = new Cells();
  for (let cell = 0; cell < cells.count; cell++)
    if (isKept[cell]) kept.copy(cells.relation(cell), cells, cell, numbers);
  const renumber = (signals: ReadonlyMap<Signal, Signal>): Map<Signal, Signal> =>
    new Map(Array.from(signals, ([own, signal]) => [own, numbers[signal]]));
  const ofCells = (values: Int32Array): Int32Array => values.filter((_, cell) => isKept[cell]);
  const ofSignals = (values: Int32Array): Int32Array => values.filter((_, signal) => isUsed[signal]);
  return {
    ...netlist,
    top: { ...netlist.top, ports: netlist.top.ports.map((port) => ({ ...port, signal: numbers[port.signal] })) },
    alphabets: alphabets.filter((_, signal) => isUsed[signal]),
    cells: kept,
    pins: kept.pins,
    cellScopes: ofCells(netlist.cellScopes),
    time: {
      ...time,
      frames: time.frames.map((frame) => frame.map((signal) => numbers[signal])),
      baseSignals: ofSignals(time.baseSignals),
      signalMoments: ofSignals(time.signalMoments),
      baseCells: ofCells(time.baseCells),
      cellRegisters: ofCells(time.cellRegisters),
      cellMoments: ofCells(time.cellMoments),
      powerUps: renumber(time.powerUps),
      highs: time.highs.map(renumber),
      samples: time.samples.flatMap((sample) =>
        isUsed[sample.signal] ? { ...sample, signal: numbers[sample.signal] } : [],
      ),
    },
  };
}
