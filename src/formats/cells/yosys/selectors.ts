import { meaningOf } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { assuming } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import { addCover, addMuxTree } from '../../linking/gates.js';
import type { CellType, YosysCell } from './cell.js';
import { tristate } from './gates.js';

const OVERLAPPING = {
  severity: 'note',
  message: 'Yosys leaves a $pmux open when several of its selects are 1, and it is read as the or of their cases',
  assumption: assuming('cases are summed'),
} as const;

/** Multiplexers and tables. */
export function selectorTypes(): Record<string, CellType> {
  /** `prepare` is given the width of the result, and returns how to make each bit of it. */
  const selector = (pins: string, prepare: (cell: YosysCell, width: number) => (bit: number) => Signal): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => {
      const outputs = cell.output('Y');
      cell.drive('Y', [...outputs.keys()].map(prepare(cell, outputs.length)));
    },
  });
  const twoWay = (isBitwise: boolean): CellType =>
    selector('A B S', (cell, width) => {
      const [a, b, s] = [cell.input('A', width), cell.input('B', width), cell.input('S', isBitwise ? width : 1)];
      return (bit) => cell.gates.mux(s[isBitwise ? bit : 0], a[bit], b[bit], cell.at);
    });
  return {
    $mux: twoWay(false),
    $bwmux: twoWay(true),
    $tribuf: tristate('EN'),
    $bmux: selector('A S', (cell, width) => {
      const selects = cell.input('S');
      const data = cell.input('A', width * 2 ** selects.length);
      return (bit) => addMuxTree(cell.gates, selects, (index) => data[index * width + bit], cell.at);
    }),
    // Yosys leaves the result open when several selects are 1. Its own mapping to gates is this one.
    $pmux: selector('A B S', (cell, width) => {
      const { gates, at } = cell;
      const selects = cell.input('S');
      const [fallback, cases] = [cell.input('A', width), cell.input('B', width * selects.length)];
      if (selects.length > 1) gates.notes.add({ ...OVERLAPPING, at });
      const any = gates.join('or', selects, at);
      const summed = (bit: number): Signal => {
        const terms = selects.map((select, index) => gates.join('and', [select, cases[index * width + bit]], at));
        return gates.mux(any, fallback[bit], gates.join('or', terms, at), at);
      };
      if (meaningOf(gates.logic, 'z') === undefined) return summed;
      // Gates would make an `x` of a `z`, so a case that is selected alone is passed on by multiplexers.
      let [some, several] = [gates.constant('0', at), gates.constant('0', at)];
      for (const select of selects)
        [some, several] = [
          gates.join('or', [some, select], at),
          gates.join('or', [several, gates.join('and', [some, select], at)], at),
        ];
      return (bit) => {
        const alone = selects.reduce(
          (rest, select, index) => gates.passingMux(select, rest, cases[index * width + bit], at),
          fallback[bit],
        );
        return gates.passingMux(several, alone, summed(bit), at);
      };
    }),
    $demux: selector('A S', (cell, width) => {
      const { gates, at } = cell;
      const selects = cell.input('S');
      const data = cell.input('A', width / 2 ** selects.length);
      return (bit) => {
        const index = Math.floor(bit / data.length);
        const literals = selects.map((select, place) => ((index >> place) & 1 ? select : gates.not(select, at)));
        return gates.join('and', [data[bit % data.length], ...literals], at);
      };
    }),
    $lut: selector('A', (cell) => () => {
      const { gates, at } = cell;
      const inputs = cell.input('A');
      const output = addMuxTree(gates, inputs, (row) => gates.constant(cell.digit('LUT', row), at), at);
      if (inputs.length > 0) cell.markAsOneGate(inputs, output);
      return output;
    }),
    $sop: selector('A', (cell) => () => {
      const inputs = cell.input('A');
      const cubes = cubesOf(cell, inputs.length);
      const output = addCover(cell.gates, { inputs, cubes }, cell.at, cell.context.wiring.wire());
      cell.markAsOneGate(inputs, output);
      return output;
    }),
  };
}

const CONTRADICTION = '!';

/** The table of a `$sop` has two bits for each input of each cube: whether it must be 0, and whether it must be 1. */
function cubesOf(cell: YosysCell, width: number): string[] {
  const depth = cell.number('DEPTH');
  if (depth * Math.max(1, width) > cell.at.source.text.length) {
    const hint = 'have Yosys write the file again';
    throw new InputError({ message: 'DEPTH is more than the table holds', at: cell.at, hint });
  }
  const literal = (index: number): string => {
    const [isLow, isHigh] = [2 * index, 2 * index + 1].map((bit) => cell.digit('TABLE', bit) === '1');
    if (isLow && isHigh) return CONTRADICTION;
    return isLow ? '0' : isHigh ? '1' : '-';
  };
  const cube = (row: number): string =>
    Array.from({ length: width }, (_, input) => literal(row * width + input)).join('');
  return Array.from({ length: depth }, (_, row) => cube(row)).filter((text) => !text.includes(CONTRADICTION));
}
