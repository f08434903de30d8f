import { NONE } from '../../../base/lists.js';
import { listed } from '../../../base/words.js';
import { boxOutputs } from '../../../netlist/black-boxes.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../../netlist/netlist.js';
import type { Register } from '../../../netlist/register.js';
import { cycleOf, momentOf, passingName, SETTLED, timedName, type Unrolled } from '../../../netlist/timeline.js';
import { rolesOf } from '../../../netlist/views/unroll/roles.js';
import { ViewBuilder } from '../../../netlist/views/view-builder.js';
import { type Assumption, assuming } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import type { ComparedInput } from '../comparison.js';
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
  const isHighCompared = comparesHigh(views);
  const whileHigh = (isHighCompared ? views[0].time.highs : []).flatMap((_, cycle) =>
    boxes.outputs.map((pin) => ({
      ...pin,
      name: passingName(pin.name, momentOf(cycle, 'rise')),
      cycle,
      signals: both((side) => views[side].time.highs[cycle].get(pin.signals[side]) as Signal),
    })),
  );
  const inner = {
    inputs: [
      ...starts.pairs.map((pair) => pairOf(both((side) => timed(pair[side])))),
      ...SIDES.flatMap((side) =>
        starts.unpaired[side].map((start) => ({ ...inputOf(side, timed(start)), isStart: true })),
      ),
      ...inEveryCycle(boxes.inputs),
      ...sharedSamples(views, [...boxes.inputs, ...undrivenNamesakes(views)]),
    ],
    outputs: [...inEveryCycle(boxes.outputs), ...whileHigh],
    assumptions: [
      ...clocks,
      ...(starts.pairs.length > 0 ? [assuming('namesakes start alike')] : []),
      ...boxes.assumptions,
      ...(isHighCompared || views.every(({ time }) => time.clocks.length === 0)
        ? []
        : [assuming('only the low level')]),
    ],
  };
  const netlists = both((side) => asFunction(isHighCompared ? withHighPorts(views[side]) : views[side]));
  return matchPorts(netlists, inner, options);
}

/** An implicit clock has no levels: its one edge may stand for the other circuit's rise, or for its fall. */
function comparesHigh(views: Sides<Unrolled>): boolean {
  const isImplicit = ({ kind, clock }: Register): boolean => kind === 'flip-flop' && !clock;
  const hasLevels = views.some(({ time }) => time.clocks.length > 0);
  return hasLevels && !views.some(({ base }) => base.registers.some(isImplicit));
}

/** The view with one more output for each port's value while the clock is high. */
function withHighPorts(view: Unrolled): Unrolled {
  const highs = view.time.highs.flatMap((signals, cycle) =>
    portsOf(view.base, 'out').map(({ name, signal, ...port }) => ({
      ...port,
      name: passingName(name, momentOf(cycle, 'rise')),
      signal: signals.get(signal) as Signal,
      timed: { name, cycle },
    })),
  );
  return { ...view, top: { ...view.top, ports: [...view.top.ports, ...highs] } };
}

/** What two circuits share changes at the same moments in both. A value that only one of them looks at is its own input. */
function sharedSamples(views: Sides<Unrolled>, sources: readonly Pair[]): ComparedInput[] {
  const { pairs, unpaired } = pairByName(
    both((side) => {
      const names = new Map(sources.map(({ name, signals }) => [signals[side], name]));
      return views[side].time.samples.flatMap(({ source, signal, moment, round }) => {
        const name = names.get(source);
        if (name === undefined) return [];
        const timed = { name, cycle: cycleOf(moment) };
        return { name: passingName(name, moment) + (round === SETTLED ? '' : `.${round}`), signal, timed };
      });
    }),
  );
  return [...pairs.map(pairOf), ...SIDES.flatMap((side) => unpaired[side].map((sample) => inputOf(side, sample)))];
}

/** The undriven nets that have one name in both circuits, and passing values in either. */
function undrivenNamesakes(views: Sides<Unrolled>): Pair[] {
  const undriven = both((side) => {
    const { base } = views[side];
    const isUndriven = (signal: Signal): boolean => !graphOf(base).isDriven(signal) && !boxPins.has(signal);
    const boxPins = boxOutputs(base);
    const signals = views.some(({ time }) => time.samples.length > 0) ? rolesOf(base).restless.filter(isUndriven) : [];
    return signals.flatMap((signal) => {
      const name = Names.of(base).given(signal);
      return name === undefined ? [] : { name, signal };
    });
  });
  return pairByName(undriven).pairs.map(pairOf);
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
