import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readLiberty } from '../../src/formats/cells/liberty/read-liberty.js';
import { link } from '../../src/formats/linking/link.js';
import { equiv, loadCircuit, parseCircuit } from '../../src/index.js';
import { graphOf } from '../../src/netlist/graph.js';
import { Names } from '../../src/netlist/naming/names.js';
import { portsOf } from '../../src/netlist/netlist.js';
import { decode, readFile } from '../../src/source/files.js';
import { run, scratch } from '../support/cli.js';
import { simulate } from '../support/simulate.js';
import { CORPUS, corpusPath, loadNetlist } from './corpus.js';

const chip = (path: string) => corpusPath(`../chips/${path}`);
const filesIn = (folder: string) => (CORPUS ? readdirSync(chip(folder)) : []);

const PROCESSES = {
  sky130: {
    liberty: [chip('liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz')],
    models: ['primitives.v', 'sky130_fd_sc_hd.v'].map((file) => chip(`models/sky130_fd_sc_hd/${file}`)),
  },
  sg13g2: {
    liberty: [chip('liberty/sg13g2_stdcell_typ_1p20V_25C.lib')],
    models: ['sg13g2_udp.v', 'sg13g2_stdcell.v'].map((file) => chip(`models/sg13g2/${file}`)),
  },
};
const processOf = (netlist: string) => PROCESSES[netlist.split('.')[1]];

/** Every cell of a Liberty file, as a module. */
function cellsIn(path: string, logic: string) {
  const library = readLiberty(decode(readFile(path)));
  return library.definitions.map(({ name }) => link(library, [], { top: name, logic }).top);
}

describe.skipIf(!CORPUS)('real chips', () => {
  test.each(filesIn('liberty'))('every cell of %s is read', (file) => {
    const cells = cellsIn(chip(`liberty/${file}`), 'verilog');
    const boxes = cells.filter(({ blackBox }) => blackBox).map(({ name }) => name);
    expect(cells.length).toBeGreaterThan(0);
    expect(boxes.filter((name) => !/^RM_IHP/.test(name))).toEqual([]);
  });

  test.each(filesIn('netlists'))('%s opens with no warning, and is the same by Liberty and by models', async (file) => {
    // The model of IHP's bus keeper is empty, and no library here has this SRAM.
    const blackbox = file.includes('htfab') ? ['*sighold'] : file.includes('sram') ? ['RM_*'] : [];
    const { liberty, models } = processOf(file);
    const circuits = [liberty, models].map((lib) => loadCircuit(chip(`netlists/${file}`), { lib, blackbox }));
    expect(circuits.flatMap(({ notes }) => notes).filter((note) => /nothing drives|no pin|uses no/.test(note))).toEqual(
      [],
    );
    if (!file.includes('sram')) expect(await equiv(circuits[0], circuits[1])).toMatchObject({ equivalent: true });
  });

  test.each([
    ['sky130', []],
    ['sky130', ['FUNCTIONAL', 'USE_POWER_PINS']],
    ['sg13g2', []],
  ])('each cell of %s is the same by Liberty and by its model, with the macros %j', async (name, define) => {
    const { liberty, models } = PROCESSES[name];
    const modelled = readFileSync(models[1], 'utf8');
    // The model of IHP's bus keeper is empty.
    const cells = cellsIn(liberty[0], 'boolean').filter(
      (cell) => !cell.name.endsWith('sighold') && modelled.includes(`module ${cell.name} `),
    );
    const ports = cells.flatMap((cell) => cell.ports.map((port) => `${port.direction}put ${cell.name}_${port.name}`));
    const instances = cells.map(
      (cell) => `${cell.name} u_${cell.name}(${cell.ports.map((port) => `.${port.name}(${cell.name}_${port.name})`)});`,
    );
    const board = `module board(${ports});\n${instances.join('\n')}\nendmodule`;
    const [first, second] = [liberty, models].map((lib) => parseCircuit(board, { lib, define, logic: 'verilog' }));
    const inputs = Object.fromEntries(
      first.ports.filter(({ direction }) => direction === 'in').map((port) => [port.name, ['0', '1']]),
    );
    expect(cells.length).toBeGreaterThan(70);
    expect(await equiv(first, second, { inputs })).toMatchObject({ equivalent: true });
  });

  test('RTL is proved equal to its netlist, but not if a cell is changed', async () => {
    const netlist = readFileSync(chip('netlists/counter15.sky130.v'), 'utf8');
    const path = scratch({ 'same.v': netlist, 'changed.v': netlist.replace('nor2_1 _30_', 'nand2_1 _30_') });
    const verdict = async (file: string) =>
      (
        await run(
          'equiv',
          chip('dumps/b_sync_reset.rtl.v'),
          path(file),
          '--yosys',
          '--lib',
          PROCESSES.sky130.liberty[0],
        )
      ).code;
    expect([await verdict('same.v'), await verdict('changed.v')]).toEqual([0, 1]);
  });
});

