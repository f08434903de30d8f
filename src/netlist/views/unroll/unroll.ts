import type { Deadline } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { counted, figure } from '../../../base/words.js';
import { assumingOf } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Signal } from '../../module.js';
import { inCycle, Names } from '../../naming/names.js';
import type { Netlist } from '../../netlist.js';
import { Cells } from '../../parts.js';
import { phaseOf, type Timeline, type Unrolled } from '../../timeline.js';
import { inferClocks } from './roles.js';
import { checkSize } from './unrolled-builder.js';
import { type Init, Unroller } from './unroller.js';

interface Timing {
  readonly cycles: number;
  /** Sources that tick together. By default they are inferred. */
  readonly clocks?: readonly Signal[];
  readonly init?: Init;
}

/**
 * A netlist over some cycles. In each, the inputs are set with the clock low, and the signals have their values; then
 * the clock rises and falls.
 */
export function unroll(base: Netlist, timing: Timing, deadline?: Deadline): Unrolled {
  const doubt = base.registers.find(({ doubt }) => doubt)?.doubt;
  if (doubt) throw new InputError(doubt);
  const { cycles, clocks = inferClocks(base), init } = timing;
  checkSize(base, cycles);
  const unroller = new Unroller(base, clocks, init);
  unroller.startCycle();
  while (unroller.frames.length < cycles) {
    deadline?.check(() => `unrolling: ${figure(unroller.frames.length)} of ${counted(cycles, 'cycle')}`);
    unroller.tick('rise');
    unroller.tick('fall');
    unroller.startCycle();
  }

  const { tape, frames, powerUps, stepper } = unroller;
  const time: Timeline = {
    cycles,
    clocks,
    frames,
    baseSignals: tape.baseSignals.view(),
    signalMoments: tape.signalMoments.view(),
    baseCells: tape.baseCells.view(),
    cellRegisters: tape.cellRegisters.view(),
    cellMoments: tape.cellMoments.view(),
    powerUps,
  };
  const ports = base.top.ports.filter(({ signal, direction }) => direction === 'out' || !clocks.includes(signal));
  const restless = [...stepper.restless].map((signal) => Names.of(base).name(signal));

  return pruned({
    ...base,
    top: { ...base.top, ports: frames.flatMap((_, cycle) => ports.map((port) => inCycle(port, cycle, time))) },
    alphabets: tape.alphabets,
    cells: tape.cells,
    pins: tape.cells.pins,
    cellScopes: time.baseCells.map((cell, index) =>
      cell === NONE ? (base.registerScopes[time.cellRegisters[index]] ?? 0) : base.cellScopes[cell],
    ),
    registers: [],
    registerScopes: new Int32Array(0),
    assumptions: [...base.assumptions, ...assumingOf('feedback settles', restless)],
    base,
    time,
  });
}

/** The netlist without the passing values that came to nothing, such as what an open latch held before it closed. */
function pruned(netlist: Unrolled): Unrolled {
  const { cells, pins, time, alphabets } = netlist;
  const isUsed = new Uint8Array(alphabets.length);
  for (let signal = 0; signal < isUsed.length; signal++)
    if (phaseOf(time.signalMoments[signal]) === 'cycle') isUsed[signal] = 1;
  for (const signal of time.powerUps.values()) isUsed[signal] = 1;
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
      powerUps: new Map([...time.powerUps].map(([state, signal]) => [state, numbers[signal]])),
    },
  };
}
