import { memoised, remember } from '../../../base/caches.js';
import type { Value } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';

/** What a signal of the base carries at some moment: a signal of the unrolled netlist, or one of two constants. */
export type Wire = number;
export const FALSE_WIRE: Wire = -1;
export const TRUE_WIRE: Wire = -2;

export function truthOf(wire: Wire): boolean | undefined {
  return wire === FALSE_WIRE || wire === TRUE_WIRE ? wire === TRUE_WIRE : undefined;
}

/** A gate without the inputs that are constants, so that a rule of a reset need not mention the 0 that it loads. */
export function withoutConstantInputs(gate: Gate, inputs: readonly Wire[], logic: Logic): [Gate, readonly Wire[]] {
  const open = inputs.filter((wire) => truthOf(wire) === undefined);
  return [open.length === inputs.length ? gate : cofactorOf(gate, inputs.map(truthOf), logic), open];
}

const cofactorOf = memoised((gate: Gate, truths: readonly (boolean | undefined)[], logic: Logic): Gate => {
  const pins = gate.columns.filter((_, pin) => truths[pin] === undefined).map(({ name }) => name);
  return Gate.tabulate(gate.name, logic.alphabet, pins, (values) => {
    let next = 0;
    const constant = (truth: boolean): Value => (truth ? logic.trueValue : logic.falseValue);
    return gate.evaluate(truths.map((truth) => (truth === undefined ? values[next++] : constant(truth))));
  });
}, String);

/** Constant folding: finds the gates that constant inputs reduce to a constant or a wire, as in a clock tree. */
export class Folder {
  /** By the constants on a gate's pins: a constant, the number of the pin that it passes on, or null. */
  readonly #outcomes = new Map<Gate, Map<number, number | null>>();

  constructor(readonly logic: Logic) {}

  /** The wire that a gate's output is equal to, if there is one. Its inputs lie in `wires` from `start` on. */
  fold(gate: Gate, wires: ArrayLike<Wire>, start = 0): Wire | undefined {
    const count = gate.arity - 1;
    let key = 0;
    for (let pin = 0; pin < count; pin++) {
      // A digit in base 3 for each pin: a signal, false or true.
      const wire = wires[start + pin];
      key = 3 * key + (wire === FALSE_WIRE ? 1 : wire === TRUE_WIRE ? 2 : 0);
    }
    if (key === 0 && count > 0) return undefined;
    const known = remember(this.#outcomes, gate, () => new Map());
    let outcome = known.get(key);
    if (outcome === undefined) {
      const truths = Array.from({ length: count }, (_, pin) => truthOf(wires[start + pin]));
      outcome = this.#outcomeOf(gate, truths);
      known.set(key, outcome);
    }
    if (outcome === null) return undefined;
    return outcome < 0 ? outcome : wires[start + outcome];
  }

  #outcomeOf(gate: Gate, truths: readonly (boolean | undefined)[]): number | null {
    const { alphabet, falseValue, trueValue } = this.logic;
    if (gate.columns.some((column) => column.alphabet !== alphabet)) return null;
    let outcomes = [FALSE_WIRE, TRUE_WIRE, ...truths.keys()];
    for (const row of gate.rows()) {
      if (truths.some((truth, pin) => truth !== undefined && row[pin] !== (truth ? trueValue : falseValue))) continue;
      const expected = (outcome: number): number => row[outcome] ?? (outcome === TRUE_WIRE ? trueValue : falseValue);
      outcomes = outcomes.filter((outcome) => expected(outcome) === row[truths.length]);
      if (outcomes.length === 0) return null;
    }
    return outcomes[0];
  }
}
