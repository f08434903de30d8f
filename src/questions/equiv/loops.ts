import { remember } from '../../base/caches.js';
import type { Deadline } from '../../base/deadline.js';
import { listedBriefly, quoted } from '../../base/words.js';
import { driversWithLoops, graphOf, loopsBehind, SOURCE } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { originOfCell } from '../../netlist/origin.js';
import { ViewBuilder } from '../../netlist/views/view-builder.js';
import { type Assumption, assuming } from '../../source/assumption.js';
import { InputError } from '../../source/diagnostic.js';
import type { Comparison } from './comparison.js';
import { both, fileOf, type Pair, SIDES, type Sides } from './matching/pairing.js';

/** For this many rounds each loop gets one cut, which keeps the cuts few. Later rounds cut wherever they can. */
const SPARING_ROUNDS = 16;

/** A loop of gates holds state. This cuts both circuits at same-named signals, and compares those like registers. */
export function withLoopsCut(comparison: Comparison, deadline: Deadline): Comparison & { assumptions: Assumption[] } {
  const { netlists, inputs, outputs } = comparison;
  const hasLoops = netlists.some((netlist) => graphOf(netlist).checks.length > 0);
  const cuts = hasLoops ? chooseCuts(comparison, deadline) : [];
  if (cuts.length === 0) return { ...comparison, assumptions: [] };

  const signalsOn = (side: 0 | 1): Signal[] => cuts.map(({ signals }) => signals[side]);
  const opened = both((side) => openedAt(netlists[side], signalsOn(side)));
  // A register that resets itself is in a loop, and its stored value is already an input of that name.
  const taken = new Set(inputs.map(({ name }) => name));
  const states = cuts.map((cut) => (taken.has(cut.name) ? { ...cut, name: `loop(${cut.name})` } : cut));
  const nextStates = states.map(({ name }, i) => ({
    name: `next(${name})`,
    signals: both((side) => opened[side].ends[i]),
    meaning: `The loop through ${cuts[i].name} differs in its next state`,
  }));

  const names = cuts.map(({ name }) => name);
  return {
    netlists: both((side) => opened[side].netlist),
    inputs: [...inputs, ...states],
    outputs: [...outputs, ...nextStates],
    assumptions: [assuming('loops start alike', names)],
  };
}

/** The netlist with some signals made sources. What their gates give goes to new signals, the `ends`. */
export function openedAt(netlist: Netlist, signals: readonly Signal[]): { netlist: Netlist; ends: Signal[] } {
  const { cells, pins, cellScopes } = netlist;
  const drivers = driversWithLoops(netlist);
  const gates = new Set(signals.map((signal) => drivers[signal]));
  const draft = new ViewBuilder(netlist, (cell) => !gates.has(cell));
  const ends = signals.map((signal) => {
    const gate = drivers[signal];
    const end = draft.wireLike(signal);
    draft.add(cells.relation(gate), pins.at(gate).with(-1, end), cells.at(gate), cellScopes[gate]);
    return end;
  });
  return { netlist: draft.finish(), ends };
}

function chooseCuts({ netlists, outputs }: Comparison, deadline: Deadline): Pair[] {
  const drivers = both((side) => driversWithLoops(netlists[side]));
  const roots = both((side) => [...outputs.map(({ signals }) => signals[side]), ...constrainedSignals(netlists[side])]);
  const sameNamed = sameNamedIn(netlists, drivers);
  // Another name of a signal may belong, in the other circuit, to one that only reads the loop.
  const looped = both((side) => new Set(loopsBehind(netlists[side], drivers[side], drivers[side].keys()).flat()));
  const loopCount = ({ signals }: Pair): number => SIDES.filter((side) => looped[side].has(signals[side])).length;
  const cuts: Pair[] = [];
  for (let round = 0, isDone = false; !isDone; round++) {
    deadline.check();
    const before = cuts.length;
    for (const side of SIDES) {
      for (const loop of loopsBehind(netlists[side], drivers[side], roots[side])) {
        const isUncut = ({ signals }: Pair): boolean => SIDES.every((each) => drivers[each][signals[each]] !== SOURCE);
        const candidates = loop
          .toSorted((a, b) => a - b)
          .flatMap((signal) => sameNamed[side].get(signal) ?? [])
          .filter(isUncut)
          .sort((a, b) => loopCount(b) - loopCount(a));
        if (candidates.length === 0) throw uncuttable(netlists[side], drivers[side], loop, netlists[1 - side]);
        for (const cut of round < SPARING_ROUNDS ? candidates.slice(0, 1) : candidates) {
          if (!isUncut(cut)) continue;
          cuts.push(cut);
          for (const each of SIDES) {
            for (const input of netlists[each].pins.at(drivers[each][cut.signals[each]])) roots[each].push(input);
            drivers[each][cut.signals[each]] = SOURCE;
          }
        }
      }
    }
    isDone = cuts.length === before;
  }
  return cuts;
}

function constrainedSignals(netlist: Netlist): Signal[] {
  return graphOf(netlist).constraints.flatMap((cell) => Array.from(netlist.pins.at(cell)));
}

/** For each circuit, the signals that gates drive under one name in both. */
function sameNamedIn(netlists: Sides<Netlist>, drivers: Sides<Int32Array>): Sides<Map<Signal, Pair[]>> {
  const sameNamed = both(() => new Map<Signal, Pair[]>());
  Names.of(netlists[0]).visit((name, signal) => {
    const partner = drivers[0][signal] === SOURCE ? undefined : Names.of(netlists[1]).find(name);
    if (partner === undefined) return;
    const pair: Pair = { name, signals: [signal, partner] };
    for (const side of SIDES) remember(sameNamed[side], pair.signals[side], () => []).push(pair);
  });
  return sameNamed;
}

function uncuttable(netlist: Netlist, drivers: Int32Array, loop: readonly Signal[], other: Netlist): InputError {
  const names = loop.flatMap((signal) => Names.of(netlist).given(signal) ?? []).map(quoted);
  return new InputError({
    message: `this loop of gates holds state, and no gate of ${fileOf(other)} drives a signal with a name in it`,
    at: originOfCell(netlist, drivers[loop[0]]).at,
    hint: `give a signal of the loop the same name in both circuits${names.length > 0 ? `; here it has ${listedBriefly(names)}` : ''}`,
  });
}
