import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, loadCircuit, trace } from '../../src/index.js';
import { scratch } from '../support/cli.js';
import { readAll, readLiterally } from '../support/dumps.js';
import { CORPUS, corpusPath } from './corpus.js';

const chip = (path: string) => corpusPath(`../chips/${path}`);
const LIBRARIES = {
  Liberty: {
    sky130: ['liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz'],
    sg13g2: ['liberty/sg13g2_stdcell_typ_1p20V_25C.lib'],
  },
  models: {
    sky130: ['models/sky130_fd_sc_hd/primitives.v', 'models/sky130_fd_sc_hd/sky130_fd_sc_hd.v'],
    sg13g2: ['models/sg13g2/sg13g2_udp.v', 'models/sg13g2/sg13g2_stdcell.v'],
  },
};
const NETLISTS = {
  a_no_reset: 'tt_um_sunaofurukawa_cpu_8bit.sky130',
  b_sync_reset: 'counter15.sky130',
  b_converges: 'tt_um_topLevel_derekabarca.sky130',
  b_snn: 'tt_um_SNN.sky130',
  c_power_open: 'tt_um_factory_test.sky130',
  d_floating_input: 'tt_um_factory_test.sg13g2',
  d_contention: 'tribus.sky130',
  e_gated_clock: 'tt_um_top_mole99.sg13g2',
  f_ihp_delayed: 'tt_um_factory_test.sg13g2',
  f_no_functional: 'tt_um_factory_test.sky130',
  picorv32_uninit_reg: 'picorv32.sky130',
};

function circuitOf(dump: string, by: string) {
  const netlist = NETLISTS[dump.split('.')[0]];
  return loadCircuit(chip(`netlists/${netlist}.v`), {
    lib: LIBRARIES[by][netlist.split('.')[1]].map(chip),
    logic: 'verilog',
  });
}

/** For each dump, its root as `signal kind time`, and then `signal, nanoseconds, verdict` for each question. */
const CASES = [
  [
    'a_no_reset.vcd',
    /^instruction\[\d\] power-up 0$/,
    [
      'uo_out[0] 300 real',
      'uo_out[3] 300 false 1',
      'uo_out[7] 300 false 0',
      'uo_out[3] 215 real',
      'uo_out[7] 215 real',
    ],
  ],
  [
    'b_sync_reset.vcd',
    /^count\[[12]\] power-up 0$/,
    [
      'count[1] 199 false 0',
      'count[2] 199 false 0',
      'count[0] 300 false 1',
      'count[1] 300 false 0',
      'count[2] 300 false 1',
      'count[3] 300 false 0',
    ],
  ],
  [
    'b_converges.vcd',
    /^synapse[12]\.delay_counter\[[01]\] power-up 0$/,
    ['uo_out[0] 199 real', 'uo_out[0] 495 real', 'uo_out[0] 515 false 1', 'uo_out[0] 599 false 1'],
  ],
  [
    'b_snn.vcd',
    /^spiking_network_demo\.neuron[4-8]\.\S+ power-up 0$/,
    ['uo_out[0] 199 false 0', 'uo_out[1] 199 false 0', 'uo_out[0] 599 false 0', 'uo_out[1] 599 false 0'],
  ],
  ['c_power_open.vcd', /^V(PWR|GND) power 0$/, ['uo_out[2] 300 setup 1']],
  ['d_floating_input.vcd', /^ui_in\[0\] input 300000$/, ['uo_out[0] 305 real', 'uo_out[2] 305 false 1']],
  ['d_contention.vcd', /^bus contention 100000$/, ['y 140 real']],
  ['d_contention.vcd', /^bus floating 200000$/, ['y 240 real']],
  ['e_gated_clock.vcd', /^uio_in\[1\] input 1560000$/, ['top_inst.background_inst.color1[0] 3200 real']],
  ['e_gated_clock.fst', /^uio_in\[1\] input 1560000$/, ['top_inst.background_inst.color1[0] 3200 real']],
  ['f_ihp_delayed.vcd', /^rst_n_i model 0$/, ['uo_out[2] 300 setup 1']],
  ['f_no_functional.vcd', /^rst_n_i model 0$/, ['uo_out[2] 300 setup 1']],
  ['picorv32_uninit_reg.vcd', /^cpuregs\[5\]\[0\] power-up 0$/, ['mem_wdata[0] 560 real']],
];

