import { counted } from '../base/words.js';
import { chooseLogic } from '../formats/read-options.js';
import { LOGIC_NAMES } from '../logic/built-in.js';
import type { Gate } from '../logic/gate.js';
import type { Logic } from '../logic/logic.js';
import { loadLogic } from '../query/loader.js';
import { EXIT } from '../questions/question.js';
import { tableRows } from '../questions/table/question.js';
import { alignTable, heading, type Line, lineWidth, type Span, toned, widthOf } from '../render/lines.js';
import { type Command, JSON_OPTION } from './command.js';

export const LOGICS: Command<{ json: typeof JSON_OPTION }> = {
  usage: 'logics [name]',
  summary: "The logics, or one logic's values and tables",
  examples: [
    ['logics', 'the built-in logics'],
    ['logics kleene', "Kleene's truth tables"],
  ],
  positionals: { name: "A logic's name, or a .net file that defines one" },
  options: { json: JSON_OPTION },

  run({ options, positionals: { name }, caller, out }) {
    if (name === undefined) {
      const logics = LOGIC_NAMES.map((builtIn) => chooseLogic(builtIn));
      if (options.json) out.json({ logics: logics.map(logicAnswer) });
      else out.print(logicsText(logics));
    } else {
      const logic = /\.net$|^-$/i.test(name) ? loadLogic(name, caller) : chooseLogic(name);
      if (options.json) out.json(logicAnswer(logic));
      else out.print(logicText(logic));
    }
    return EXIT.done;
  },
};

function logicAnswer({ name, summary, meanings, alphabet, falseValue, trueValue, gates }: Logic): object {
  const { values, aliases } = alphabet;
  return {
    name,
    summary,
    values,
    meanings: meanings && Object.fromEntries(values.map((value, i) => [value, meanings[i]])),
    aliases: Object.fromEntries(aliases),
    false: values[falseValue],
    true: values[trueValue],
    gates: Object.fromEntries(gates.map((gate) => [gate.name, tableRows(gate)])),
  };
}

const PAGE_WIDTH = 80;
const GRID_GAP = 4;

/** Some lines that are laid out as one piece. */
type Block = readonly (readonly Span[])[];

function logicsText(logics: readonly Logic[]): Line[] {
  const rows = logics.map(({ name, alphabet, summary = '' }) => [name, alphabet.values.join(' '), summary]);
  return [
    ...alignTable([['logic', 'values', 'what it is for'].map((text) => toned('strong', text)), ...rows]),
    '',
    "circuit logics NAME shows one logic's tables. --logic NAME runs a netlist in it.",
  ];
}

function logicText(logic: Logic): Line[] {
  const { name, alphabet, summary, gates, falseValue, trueValue } = logic;
  return [
    heading(name, counted(alphabet.size, 'value'), summary),
    '',
    ...valueTable(logic),
    '',
    `False is ${alphabet.values[falseValue]} and true is ${alphabet.values[trueValue]}: an imported netlist's constants 0 and 1.`,
    'A grid has a row for each value of its first input, a column for its second.',
    ...sideBySide(gates.flatMap(grids)),
  ];
}

function valueTable({ alphabet: { values, aliases }, meanings }: Logic): Line[] {
  if (!meanings && aliases.size === 0) return [`Its values are ${values.join(' ')}.`];
  const spellings = (value: string): string =>
    [...aliases.keys()].filter((alias) => aliases.get(alias) === value).join(' ');
  const columns = [
    ['value', ...values],
    ...(meanings ? [['meaning', ...meanings]] : []),
    ...(aliases.size > 0 ? [['also written', ...values.map(spellings)]] : []),
  ];
  return alignTable(
    columns[0].map((_, row) => columns.map((column) => toned(row === 0 ? 'strong' : undefined, column[row]))),
  );
}

/** A gate's outputs over its last two inputs: one grid for each value of any others, as in `mux(0, a, b)`. */
function grids(gate: Gate): Block[] {
  const { alphabet, inputCount } = gate;
  const { values, size } = alphabet;
  const pins = gate.columns.slice(0, inputCount).map(({ name }) => name);
  if (inputCount === 0) return [[[toned('strong', gate.name), `() = ${values[gate.evaluate([])]}`]]];

  const width = Math.max(...values.map(widthOf));
  const pad = (text: string): string => text + ' '.repeat(width - widthOf(text));
  const line = (label: string, cells: readonly string[]): Span[] => [
    pad(label),
    toned('faint', ' │ '),
    cells.map(pad).join(' '),
  ];
  const rule = toned('faint', `${'─'.repeat(width + 1)}┼${'─'.repeat(size * (width + 1))}`);
  const labels = inputCount === 1 ? [''] : values;
  const blocks: Block[] = [];
  for (let first = 0; first < gate.rowCount; first += labels.length * size) {
    const args = pins.map((pin, i) => (i < inputCount - 2 ? values[gate.value(first, i)] : pin));
    const outputs = (row: number): string[] =>
      values.map((_, column) => values[gate.value(first + row * size + column, inputCount)]);
    blocks.push([
      [toned('strong', gate.name), `(${args.join(', ')})`],
      line('', values),
      [rule],
      ...labels.map((label, row) => line(label, outputs(row))),
    ]);
  }
  return blocks;
}

/** Blocks from left to right, in as many bands as the page needs. Those in a band are equally tall. */
function sideBySide(blocks: readonly Block[]): Line[] {
  const bands: Block[][] = [];
  let used = 0;
  for (const block of blocks) {
    const band = bands.at(-1);
    if (band?.[0].length === block.length && used + blockWidth(block) <= PAGE_WIDTH) band.push(block);
    else {
      bands.push([block]);
      used = 0;
    }
    used += blockWidth(block) + GRID_GAP;
  }
  return bands.flatMap((band) => {
    const widths = band.map((block) => blockWidth(block) + GRID_GAP);
    const padded = (line: readonly Span[], i: number): Span[] => [...line, ' '.repeat(widths[i] - lineWidth(line))];
    return ['', ...band[0].map((_, row) => band.flatMap((block, i) => padded(block[row], i)))];
  });
}

function blockWidth(block: Block): number {
  return block.reduce((width, line) => Math.max(width, lineWidth(line)), 0);
}
