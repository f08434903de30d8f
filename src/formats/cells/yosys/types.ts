import { quoted } from '../../../base/words.js';
import { type Digit, meaningOf } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import { addCover } from '../../linking/cover.js';
import { needsSynthesis } from '../../linking/hints.js';
import { addMuxTree } from '../../linking/mux-tree.js';
import type { Topic } from '../../linking/notes.js';
import type { CellType, YosysCell } from './cell.js';
import { registerType } from './registers.js';

const NEED_SYNTHESIS =
  /^\$(?:add|sub|neg|mul|macc\w*|div|mod|divfloor|modfloor|pow|alu|lcu|fa|[lg][te]|s?sh[lr]|shiftx?|fsm|mem\w*)$/;
const ANNOTATIONS = /^\$(?:assert|assume|cover|live|fair|check|print|specify[23]|specrule|scopeinfo)$/;

const SKIPPED: Topic = {
  severity: 'note',
  one: (type) => `cells of type ${type} drive nothing, and are skipped`,
  many: (types) => `cells of types ${types} drive nothing, and are skipped`,
};

let types: ReadonlyMap<string, CellType> | undefined;

/** One of Yosys's own types of cell, by its name. */
export function yosysType(name: string): CellType | undefined {
  if (!name.startsWith('$')) return undefined;
  types ??= new Map(Object.entries({ ...gateTypes(), ...operatorTypes(), ...selectorTypes() }));
  return types.get(name) ?? registerType(name) ?? unreadType(name);
}

function unreadType(name: string): CellType | undefined {
  if (ANNOTATIONS.test(name)) return { add: ({ site, at }) => site.notes.gather(SKIPPED, name, at) };
  if (!NEED_SYNTHESIS.test(name)) return undefined;
  return {
    add: ({ at }) => {
      throw needsSynthesis(`${quoted(name)} is an arithmetic or memory cell, not a gate`, at);
    },
  };
}

/** The cells of one bit. */
function gateTypes(): Record<string, CellType> {
  /** The logic's gate `name`, on the inputs or on what `operands` makes of them. */
  const gate = (
    name: string,
    pins: string,
    operands?: (cell: YosysCell, ...inputs: Signal[]) => Signal[],
  ): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => {
      const inputs = pins.split(' ').map((pin) => cell.bit(pin));
      const output = cell.gates.apply(
        name,
        operands?.(cell, ...inputs) ?? inputs,
        cell.at,
        cell.output('Y', 1)[0],
        cell.use.label,
      );
      if (operands) cell.markAsOneGate(inputs, output);
    },
  });
  const tree = (data: string, selects: string): CellType => ({
    pins: [...data, ...selects, 'Y'].join(' '),
    add: (cell) => {
      const inputs = [...data, ...selects].map((pin) => cell.bit(pin));
      const output = addMuxTree(cell.gates, inputs.slice(data.length), (index) => inputs[index], cell.at);
      cell.drive('Y', [output]);
      cell.markAsOneGate(inputs, output);
    },
  });
  const negatingB = ({ gates, at }: YosysCell, a: Signal, b: Signal): Signal[] => [a, gates.not(b, at)];
  const paired =
    (inner: 'and' | 'or') =>
    ({ gates, at }: YosysCell, ...inputs: Signal[]): Signal[] =>
      [inputs.slice(0, 2), inputs.slice(2)].map((pair) => gates.join(inner, pair, at));
  return {
    $_BUF_: { pins: 'A Y', add: (cell) => cell.drive('Y', [cell.bit('A')]) },
    $_NOT_: gate('not', 'A'),
    $_AND_: gate('and', 'A B'),
    $_NAND_: gate('nand', 'A B'),
    $_OR_: gate('or', 'A B'),
    $_NOR_: gate('nor', 'A B'),
    $_XOR_: gate('xor', 'A B'),
    $_XNOR_: gate('xnor', 'A B'),
    $_ANDNOT_: gate('and', 'A B', negatingB),
    $_ORNOT_: gate('or', 'A B', negatingB),
    $_AOI3_: gate('nor', 'A B C', paired('and')),
    $_AOI4_: gate('nor', 'A B C D', paired('and')),
    $_OAI3_: gate('nand', 'A B C', paired('or')),
    $_OAI4_: gate('nand', 'A B C D', paired('or')),
    $_NMUX_: gate('not', 'A B S', ({ gates, at }, a, b, s) => [gates.mux(s, a, b, at)]),
    $_MUX_: tree('AB', 'S'),
    $_MUX4_: tree('ABCD', 'ST'),
    $_MUX8_: tree('ABCDEFGH', 'STU'),
    $_MUX16_: tree('ABCDEFGHIJKLMNOP', 'STUV'),
    $_TBUF_: tristate('E'),
  };
}

function tristate(enable: string): CellType {
  return {
    pins: `A ${enable} Y`,
    add: (cell) => {
      const { gates, at } = cell;
      const select = cell.bit(enable);
      cell.drive(
        'Y',
        cell.input('A').map((data) => gates.mux(select, gates.constant('z', at), data, at)),
      );
    },
  };
}

/** The cells that stand for Verilog's operators. */
function operatorTypes(): Record<string, CellType> {
  const word = (pins: string, result: (cell: YosysCell) => Signal[]): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => cell.drive('Y', result(cell)),
  });
  /** Operands are signed only if all of them are. */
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
  const operands = (cell: YosysCell, pins: readonly string[], width: number): Signal[][] =>
    fitted(
      cell,
      pins,
      pins.map((pin) => cell.input(pin)),
      width,
    );
  const compared = (cell: YosysCell): (Signal | Digit)[][] =>
    fitted(cell, ['A', 'B'], [cell.bits('A'), cell.bits('B')]);
  const bitwise = (name: string, pins: string): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => {
      const outputs = cell.output('Y');
      const inputs = operands(cell, pins.split(' '), outputs.length);
      for (const [bit, output] of outputs.entries()) {
        cell.gates.apply(
          name,
          inputs.map((input) => input[bit]),
          cell.at,
          output,
          cell.use.label,
        );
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
  const free: CellType = { pins: 'Y', add: (cell) => cell.output('Y').map((net) => cell.site.wiring.free(net)) };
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
    // It marks two signals that Yosys is to prove equal, and stands for the first.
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
    $anyconst: free,
    $anyseq: free,
    $allconst: free,
    $allseq: free,
  };
}

/** Multiplexers and tables. */
function selectorTypes(): Record<string, CellType> {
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
      const output = addCover(
        cell.gates,
        { inputs, cubes: cubesOf(cell, inputs.length) },
        cell.at,
        cell.site.wiring.wire(),
      );
      cell.markAsOneGate(inputs, output);
      return output;
    }),
  };
}

/** The table of a `$sop` has two bits for each input of each cube: whether it must be 0, and whether it must be 1. */
function cubesOf(cell: YosysCell, width: number): string[] {
  const depth = cell.number('DEPTH');
  if (depth * Math.max(1, width) > cell.at.source.text.length) {
    throw new InputError({
      message: 'DEPTH is more than the table holds',
      at: cell.at,
      hint: 'have Yosys write the file again',
    });
  }
  const literal = (index: number): string =>
    '-01!'[Number(cell.digit('TABLE', 2 * index) === '1') + 2 * Number(cell.digit('TABLE', 2 * index + 1) === '1')];
  const cube = (row: number): string =>
    Array.from({ length: width }, (_, input) => literal(row * width + input)).join('');
  return Array.from({ length: depth }, (_, row) => cube(row)).filter((text) => !text.includes('!'));
}