describe.skipIf(!CORPUS).each(['Liberty', 'models'])('real chips, by %s', (by) => {
  const traced = async (circuit, dump, signal, nanoseconds) =>
    (await trace(circuit, chip(`dumps/${dump}`), signal, { at: `${nanoseconds}ns` })).signals[signal];

  test.each(CASES)('%s has the root %s', async (dump, root, questions) => {
    const circuit = circuitOf(dump, by);
    for (const question of questions) {
      const [signal, time, x, value] = question.split(' ');
      const answer = await traced(circuit, dump, signal, time);
      expect([answer.x, answer.value], question).toEqual([x, value]);
      expect(Object.values(answer.roots[0]).join(' '), question).toMatch(root);
    }
  });

  test('a path leads through a clock gate, at the times of the waveform', async () => {
    const { path } = await traced(
      circuitOf('e_gated_clock', by),
      'e_gated_clock.vcd',
      'top_inst.background_inst.color1[0]',
      3200,
    );
    const steps = path.filter(({ signal }) => !signal.startsWith('_'));
    expect(
      steps.map(({ signal, time, pin = '' }) => `${signal.split('.').at(-1)} ${time / 1000} ${pin}`.trim()),
    ).toEqual([
      'uio_in[1] 1560',
      'pipe[0] 1570',
      'spi_mosi_sync 1590',
      'spi_cmd[0] 1730',
      'reg_gclk[0] 3110 GATE',
      'color1[0] 3110 GATE_N',
    ]);
  });

  test('a false X names the cells where it reconverges', async () => {
    const { gates } = await traced(circuitOf('b_sync_reset', by), 'b_sync_reset.vcd', 'count[2]', 199);
    expect(gates.find(({ instance }) => instance === '_41_').sources.sort()).toEqual(['count[1]', 'count[2]']);
  });

  test.each([
    ['a_no_reset', { real: 4 }],
    ['b_sync_reset', { false: 2 }],
    ['b_snn', { false: 25 }],
    ['picorv32_uninit_reg', { real: 1326 }],
  ])('the registers of %s at 199 ns are %o', async (dump, expected) => {
    const circuit = circuitOf(dump, by);
    const { signals } = await trace(circuit, chip(`dumps/${dump}.vcd`), circuit.ports[0].name, {
      at: '199ns',
      registers: true,
    });
    const tally = {};
    for (const { x } of Object.values(signals)) tally[x] = (tally[x] ?? 0) + 1;
    expect(tally).toEqual(expected);
  });

  test.each([
    ['a_no_reset', 205],
    ['a_no_reset', 300],
    ['b_snn', 395],
    ['d_floating_input', 305],
    ['d_contention', 105],
    ['e_gated_clock', 3205],
    ['picorv32_uninit_reg', 560],
  ])('given the inputs and registers of %s at %d ns, every other net has the value in the dump', async (dump, time) => {
    const file = chip(`dumps/${dump}.vcd`);
    const answer = await check(circuitOf(dump, by), { vcd: file, at: `${time}ns`, levels: ['basic'] });
    const dumped = [...readLiterally(readFileSync(file, 'latin1'), time * 1000)].flatMap(([path, digits]) => {
      const [, name, left] = /^tb dut \\?(\S+)(?: \[(\d+):\d+\])?$/.exec(path) ?? [];
      return name ? [...digits].map((digit, i) => [left ? `${name}[${left - i}]` : name, digit]) : [];
    });
    const { signals } = answer.levels.basic;
    // A net that nothing drives is free to us, and z to a simulator.
    const compared = dumped.filter(([name, digit]) => signals[name] && (digit !== 'z' || signals[name].length === 1));
    expect(compared.length).toBeGreaterThan(0.9 * dumped.filter(([, digit]) => digit !== 'z').length);
    expect(compared.filter(([name, digit]) => signals[name].join() !== digit)).toEqual([]);
  });
});

describe.skipIf(!CORPUS)('dialects', () => {
  test.each(CORPUS ? readdirSync(chip('dumps/dialects')) : [])(
    "%s has the values that GTKWave's converters give it",
    async (name) => {
      const [file, path] = [chip(`dumps/dialects/${name}`), scratch()];
      if (name.endsWith('.vcd')) execFileSync('vcd2fst', [file, path('dump.fst')], { stdio: 'ignore' });
      const text = execFileSync('fst2vcd', [name.endsWith('.vcd') ? path('dump.fst') : file], {
        encoding: 'latin1',
        maxBuffer: 2 ** 28,
      });
      const times = text.match(/(?<=^#)\d+/gm).map(Number);
      const ours = await readAll(file);
      const unspaced = (values) => new Map([...values].map(([path, digits]) => [path.replaceAll(' ', ''), digits]));
      for (const time of times.filter((_, i) => i % Math.ceil(times.length / 40) === 0 || i === times.length - 1)) {
        const theirs = unspaced(readLiterally(text, time));
        expect(theirs.size).toBeGreaterThan(0);
        expect(unspaced(ours.valuesAt(time)), `at ${time}`).toEqual(theirs);
      }
    },
  );
});
