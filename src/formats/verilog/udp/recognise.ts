// Recognises the flip-flop or latch that the table of a sequential user-defined primitive (UDP) describes.
//
// The same register can be tabulated in many ways, so the rows are not matched against patterns. The table is run as a
// state machine on every vector of 0s and 1s, with one input changing at a time:
//
// 1. Inputs that never affect what is stored, such as notifiers, are set aside.
// 2. A vector is *forced* if every way to reach it gives one state. An x counts only if it is the sole outcome.
// 3. A change that stores something other than the levels alone would is a clock edge. With none, the table is a latch.
//    All such changes must be one edge of one input, or the table is refused.
// 4. Each input level that forces one value by itself is an asynchronous load. The forced vectors that remain give a
//    latch's gate and data, or one more load of a flip-flop.
//
// 5. Where that register would leave the state x for a 0 or a 1, the table must too. And where the register starts
//    at 0 or 1, the table is asked whether it does.
//
// What the table does with an x on an input is not read: the register follows the logic's own rules there.

import { statesAtPowerUp } from './power-up.js';
import { bitOf, type InputVector, STATES, UdpStateMachine } from './state-machine.js';
import type { UdpLevel, UdpRow } from './table.js';

/** Stands for the stored state among a function's inputs. */
export const STATE = -1;

/** A function of some of a primitive's inputs: an entry for each tuple, with the first input in the lowest bit. */
export interface LookUp {
  readonly inputs: readonly number[];
  readonly entries: readonly UdpLevel[];
}

/** The register that a sequential table describes. */
export interface UdpRegister {
  readonly kind: 'flip-flop' | 'latch';
  /** A flip-flop stores as this turns 1, and a latch for as long as it is 1. */
  readonly clock: LookUp | undefined;
  readonly data: LookUp;
  /** The strongest first. */
  readonly loads: readonly { readonly control: LookUp; readonly value: LookUp }[];
  /** The inputs whose only effect is to make the state x when they change. */
  readonly notifiers: readonly number[];
  /** An input of which some change makes the state x, where a register would keep it. */
  readonly xInput: number | undefined;
  /** The inputs of which some change stores one value over a 0 and over a 1, but not over an x. */
  readonly stuckInputs: readonly number[];
  /** In a simulator, the inputs' first values may leave another state than the register starts with. */
  readonly mayStartOtherwise: boolean;
}

/** Undefined if the table stores on more than one edge. The `supplies` have their values before any other input. */
export function recognise(
  rows: readonly UdpRow[],
  initial: UdpLevel,
  supplies: readonly number[],
): UdpRegister | undefined {
  const inputs = [...rows[0].inputs.keys()];
  const whole = new UdpStateMachine(rows, inputs);
  const passive = inputs.filter((input) => whole.isInert(input));
  const inert = passive.length < inputs.length ? passive : [];
  const active = inputs.filter((input) => !inert.includes(input));
  const machine = new UdpStateMachine(rows, active);
  const { pins, vectors } = machine;
  const forced = vectors.map((vector) => machine.forced(vector));
  const changes = changesOf(machine, forced);
  const edges = changes.filter(({ next }) => next !== 'x');
  const [edge] = edges;
  const isOnEdge = ({ pin, vector }: Change): boolean =>
    pin === edge?.pin && !forced[vector] && bitOf(vector, pin) === bitOf(edge.vector, pin);
  if (!edges.every(isOnEdge)) return undefined;

  const { loads, rest } = loadsOf(machine, forced);
  const held = rest.filter((vector) => forced[vector]);
  const control = lookUpOf(pins, rest, (vector) => (forced[vector] ? '1' : '0'));
  const value = lookUpOf(pins, held, (vector) => forced[vector] as UdpLevel);
  const stray = changes.find((change) => !isOnEdge(change));
  const xInput = stray && pins[stray.pin];
  const notifiers = inert.filter((input) => whole.mayMakeX(input));
  const forcedAt = (vector: InputVector): UdpLevel | undefined =>
    forced[pins.reduce((sum, input, pin) => sum + (bitOf(vector, input) << pin), 0)];
  const mayBeX = initial === 'x' || forced.includes('x') || changes.some(({ next }) => next === 'x');
  const startsOf = statesAtPowerUp(
    rows,
    inputs.filter((input) => !notifiers.includes(input) && !supplies.includes(input)),
    initial,
  );
  const mayStartOtherwise = whole.vectors.some((vector) => {
    const start = forcedAt(vector) ?? initial;
    return start !== 'x' && startsOf(whole.levelsOf(vector)).some((state) => state !== start);
  });
  const stuckInputs = mayBeX ? active.filter((input) => keepsX(whole, input, forcedAt)) : [];
  const findings = { notifiers, xInput, stuckInputs, mayStartOtherwise };
  if (!edge) {
    const isGated = held.length > 0;
    const data: LookUp = isGated ? value : { inputs: [STATE], entries: STATES };
    return { kind: 'latch', clock: isGated ? control : undefined, data, loads, ...findings };
  }

  const level = bitOf(edge.vector, edge.pin);
  const clocked = rest.filter((vector) => !forced[vector] && bitOf(vector, edge.pin) === level);
  // The stored state is one more input, in the bit above the pins.
  const data = lookUpOf([...pins, STATE], [...clocked, ...clocked.map((vector) => vector + vectors.length)], (tuple) =>
    machine.next(tuple % vectors.length, edge.pin, STATES[bitOf(tuple, pins.length)]),
  );
  if (held.length > 0) loads.push({ control, value });
  return { kind: 'flip-flop', clock: literal(pins[edge.pin], level), data, loads, ...findings };
}