/** The values of the nets of `tb.dut` at a time, by a reader that shares nothing with the product's. */
function valuesAt(path: string, time: number) {
  const [header, changes] = readFileSync(path, 'utf8').split('$enddefinitions');
  const values = new Map<string, string>();
  for (const line of changes.split('\n')) {
    if (line.startsWith('#') && Number(line.slice(1)) > time) break;
    const [, word, bit, code] = /^(?:b(\w+) |([01xz]))(\S+)/.exec(line) ?? [];
    values.set(code, word ?? bit);
  }
  const scopes: string[] = [];
  const nets = new Map<string, string>();
  for (const [, keyword, rest] of header.matchAll(/\$(scope|upscope|var)\s(.*?)\$end\b/gs)) {
    const words = rest.trim().split(/\s+/);
    if (keyword === 'scope') scopes.push(words[1]);
    else if (keyword === 'upscope') scopes.pop();
    else if (scopes.join('.') === 'tb.dut') {
      const [, width, code, written, range] = words;
      const [name, value] = [written.replace(/^\\/, ''), values.get(code)];
      const digits = value.padStart(Number(width), value[0] === '1' ? '0' : value[0]);
      for (const [place, digit] of [...digits].entries())
        nets.set(range ? `${name}[${Number.parseInt(range.slice(1), 10) - place}]` : name, digit);
    }
  }
  return nets;
}

describe.skipIf(!CORPUS).each([
  ['a_no_reset', 'tt_um_sunaofurukawa_cpu_8bit.sky130.v', 305],
  ['b_snn', 'tt_um_SNN.sky130.v', 205],
  ['b_sync_reset', 'counter15.sky130.v', 205],
  ['d_contention', 'tribus.sky130.v', 115],
  ['d_floating_input', 'tt_um_factory_test.sg13g2.v', 305],
  ['picorv32_uninit_reg', 'picorv32.sky130.v', 565],
])('given the inputs and registers of %s', (dump, file, nanoseconds) => {
  test.each(['models', 'liberty'])('every other net has its value, by %s', (reading) => {
    const dumped = valuesAt(chip(`dumps/${dump}.vcd`), 1000 * nanoseconds);
    const libraries = processOf(file)[reading].map((path) => readFile(path));
    const netlist = loadNetlist(chip(`netlists/${file}`), { logic: 'verilog', libraries });
    const names = Names.of(netlist);
    const sources = [...portsOf(netlist, 'in').map(({ signal }) => signal), ...netlist.registers.map(({ q }) => q)];
    const ours = simulate(
      netlist,
      Object.fromEntries(sources.map(names.name, names).map((name) => [name, dumped.get(name)])),
    );
    const driven = [...dumped].filter(([name]) => graphOf(netlist).drivers[names.find(name)] >= 0);
    expect(driven.length).toBeGreaterThan(0);
    expect(driven.filter(([name, value]) => ours(name) !== value)).toEqual([]);
  });
});
