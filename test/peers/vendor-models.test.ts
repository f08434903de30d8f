import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readFile } from '../../src/source/files.js';
import { scratch } from '../support/cli.js';
import { settledOutputs } from '../support/settle.js';
import { CORPUS, corpusPath, loadNetlist } from './corpus.js';
import { icarusOutputs } from './icarus.js';

const models = (...files: string[]) => files.map((file) => corpusPath(`../chips/models/${file}`));
const SKY130 = models('sky130_fd_sc_hd/primitives.v', 'sky130_fd_sc_hd/sky130_fd_sc_hd.v');
const IHP = models('sg13g2/sg13g2_udp.v', 'sg13g2/sg13g2_stdcell.v');
const SUPPLIES = { VPWR: 1, VPB: 1, KAPWR: 1, VPWRIN: 1, LOWLVPWR: 1, VGND: 0, VNB: 0 };
const WIDTH = 9;

/** Icarus drives no delayed nets, so it gets the models that have none. */
const POWERED = ['FUNCTIONAL', 'USE_POWER_PINS', 'UNIT_DELAY=#1'];
const READINGS = [
  { title: 'sky130, with no macros', files: SKY130, define: [], peerFiles: SKY130, hasPower: false },
  { title: 'sky130, functional', files: SKY130, define: ['FUNCTIONAL'], peerFiles: SKY130, hasPower: false },
  { title: 'sky130, with power pins', files: SKY130, define: ['USE_POWER_PINS'], peerFiles: SKY130, hasPower: true },
  { title: 'sky130, with both', files: SKY130, define: POWERED, peerFiles: SKY130, hasPower: true },
  { title: 'IHP', files: IHP, define: [], peerFiles: [IHP[0], ...models('sg13g2/sg13g2_stdcell.nospecify.v')] },
];

/** Each cell that has a size and an output, with its pins as its first definition declares them. */
function cellsOf(path: string) {
  const text = readFileSync(path, 'utf8').replace(/\/\/.*/g, '');
  const cells = new Map();
  for (const [body, name] of text.matchAll(/^module (\w+)\s*\(.*?endmodule/gms)) {
    const pins = (direction: string) =>
      [...body.matchAll(new RegExp(`\\b${direction}\\s+([^;]*);`, 'g'))].flatMap(([, list]) =>
        list.split(',').map((pin) => pin.trim()),
      );
    if (!cells.has(name)) cells.set(name, { name, inputs: pins('input'), outputs: pins('output') });
  }
  const isSized = ({ name }) => /_\d+$/.test(name) || !cells.has(`${name}_1`);
  return [...cells.values()].filter((cell) => isSized(cell) && cell.outputs.length > 0);
}

/** All the cells side by side, on the same inputs. */
function boardOf(cells, hasPower: boolean) {
  const outputs = cells.flatMap(({ name, outputs }) => outputs.map((pin) => `${name}__${pin}`));
  const instances = cells.map(({ name, inputs, outputs }) => {
    const pins = [
      ...inputs.filter((pin) => !(pin in SUPPLIES)).map((pin, index) => `.${pin}(a[${index}])`),
      ...inputs.filter((pin) => pin in SUPPLIES && hasPower).map((pin) => `.${pin}(1'b${SUPPLIES[pin]})`),
      ...outputs.map((pin) => `.${pin}(${name}__${pin})`),
    ];
    return `${name} u_${name}(${pins});`;
  });
  const text = `module board(input [0:${WIDTH - 1}] a, output ${outputs});\n${instances.join('\n')}\nendmodule`;
  return { path: scratch({ 'board.v': text })('board.v'), outputs };
}

/** Every tuple of some characters on the first `count` inputs. */
function allVectors(characters: string, count: number) {
  return Array.from({ length: characters.length ** count }, (_, row) =>
    [...row.toString(characters.length).padStart(count, '0')]
      .map((digit) => characters[digit])
      .join('')
      .padEnd(WIDTH, '0'),
  );
}

/** One input changes at a time, as a primitive's table has it. */
function walk(length: number) {
  const levels = new Array(WIDTH).fill(0);
  return fc.sample(fc.nat(5), { numRuns: length, unbiased: true }).map((input) => {
    levels[input] ^= 1;
    return levels.join('');
  });
}

describe.skipIf(!CORPUS).each(READINGS)('$title', ({ files, define, peerFiles, hasPower = false }) => {
  const load = (cells, logic: string) => {
    const board = boardOf(cells, hasPower);
    return {
      ...board,
      netlist: loadNetlist(board.path, { logic, define, libraries: files.map((file) => readFile(file)) }),
    };
  };

  /** The outputs that differ somewhere from what Icarus gives. */
  const differences = (cells, logic: string, vectors: string[]) => {
    const { netlist, outputs } = load(cells, logic);
    const peer = [...POWERED.map((macro) => `-D${macro}`), boardOf(cells, true).path, ...peerFiles];
    const expected = icarusOutputs(netlist, peer, vectors);
    const actual = settledOutputs(netlist, vectors).map((row) => row.replaceAll('u', 'x'));
    // Kleene's logic has no z: a tri-state output that is off may be anything.
    const agrees = (row: number, bit: number) =>
      actual[row][bit] === expected[row][bit] || (logic === 'kleene' && expected[row][bit] === 'z');
    return outputs.flatMap((output, bit) => {
      if (expected.every((row) => row[bit] === 'x')) return `${output} is never known, so nothing is compared`;
      const row = vectors.findIndex((_, row) => !agrees(row, bit));
      return row < 0 ? [] : `${output} is ${actual[row][bit]}, not ${expected[row][bit]}, at ${row}: ${vectors[row]}`;
    });
  };

  const split = () => {
    const cells = cellsOf(files[1]);
    const { netlist } = load(cells, 'verilog');
    const stateful = new Set(
      netlist.registers.map((_, index) => netlist.scopes[netlist.registerScopes[index]].prefix.split('.')[0]),
    );
    expect(netlist.registers.filter(({ doubt }) => doubt)).toEqual([]);
    return [false, true].map((hasState) => cells.filter(({ name }) => stateful.has(`u_${name}`) === hasState));
  };

  test('every combinational cell has the table that Icarus gives', () => {
    const [cells] = split();
    expect(cells.length).toBeGreaterThan(50);
    expect(differences(cells, 'kleene', allVectors('01x', 6))).toEqual([]);
    expect(differences(cells, 'verilog', [...allVectors('01x', 6), ...allVectors('01xz', 4)])).toEqual([]);
  });

  test('every sequential cell does what Icarus does, from power-up on', () => {
    const [, cells] = split();
    expect(cells.length).toBeGreaterThan(10);
    expect(differences(cells, 'verilog', walk(3000))).toEqual([]);
  });
});
