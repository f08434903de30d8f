// What gates make of X and z in Verilog's four values, and gates that make more or less of them than their tables do.

import { memoised } from '../base/caches.js';
import { HIGH, LOW, X, Z } from '../formats/dump/change-log.js';
import type { Value } from '../logic/domain.js';
import { Gate, joinsDrivers } from '../logic/gate.js';

/** Whether a gate tells z from x, as a net's drivers and Verilog's `?:` do. */
export const passesZ = memoised((gate: Gate): boolean =>
  [...gate.rows()].some(
    (row) => row.includes(Z) && row[gate.inputCount] !== gate.evaluate(row.map((value) => Math.min(value, X))),
  ),
);

/** A gate that gives 0 or 1 only where it would whatever its unknown inputs are. Verilog's `if` takes an X for false. */
export const withoutOptimism = memoised((gate: Gate): Gate => {
  const { arity, inputCount, rowCount } = gate;
  const entries = gate.entries.slice();
  const certain = new Uint8Array(rowCount);
  const isOpen = (value: number): boolean => value === X || (value === Z && !joinsDrivers(gate));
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
  return hasChanged ? new Gate(gate.name, gate.columns, entries, gate.role) : gate;
});

/** Whether a gate can give X or z with no X on its inputs, as a tri-state driver and a shared net can. */
export const makesUnknown = memoised((gate: Gate): boolean => {
  const isReal = (value: Value): boolean => !isXOrZ(value) || (value === Z && joinsDrivers(gate));
  return [...gate.rows()].some((row) => isXOrZ(row[gate.inputCount]) && row.slice(0, -1).every(isReal));
});

/**
 * A gate as a model made of simpler gates may have it. An X on a pin that can move the output both ways, such as a
 * multiplexer's select, meets its own inverse in there, and so comes out whatever the other pins have.
 */
export const warily = memoised((gate: Gate): Gate => {
  if (makesUnknown(gate)) return gate;
  const rows = [...gate.rows()].map((row) => Array.from(row));
  const moves = (pin: number, to: Value): boolean =>
    rows.some((row) => row[pin] === LOW && row.at(-1) === 1 - to && gate.evaluate(row.with(pin, HIGH)) === to);
  const binate = [...rows[0].keys()].filter((pin) => pin < gate.inputCount && moves(pin, LOW) && moves(pin, HIGH));
  const entries = rows.flatMap((row) => (binate.some((pin) => isXOrZ(row[pin])) ? row.with(-1, X) : row));
  return binate.length > 0 ? new Gate(gate.name, gate.columns, Uint8Array.from(entries), gate.role) : gate;
});

export function isXOrZ(value: Value): boolean {
  return value > HIGH;
}

/** Whether one value is 0 and the other 1. */
export function areOpposite(a: Value, b: Value): boolean {
  return a !== b && !isXOrZ(a) && !isXOrZ(b);
}