interface Change {
  readonly pin: number;
  /** After the change. */
  readonly vector: InputVector;
  readonly next: UdpLevel;
}

/** The changes of an input after which the state is not what the levels alone would leave it. */
function changesOf(machine: UdpStateMachine, forced: readonly (UdpLevel | undefined)[]): Change[] {
  return machine.vectors.flatMap((vector) =>
    machine.pins.flatMap((_, pin) => {
      const before = forced[vector ^ (1 << pin)];
      return STATES.filter((state) => (before ?? state) === state).flatMap((state) => {
        const next = machine.next(vector, pin, state);
        return next === (forced[vector] ?? state) ? [] : { pin, vector, next };
      });
    }),
  );
}

/** Whether some change of a pin decides the state if that was 0 or 1, and gives something else if it was x. */
function keepsX(
  machine: UdpStateMachine,
  pin: number,
  forcedAt: (vector: InputVector) => UdpLevel | undefined,
): boolean {
  return machine.vectors.some((vector) => {
    if ((forcedAt(vector ^ (1 << pin)) ?? 'x') !== 'x') return false;
    const [low, high] = STATES.map((state) => machine.next(vector, pin, state));
    const stored = forcedAt(vector) ?? (low === high ? low : 'x');
    return stored !== 'x' && machine.next(vector, pin, 'x') !== stored;
  });
}

/** Peels off each input level that decides the state alone: a set, a reset, or a supply that is off and loads x. */
function loadsOf({ pins, vectors }: UdpStateMachine, forced: readonly (UdpLevel | undefined)[]) {
  const loads: UdpRegister['loads'][number][] = [];
  let rest = vectors;
  for (let count = -1; count < loads.length; ) {
    count = loads.length;
    for (const [pin, input] of pins.entries()) {
      for (const level of [0, 1] as const) {
        const asserted = rest.filter((vector) => bitOf(vector, pin) === level);
        const value = forced[asserted[0]];
        if (!value || asserted.some((vector) => forced[vector] !== value)) continue;
        loads.push({ control: literal(input, level), value: { inputs: [], entries: [value] } });
        rest = rest.filter((vector) => bitOf(vector, pin) !== level);
      }
    }
  }
  return { loads, rest };
}

function literal(input: number, level: 0 | 1): LookUp {
  return { inputs: [input], entries: level ? STATES : STATES.toReversed() };
}

/** A function that is specified only on `tuples`, over a minimal set of the inputs. */
function lookUpOf(
  inputs: readonly number[],
  tuples: readonly InputVector[],
  valueAt: (tuple: InputVector) => UdpLevel,
): LookUp {
  const values = tuples.map(valueAt);
  const entriesOver = (pins: readonly number[]): UdpLevel[] | undefined => {
    const entries = new Array<UdpLevel | undefined>(2 ** pins.length).fill(undefined);
    for (const [index, tuple] of tuples.entries()) {
      const entry = pins.reduce((sum, pin, place) => sum + (bitOf(tuple, pin) << place), 0);
      entries[entry] ??= values[index];
      if (entries[entry] !== values[index]) return undefined;
    }
    return entries.map((entry) => entry ?? '0');
  };
  let needed = [...inputs.keys()];
  for (const pin of inputs.keys()) {
    const others = needed.filter((other) => other !== pin);
    if (entriesOver(others)) needed = others;
  }
  return { inputs: needed.map((pin) => inputs[pin]), entries: entriesOver(needed) as UdpLevel[] };
}
