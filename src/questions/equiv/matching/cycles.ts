import { NONE } from '../../../base/lists.js';
import { listed } from '../../../base/words.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { NamedSignal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../../netlist/netlist.js';
import { timedName, type Unrolled } from '../../../netlist/timeline.js';
import { ViewBuilder } from '../../../netlist/views/view-builder.js';
import { type Assumption, assuming } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { compareBoxes } from './boxes.js';
import { both, fileOf, type Named, type Pair, pairByName, pairOf, SIDES, type Sides } from './pairing.js';
import { inputOf, matchPorts, type PortMatching, type PortOptions } from './ports.js';
import { namedRegisters } from './registers.js';

/** Two circuits over some cycles. Their registers need no partners, but registers of the same name start alike. */
export function matchCycles(views: Sides<Unrolled>, options: PortOptions): PortMatching {
  const bases = both((side) => views[side].base);
  const clocks = tickTogether(views);
  const starts = pairByName(both((side) => freeStarts(views[side])));
  const timed = ({ name, ...rest }: NamedSignal): NamedSignal => ({ ...rest, name: timedName(name, 0) });
  const boxes = compareBoxes(bases);
  const inEveryCycle = <T extends Pair>(pairs: readonly T[]): T[] =>
    views[0].time.frames.flatMap((_, cycle) =>
      pairs.map((pair) => ({
        ...pair,
        name: timedName(pair.name, cycle),
        cycle,
        signals: both((side) => views[side].time.frames[cycle][pair.signals[side]]),
      })),
    );
  const clocksBoxes = SIDES.some((side) => {
    const { sources } = graphOf(bases[side]).cone(boxes.outputs.map(({ signals }) => signals[side]));
    return sources.some((source) => views[side].time.clocks.includes(source));
  });
  const inner = {
    inputs: [
      ...starts.pairs.map((pair) => pairOf(both((side) => timed(pair[side])))),
      ...SIDES.flatMap((side) => starts.unpaired[side].map((start) => inputOf(side, timed(start)))),
      ...inEveryCycle(boxes.inputs),
    ],
    outputs: inEveryCycle(boxes.outputs),
    assumptions: [
      ...clocks,
      ...(starts.pairs.length > 0 ? [assuming('namesakes start alike')] : []),
      ...boxes.assumptions,
      ...(clocksBoxes ? [assuming('boxes clocked alike')] : []),
    ],
  };
  return matchPorts([asFunction(views[0]), asFunction(views[1])], inner, options);
}

/** The registers and the loops that may start at any value. */
function freeStarts(view: Unrolled): (Named & NamedSignal)[] {
  const { base, time } = view;
  const registers = namedRegisters(base).map(({ name, aliases, q }) => ({ name, aliases, signal: q }));
  const outputs = new Set(registers.map(({ signal }) => signal));
  const loops = [...time.powerUps.keys()].flatMap((signal) =>
    outputs.has(signal) ? [] : { name: Names.of(base).name(signal), signal },
  );
  return [...registers, ...loops]
    .map((state) => ({ ...state, signal: time.powerUps.get(state.signal) ?? time.frames[0][state.signal] }))
    .filter(({ signal }) => graphOf(view).drivers[signal] === SOURCE);
}

/** Each circuit's clock was inferred on its own, so it is an error if the other has it as an ordinary input. */
function tickTogether(views: Sides<Unrolled>): Assumption[] {
  const clocks = both((side) => views[side].time.clocks.map((clock) => Names.of(views[side].base).name(clock)));
  const own = both((side) => clocks[side].filter((name) => !clocks[1 - side].includes(name)));
  if (own.some(({ length }) => length === 0)) return [];
  const isInput = (side: 0 | 1): boolean =>
    portsOf(views[1 - side].base, 'in').some(({ name }) => own[side].includes(name));
  const [first, second] = both((side) => `${listed(own[side])} in ${fileOf(views[side])}`);
  if (!SIDES.some(isInput)) return [assuming('clocks tick together', [first, second])];
  const hint = phrase`name the one that ticks, or all that tick together: ${option('clock', own.flat())}`;
  throw new InputError({ message: `the circuits have different clocks: ${first}, and ${second}`, hint });
}

/** Drops the relations which say that feedback has settled. The view already lists that among its assumptions. */
function asFunction(view: Unrolled): Netlist {
  const isKept = (cell: number): boolean => view.cells.isGate(cell) || view.time.baseCells[cell] !== NONE;
  return graphOf(view).checks.every(isKept) ? view : new ViewBuilder(view, isKept).finish();
}
