import { counted, quoted } from '../../base/words.js';
import { Gate } from '../../logic/gate.js';
import { type Digit, meaningOf, readAs } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place } from '../../source/source.js';
import { addCover } from '../linking/cover.js';
import type { Site } from '../linking/definition.js';
import { beyondSynthesis } from './refusals.js';
import type { ModuleSyntax } from './syntax.js';

/** As many as the standard asks of every tool. */
const MAX_INPUTS = 10;
const MAX_TABULATED_ROWS = 2 ** 20;

/** The input values that each symbol of a table matches. A primitive reads `z` as `x`. */
const MATCHES: Readonly<Record<string, readonly string[]>> = {
  '0': ['0'],
  '1': ['1'],
  x: ['x'],
  b: ['0', '1'],
  '?': ['0', '1', 'x'],
};

interface Row {
  readonly at: Place;
  readonly inputs: string;
  readonly output: Digit;
}

/** Gives a combinational user-defined primitive its function. Its ports are declared already. */
export function addTable(table: ModuleSyntax['table'], site: Site): void {
  const { wiring, gates } = site;
  const { name, at, logic } = wiring.builder;
  const [output, ...inputs] = portsOf(site);
  const rows = table.map((row) => readRow(row, inputs.length, name));
  const outputs = outputsOf(rows);

  const isLikeVerilog = meaningOf(logic, 'x') !== undefined && meaningOf(logic, 'z') !== undefined;
  if (isLikeVerilog && logic.alphabet.size ** inputs.length <= MAX_TABULATED_ROWS) {
    const levels = logic.alphabet.values.map((_, value) => readAs(logic, value));
    const pins = [...wiring.terminals.slice(1), wiring.terminals[0]].map((port) => port.name);
    const gate = Gate.tabulate(name, logic.alphabet, pins, (values) => {
      return meaningOf(logic, outputs.get(values.map((value) => levels[value]).join(''))?.output ?? 'x') as number;
    });
    wiring.gate(gate, [...inputs, output], at);
    return;
  }

  // Any other logic has its own view of undefined inputs, so it gets the rows on 0 and 1 as a cover.
  const cover = (digit: Digit, result?: Signal): Signal => {
    const chosen = rows.filter((row) => row.output === digit && !row.inputs.includes('x'));
    return addCover(gates, { inputs, cubes: chosen.map((row) => row.inputs.replace(/[b?]/g, '-')) }, at, result);
  };
  const defined = [...outputs].filter(([values, row]) => !values.includes('x') && row.output !== 'x');
  if (defined.length === 2 ** inputs.length) cover('1', output);
  else
    gates.apply(
      'or',
      [cover('1'), gates.apply('and', [gates.not(cover('0'), at), gates.constant('x', at)], at)],
      at,
      output,
    );
}

function portsOf({ wiring: { terminals, builder } }: Site): Signal[] {
  const isWellFormed = terminals.every(
    ({ direction, bits }, index) => bits.length === 1 && direction === (index ? 'in' : 'out'),
  );
  if (isWellFormed && terminals.length > 1 && terminals.length <= MAX_INPUTS + 1)
    return terminals.map(({ bits }) => bits[0].signal);
  throw new InputError({
    message: `the ports of ${quoted(builder.name)} are not those of a primitive`,
    at: builder.at,
    hint: `it has one output and then from 1 to ${MAX_INPUTS} inputs, each of one bit`,
  });
}

function readRow({ at, symbols }: ModuleSyntax['table'][number], inputCount: number, name: string): Row {
  const [inputs, output, nextState] = symbols.toLowerCase().split(':');
  if (nextState !== undefined) throw beyondSynthesis('a sequential primitive', at, name);
  if (/^[01xb?]*$/.test(inputs) && inputs.length === inputCount && /^[01x]$/.test(output))
    return { at, inputs, output: output as Digit };
  throw new InputError({
    message: `this is not a row for a primitive with ${counted(inputCount, 'input')}`,
    at,
    hint: 'a row has 0, 1, x, b or ? for each input, then a colon, then 0, 1 or x',
  });
}

/** The row that matches each tuple of inputs. Where none does, the output is `x`. */
function outputsOf(rows: readonly Row[]): Map<string, Row> {
  const outputs = new Map<string, Row>();
  for (const row of rows) {
    const tuples = [...row.inputs].reduce(
      (heads, symbol) => heads.flatMap((head) => MATCHES[symbol].map((value) => head + value)),
      [''],
    );
    for (const tuple of tuples) {
      const other = outputs.get(tuple) ?? row;
      if (other.output !== row.output) {
        const also = { at: other.at, label: `this row gives ${other.output}` };
        throw new InputError({
          message: `two rows disagree on the inputs ${tuple}`,
          at: row.at,
          also,
          hint: 'narrow one of them',
        });
      }
      outputs.set(tuple, other);
    }
  }
  return outputs;
}
