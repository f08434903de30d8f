import { boundaryOf } from '../../netlist/boundary.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Component } from '../components/component.js';
import { type Frames, framesOf, type TimedSignal } from '../components/frames.js';
import { Leaves } from '../components/leaves.js';
import { Cutting } from './cutting.js';
import type { Piece } from './piece.js';

/**
 * The fan-in cone of some of a view's signals, or of the outputs if none is named, at most `depth` components deep. A
 * relation has no direction, so the cone passes through it from any column. At one instant it stops at a flip-flop.
 */
export function coneOf(view: Netlist, roots: readonly Signal[], depth = Infinity): Piece {
  const frames = framesOf(view);
  const leaves = Leaves.of(frames.base);
  const cutting = new Cutting(frames);
  const seen = new Set<number>();
  const isNew = ({ signal, cycle }: TimedSignal): boolean => {
    const key = cycle * frames.base.alphabets.length + signal;
    return !seen.has(key) && !!seen.add(key);
  };
  const back = ({ signal, cycle }: TimedSignal): TimedSignal[] => {
    const around = leaves.around(signal);
    return (around ? [around] : leaves.on(signal).filter((leaf) => mayDrive(leaf, signal))).flatMap((component) => {
      // A signal inside a library cell, such as its next state, may come from any pin, in its own cycle.
      const occurrence = { component, cycle };
      cutting.place(occurrence);
      if (component.kind === 'black box') return [];
      const pins = cutting.pinsOf(occurrence).filter(({ direction }) => direction !== 'out');
      return pins.filter(({ isDelayed }) => !isDelayed || around || frames.cycles !== undefined);
    });
  };

  let level = (roots.length > 0 ? roots.map(frames.locate) : outputsOf(frames)).filter(isNew);
  for (const root of level) cutting.add(root);
  for (let left = depth; left > 0 && level.length > 0; left--) level = level.flatMap(back).filter(isNew);
  return cutting.finish();
}

/** The components that some of a view's cells belong to, and some more signals. */
export function pieceOf(view: Netlist, cells: Iterable<number>, signals: readonly Signal[]): Piece {
  const frames = framesOf(view);
  const cutting = new Cutting(frames);
  for (const signal of signals) cutting.add(frames.locate(signal));
  for (const occurrence of Array.from(cells, frames.occurrenceOf)) if (occurrence) cutting.place(occurrence);
  return cutting.finish();
}

function mayDrive({ pins }: Component, signal: Signal): boolean {
  return pins.some((pin) => pin.signal === signal && pin.direction !== 'in');
}

/** Over several cycles, the output ports in the last. */
function outputsOf({ base, cycles }: Frames): TimedSignal[] {
  const ports = cycles === undefined ? boundaryOf(base) : base.top.ports;
  return ports
    .filter(({ direction }) => direction !== 'in')
    .map(({ signal }) => ({ signal, cycle: (cycles ?? 1) - 1 }));
}
