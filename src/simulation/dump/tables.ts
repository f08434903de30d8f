import { remember } from '../../base/remember.js';
import { HIGH, LOW, X, Z } from '../../formats/dump/change-log.js';
import { Gate } from '../../logic/gate.js';

const cautious = new WeakMap<Gate, Gate>();
const passers = new WeakMap<Gate, boolean>();

/** Whether a gate joins the drivers of one net. */
export function isResolver(gate: Gate | undefined): boolean {
  return gate?.name === 'resolve' || gate?.name === 'override';
}

/** Whether a gate tells z from x, as a net's drivers and Verilog's `?:` do. */
export function passesZ(gate: Gate): boolean {
  return remember(passers, gate, () =>
    [...gate.rows()].some(
      (row) => row.includes(Z) && row[gate.inputCount] !== gate.evaluate(row.map((value) => Math.min(value, X))),
    ),
  );
}

/** A gate that gives 0 or 1 only where it would whatever its unknown inputs are. Verilog's `if` takes an X for false. */
export function withoutOptimism(gate: Gate): Gate {
  return remember(cautious, gate, () => {
    const { arity, inputCount, rowCount } = gate;
    const entries = gate.entries.slice();
    const certain = new Uint8Array(rowCount);
    const isOpen = (value: number): boolean => value === X || (value === Z && !isResolver(gate));
    let hasChanged = false;
    // Rows are in counting order, so those with a 0 or a 1 in an unknown's place come first.
    for (let row = 0; row < rowCount; row++) {
      const output = gate.value(row, inputCount);
      let pin = inputCount - 1;
      while (pin >= 0 && !isOpen(gate.value(row, pin))) pin--;
      const rowWith = (value: number): number => row + (value - gate.value(row, pin)) * 4 ** (inputCount - 1 - pin);
      certain[row] = pin < 0 ? output : certain[rowWith(LOW)] === certain[rowWith(HIGH)] ? certain[rowWith(LOW)] : X;
      if (output > HIGH || output === certain[row]) continue;
      entries[row * arity + inputCount] = X;
      hasChanged = true;
    }
    return hasChanged ? new Gate(gate.name, gate.columns, entries) : gate;
  });
}
