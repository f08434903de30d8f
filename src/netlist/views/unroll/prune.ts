import { Gate } from '../../../logic/gate.js';
import { Cells } from '../../parts.js';
import { phaseOf, type Unrolled } from '../../timeline.js';

/** The netlist without the passing values that came to nothing, such as what an open latch held before it closed. */
export function pruned(netlist: Unrolled): Unrolled {
  const { cells, pins, time, alphabets } = netlist;
  const isUsed = new Uint8Array(alphabets.length);
  for (let signal = 0; signal < isUsed.length; signal++)
    if (phaseOf(time.signalMoments[signal]) === 'cycle') isUsed[signal] = 1;
  for (const signal of time.powerUps.values()) isUsed[signal] = 1;
  if (!isUsed.includes(0)) return netlist;
  // A passing value is made before whatever reads it.
  const isKept = new Uint8Array(cells.count);
  for (let cell = cells.count - 1; cell >= 0; cell--) {
    if (!isUsed[pins.last(cell)] && cells.relation(cell) instanceof Gate) continue;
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
