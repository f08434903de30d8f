import { bitOf, type InputVector, Machine, STATES } from './machine.js';
import type { UdpLevel, UdpRow } from './table.js';

/** Stands for the stored state among a function's inputs. */
export const STATE = -1;

/** A function of some of a primitive's inputs: an entry for each tuple, with the first input in the lowest bit. */
export interface LookUp {
  readonly inputs: readonly number[];
  readonly entries: readonly UdpLevel[];
}

/** The register that a sequential table describes. */
export interface Behaviour {
  readonly kind: 'flip-flop' | 'latch';
  /** A flip-flop stores as this turns 1, and a latch for as long as it is 1. */
  readonly clock: LookUp | undefined;
  readonly data: LookUp;
  /** The strongest first. */
  readonly loads: readonly { readonly control: LookUp; readonly value: LookUp }[];
  /** The inputs whose only effect is to make the state x when they change. */
  readonly notifiers: readonly number[];
  /** An input of which some change makes the state x, where a register would keep it. */
  readonly spoiler: number | undefined;
}

/** Works out what register a table is from what it does on 0 and 1. Nothing if it stores on more than one edge. */
export function recognise(rows: readonly UdpRow[]): Behaviour | undefined {
  const inputs = [...rows[0].inputs.keys()];
  const whole = new Machine(rows, inputs);
  const passive = inputs.filter((input) => whole.isBystander(input));
  const bystanders = passive.length < inputs.length ? passive : [];
  const machine = new Machine(
    rows,
    inputs.filter((input) => !bystanders.includes(input)),
  );
  const { pins, vectors } = machine;
  const forced = vectors.map((vector) => machine.forced(vector));
  const changes = changesOf(machine, forced);
  const edges = changes.filter(({ next }) => next !== 'x');
  const [edge] = edges;
  const isOnEdge = ({ pin, vector }: Change): boolean =>
    pin === edge?.pin && !forced[vector] && bitOf(vector ^ edge.vector, pin) === 0;
  if (!edges.every(isOnEdge)) return undefined;

  const { loads, rest } = loadsOf(machine, forced);
  const held = rest.filter((vector) => forced[vector]);
  const control = lookUpOf(pins, rest, (vector) => (forced[vector] ? '1' : '0'));
  const value = lookUpOf(pins, held, (vector) => forced[vector] as UdpLevel);
  const spoiler = pins[changes.find((change) => !isOnEdge(change))?.pin ?? -1];
  const notifiers = bystanders.filter((input) => whole.maySpoil(input));
  if (!edge) {
    const isGated = held.length > 0;
    const data: LookUp = isGated ? value : { inputs: [STATE], entries: STATES };
    return { kind: 'latch', clock: isGated ? control : undefined, data, loads, notifiers, spoiler };
  }

  const level = bitOf(edge.vector, edge.pin);
  const clocked = rest.filter((vector) => !forced[vector] && bitOf(vector, edge.pin) === level);
  const data = lookUpOf([...pins, STATE], [...clocked, ...clocked.map((vector) => vector + vectors.length)], (tuple) =>
    machine.next(tuple % vectors.length, edge.pin, STATES[bitOf(tuple, pins.length)]),
  );
  if (held.length > 0) loads.push({ control, value });
  return { kind: 'flip-flop', clock: literal(pins[edge.pin], level), data, loads, notifiers, spoiler };
}

interface Change {
  readonly pin: number;
  /** After the change. */
  readonly vector: InputVector;
  readonly next: UdpLevel;
}

/** The changes of an input after which the state is not what the levels alone would leave it. */
function changesOf(machine: Machine, forced: readonly (UdpLevel | undefined)[]): Change[] {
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

/** Peels off each level of an input that decides the state alone. A supply that is off is one: it loads x. */
function loadsOf({ pins, vectors }: Machine, forced: readonly (UdpLevel | undefined)[]) {
  const loads: Behaviour['loads'][number][] = [];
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

/** A function that matters only on some tuples, over as few of the inputs as will do. */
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
