import type { Digit } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { assuming } from '../../../source/assumption.js';
import type { CellType, YosysCell } from './cell.js';

/** The cells that stand for Verilog's operators. */
export function operatorTypes(): Record<string, CellType> {
  const word = (pins: string, result: (cell: YosysCell) => Signal[]): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => cell.drive('Y', result(cell)),
  });
  /** Extends the operands to one width. They are signed only if all of them are. */
  const fitted = <Bit extends Signal | Digit>(
    cell: YosysCell,
    pins: readonly string[],
    inputs: Bit[][],
    width?: number,
  ): (Bit | Signal)[][] => {
    const wanted = width ?? Math.max(...inputs.map(({ length }) => length));
    const isPadded = inputs.some(({ length }) => length < wanted);
    const isSigned = isPadded && pins.every((pin) => cell.digit(`${pin}_SIGNED`, 0, '0') === '1');
    return inputs.map((input) => cell.resize(input, wanted, isSigned));
  };
  const operands = (cell: YosysCell, pins: readonly string[], width: number): Signal[][] => {
    const inputs = pins.map((pin) => cell.input(pin));
    return fitted(cell, pins, inputs, width);
  };
  const compared = (cell: YosysCell): (Signal | Digit)[][] =>
    fitted(cell, ['A', 'B'], [cell.bits('A'), cell.bits('B')]);
  const bitwise = (name: string, pins: string): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => {
      const outputs = cell.output('Y');
      const inputs = operands(cell, pins.split(' '), outputs.length);
      for (const [bit, output] of outputs.entries()) {
        const column = inputs.map((input) => input[bit]);
        cell.gates.apply(name, column, cell.at, output, cell.use.label);
      }
    },
  });
  const reduction = (name: string): CellType => word('A', (cell) => [cell.gates.apply(name, cell.input('A'), cell.at)]);
  const logical = (name: string): CellType =>
    word('A B', (cell) => {
      const truths = ['A', 'B'].map((pin) => cell.gates.join('or', cell.input(pin), cell.at));
      return [cell.gates.apply(name, truths, cell.at)];
    });
  const comparison = (operator: '==' | '!=' | '===' | '!=='): CellType =>
    word('A B', (cell) => {
      const [a, b] = compared(cell);
      return [cell.gates.compare(operator, a, b, cell.at)];
    });
  const identity = word('A', (cell) => operands(cell, ['A'], cell.output('Y').length)[0]);
  const free: CellType = { pins: 'Y', add: (cell) => cell.output('Y').map((net) => cell.context.wiring.free(net)) };
  const constant: CellType = {
    ...free,
    add: (cell) => {
      const message = `an ${cell.use.type} is read as a free value`;
      cell.context.notes.add({ severity: 'note', message, at: cell.at, assumption: assuming('anyconst is free') });
      free.add(cell);
    },
  };
  return {
    $buf: identity,
    $pos: identity,
    $not: bitwise('not', 'A'),
    $and: bitwise('and', 'A B'),
    $or: bitwise('or', 'A B'),
    $xor: bitwise('xor', 'A B'),
    $xnor: bitwise('xnor', 'A B'),
    $reduce_and: reduction('and'),
    $reduce_or: reduction('or'),
    $reduce_bool: reduction('or'),
    $reduce_xor: reduction('xor'),
    $reduce_xnor: reduction('xnor'),
    $logic_not: reduction('nor'),
    $logic_and: logical('and'),
    $logic_or: logical('or'),
    $eq: comparison('=='),
    $ne: comparison('!='),
    $eqx: comparison('==='),
    $nex: comparison('!=='),
    $bweqx: word('A B', (cell) => {
      const [a, b] = compared(cell);
      return a.map((bit, index) => cell.gates.compare('===', [bit], [b[index]], cell.at));
    }),
    // `$equiv` marks two signals that Yosys is to prove equal, and stands for the first.
    $equiv: word('A B', (cell) => cell.input('A')),
    $input_port: { add: () => {} },
    $initstate: {
      pins: 'Y',
      add: (cell) => {
        const { gates, at } = cell;
        const [q] = cell.output('Y', 1);
        gates.register({ kind: 'flip-flop', d: gates.constant('0', at), q, at });
        gates.initialise(q, '1');
      },
    },
    $concat: word('A B', (cell) => [...cell.input('A'), ...cell.input('B')]),
    $slice: word('A', (cell) => cell.input('A').slice(cell.number('OFFSET'))),
    $anyconst: constant,
    $anyseq: free,
    $allconst: constant,
    $allseq: free,
  };
}
