import type { Value } from '../../../logic/domain.js';
import type { Gate } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';

/** A function of some signals, over just those that it depends on. */
export interface FunctionTable {
  readonly inputs: readonly Signal[];
  /** One for each tuple of inputs, in counting order. */
  readonly values: Uint8Array;
}

export function constantTable(value: Value): FunctionTable {
  return { inputs: [], values: Uint8Array.of(value) };
}

/** `size` is the number of values. */
export function identityTable(signal: Signal, size: number): FunctionTable {
  return { inputs: [signal], values: Uint8Array.from({ length: size }, (_, value) => value) };
}

/** The signal that a table merely copies, if there is one. */
export function copiedBy({ inputs, values }: FunctionTable): Signal | undefined {
  return inputs.length === 1 && values.every((value, row) => value === row) ? inputs[0] : undefined;
}

/** A gate applied to tables. `inputs` are all of theirs, in the order that the result is to have. */
export function compose(gate: Gate, operands: readonly FunctionTable[], inputs = operands[0].inputs): FunctionTable {
  const { size } = gate.alphabet;
  const rows = new Int32Array(size ** inputs.length);
  for (const operand of operands) {
    const positions = positionsIn(operand, inputs, size);
    for (let row = 0; row < rows.length; row++) rows[row] = rows[row] * size + operand.values[positions[row]];
  }
  const values = new Uint8Array(rows.length);
  for (let row = 0; row < rows.length; row++) values[row] = gate.value(rows[row], gate.inputCount);
  return inputs.reduce((table, input) => withoutIdle(table, input, size), { inputs, values } as FunctionTable);
}

/** For each tuple of `inputs`, the row of a table over some of them. */
function positionsIn(table: FunctionTable, inputs: readonly Signal[], size: number): Int32Array {
  const positions = new Int32Array(size ** inputs.length);
  for (let index = inputs.length - 1, span = 1; index >= 0; index--, span *= size) {
    const column = table.inputs.indexOf(inputs[index]);
    const stride = column < 0 ? 0 : size ** (table.inputs.length - 1 - column);
    for (let row = span; row < span * size; row++) positions[row] = positions[row - span] + stride;
  }
  return positions;
}

/** Drops an input that makes no difference. */
function withoutIdle(table: FunctionTable, input: Signal, size: number): FunctionTable {
  const { inputs, values } = table;
  const stride = size ** (inputs.length - 1 - inputs.indexOf(input));
  const isFirst = (row: number): boolean => row % (stride * size) < stride;
  for (let row = 0; row < values.length; row++) if (!isFirst(row) && values[row] !== values[row - stride]) return table;
  return { inputs: inputs.filter((other) => other !== input), values: values.filter((_, row) => isFirst(row)) };
}
