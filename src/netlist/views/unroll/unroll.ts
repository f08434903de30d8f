import type { Deadline } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { counted, figure } from '../../../base/words.js';
import { assumingOf } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Signal } from '../../module.js';
import { Names } from '../../naming/names.js';
import { inCycle } from '../../naming/timed-names.js';
import type { Netlist } from '../../netlist.js';
import type { Timeline, Unrolled } from '../../timeline.js';
import { inferClocks } from './clocks.js';
import { pruned } from './prune.js';
import { checkSize } from './size.js';
import { type Init, Unroller } from './unroller.js';

export interface Timing {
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
