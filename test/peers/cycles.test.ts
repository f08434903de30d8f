import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, loadCircuit, xcheck } from '../../src/index.js';
import { loaderOf } from '../../src/library/circuit.js';
import { statesOf } from '../../src/netlist/boundary.js';
import { run, scratch } from '../support/cli.js';
import { CORPUS, corpusPath } from './corpus.js';
import { icarusCycles } from './icarus-cycles.js';

const chips = (file: string) => corpusPath(`../chips/${file}`);
const SKY130 = {
  liberty: chips('liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz'),
  models: ['primitives.v', 'sky130_fd_sc_hd.v'].map((file) => chips(`models/sky130_fd_sc_hd/${file}`)),
};
const IHP = {
  models: ['sg13g2_udp.v', 'sg13g2_stdcell.nospecify.v'].map((file) => chips(`models/sg13g2/${file}`)),
};

/** Where one input both closes a latch and changes its data, Icarus lets the shorter path win. This gives the hold time. */
const HELD_LATCH = `module held_latch(input D, GATE_N, RESET_B, output Q);
  wire #1 late = D;
  sg13g2_dllrq_1 latch(.D(late), .GATE_N(GATE_N), .RESET_B(RESET_B), .Q(Q));
endmodule`;

const bits = (count: number) => fc.sample(fc.constantFrom('0', '1'), { numRuns: count, unbiased: true });
const inputsOf = (circuit, clock?: string) =>
  circuit.ports.flatMap(({ name, direction }) =>
    direction === 'in' && name !== clock && !/^V(PWR|GND|DD|SS)$/.test(name) ? name : [],
  );

/** Random values for every input in every cycle, by names such as `a@3`, with any reset asserted at first. */
function stimulusFor(inputs: string[], cycles: number) {
  const random = bits(inputs.length * cycles);
  const stimulus = {};
  for (let cycle = 0; cycle < cycles; cycle++)
    for (const input of inputs)
      stimulus[`${input}@${cycle}`] = /^(rst_n|resetn)$/.test(input) ? `${Number(cycle > 2)}` : random.pop();
  return stimulus;
}

/** Compares the outputs and the registers. A signal that `basic` does not fix at 0 or 1 must be X to Icarus. */
async function expectAsIcarus(circuit, clock: string | undefined, cycles: number, peer) {
  const outputs = circuit.ports.flatMap(({ name, direction }) => (direction === 'out' ? name : []));
  const states = statesOf(loaderOf(circuit).netlist()).map(({ name }) => name);
  const watched = [...outputs, ...states.filter((name) => !/\.state$/.test(name))];
  const inputs = stimulusFor(inputsOf(circuit, clock), cycles);
  const { signals } = (await check(circuit, { cycles, inputs, levels: ['basic'] })).levels.basic;
  const digit = (values) => (/^[01]$/.test(values.join()) ? values[0] : 'x');
  const ours = Array.from({ length: cycles }, (_, cycle) =>
    watched.map((name) => digit(signals[`${name}@${cycle}`])).join(''),
  );
  expect(ours).toEqual(icarusCycles({ ...peer, ports: circuit.ports, top: circuit.name, inputs, cycles, watched }));
  expect(ours.join('')).toMatch(/[01]/);
}

/** A `.bench` file as a module on the clock `clock`, by a translation that shares nothing with our reader. */
function benchAsVerilog(path: string, name: string) {
  const text = readFileSync(path, 'utf8').replace(/#.*/g, '');
  const names = (list: string) => list.split(',').map((net) => `\\${net.trim()} `);
  const ports = [...text.matchAll(/(IN|OUT)PUT\((.*)\)/g)].map(
    ([, way, net]) => `${way.toLowerCase()}put ${names(net)}`,
  );
  const gates = [...text.matchAll(/(\S+)\s*=\s*(\w+)\((.*)\)/g)].map(([, net, type, pins], i) =>
    type === 'DFF'
      ? `reg r${i}_; always @(posedge clock) r${i}_ <= ${names(pins)}; assign ${names(net)} = r${i}_;`
      : `${type.toLowerCase().replace('buff', 'buf')} (${names(net)}, ${names(pins)});`,
  );
  return `module \\${name} (input clock, ${ports});\n${gates.join('\n')}\nendmodule\n`;
}

describe.skipIf(!CORPUS)("with all inputs given, basic in Kleene's logic equals Icarus cycle for cycle", () => {
  test.each(['s27', 's298', 's1196', 's5378', 's38417'])('on %s', async (name) => {
    const path = corpusPath(`bench/iscas89/${name}.bench`);
    const circuit = loadCircuit(path, { logic: 'kleene' });
    const files = [scratch({ 'peer.v': benchAsVerilog(path, circuit.name) })('peer.v')];
    await expectAsIcarus(circuit, undefined, 20, { files, clock: 'clock' });
  });

  test.each([
    ['counter15.sky130.v', SKY130],
    ['picorv32.sky130.v', SKY130],
    ['tt_um_SNN.sky130.v', SKY130],
    ['tt_um_factory_test.sky130.v', SKY130],
    ['tt_um_sunaofurukawa_cpu_8bit.sky130.v', SKY130],
    ['tt_um_topLevel_derekabarca.sky130.v', SKY130],
    ['tt_um_rejunity_snn.sky130.v.gz', SKY130],
    ['tt_um_factory_test.sg13g2.v', IHP],
    ['tt_um_top_mole99.sg13g2.v', IHP],
    ['tt_um_vc32_cpu.sg13g2.v.gz', IHP],
  ])("on %s, with its vendor's models", async (file, { models }) => {
    const path = chips(`netlists/${file}`);
    const text = `${file.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)}`;
    const define = ['FUNCTIONAL', 'UNIT_DELAY=#1', ...(text.includes('.VPWR(') ? ['USE_POWER_PINS'] : [])];
    // Icarus stops at a stray word in sky130's file, and at the fills that no model defines.
    const sources = models.map((model) => readFileSync(model, 'utf8').replace(/^`endif \w+$/gm, '`endif'));
    const netlist = text
      .replace(/^\s*(sky130_\w+__|sg13g2_)(decap|fill|tap)\w*\s[^;]*;/gm, '')
      .replaceAll('sg13g2_dllrq_1 ', 'held_latch ');
    const files = [
      scratch({ 'peer.v': [...sources, '`default_nettype wire', HELD_LATCH, netlist].join('\n') })('peer.v'),
    ];
    const circuit = loadCircuit(path, { logic: 'kleene', lib: models, define });
    await expectAsIcarus(circuit, 'clk', 24, { files, clock: 'clk', define });
  });
});

describe.skipIf(!CORPUS)("exact agrees with Yosys's sat -seq", () => {
  test.each(['s27', 's298', 's1196'])('on %s, given some inputs and the last outputs', async (name) => {
    const path = corpusPath(`bench/iscas89/${name}.bench`);
    const circuit = loadCircuit(path);
    const cycles = 4;
    const [inputs, outputs] = ['in', 'out'].map((way) =>
      circuit.ports.filter(({ direction }) => direction === way).map(({ name }) => name),
    );
    const stimulus = stimulusFor(inputs, cycles);
    const simulated = (await check(circuit, { cycles, init: 'zero', inputs: stimulus, levels: ['basic'] })).levels.basic
      .signals;
    const given = Object.fromEntries([
      ...Object.entries(stimulus).filter((_, i) => i % 3 > 0),
      ...outputs.map((output) => [`${output}@${cycles - 1}`, simulated[`${output}@${cycles - 1}`][0]]),
    ]);
    const { signals } = (await check(circuit, { cycles, inputs: given, levels: ['exact'] })).levels.exact;

    const states = statesOf(loaderOf(circuit).netlist()).map(({ name }) => name);
    const asked = [...states, ...inputs].map((signal) => `${signal}@${cycles - 2}`);
    const set = ([timed, value]) => `-set-at ${Number(timed.split('@')[1]) + 1} \\${timed.split('@')[0]} ${value}`;
    const questions = asked.flatMap((timed) => ['0', '1'].map((value) => [timed, value]));
    const script = questions.map(
      (question) => `sat -seq ${cycles} ${[...Object.entries(given), question].map(set).join(' ')}`,
    );
    const file = scratch({ 'peer.v': benchAsVerilog(path, circuit.name) });
    writeFileSync(
      file('peer.ys'),
      [`read_verilog ${file('peer.v')}`, 'proc', ...script.filter((_, i) => !(questions[i][0] in given))].join('\n'),
    );
    const log = execFileSync('yosys', ['-s', file('peer.ys')], { encoding: 'utf8', maxBuffer: 2 ** 28 });
    const theirs = [...log.matchAll(/SAT solving finished - (no )?model found/g)].map(([, no]) => !no);
    const ours = questions
      .filter(([timed]) => !(timed in given))
      .map(([timed, value]) => signals[timed].includes(value));
    expect(ours).toEqual(theirs);
    expect(new Set(ours).size).toBe(2);
  });
});

describe.skipIf(!CORPUS)('the flip-flops that are X after ten cycles of reset are those of the dumps', () => {
  const TINY = 'rst_n=0,ena=1,uio_in=0';
  const PICO = 'resetn=0,mem_ready=0,mem_rdata=0,pcpi_wr=0,pcpi_rd=0,pcpi_wait=0,pcpi_ready=0,irq=0';
  const CASES = [
    ['tt_um_sunaofurukawa_cpu_8bit', `${TINY},ui_in=0x31`, 4, 'real', /^instruction\[[0-3]\]/],
    ['counter15', 'rst_n=0,go=0,stop=0', 2, 'false', /^count\[[12]\]/],
    ['tt_um_topLevel_derekabarca', `${TINY},ui_in=0`, 4, 'real', /^synapse[12]\.delay_counter\[[01]\]/],
    ['tt_um_SNN', `${TINY},ui_in=0`, 25, 'false', /neuron[4-8]\./],
    ['picorv32', PICO, 1326, 'real', /@10$/],
  ] as const;
  for (const [by, lib] of Object.entries({ Liberty: [SKY130.liberty], models: SKY130.models })) {
    test.each(CASES)(`in %s, by ${by}`, async (name, inputs, count, verdict, names) => {
      const { registers } = await xcheck(loadCircuit(chips(`netlists/${name}.sky130.v`), { lib }), {
        cycles: 11,
        inputs,
      });
      expect(Object.values(registers).map(({ x }) => x)).toEqual(new Array(count).fill(verdict));
      for (const register of Object.keys(registers)) expect(register).toMatch(names);
    });
  }
});

test.each([
  ['circuits/lock.net', '--inputs', 'open@5=1'],
  ['circuits/ripple.net', '--logic', 'kleene', '--inputs', 'cin=u'],
  ['circuits/counter.net', '--logic', 'belnap', '--inputs', 'en@2=b'],
  ['circuits/counter.v', '--lib', 'circuits/cells.lib'],
])("GTKWave's vcd2fst takes in the whole of a dump of %s", async (...argv) => {
  const path = scratch();
  expect((await run('solve', ...argv, '--cycles', '6', '-o', path('run.vcd'))).code).toBe(0);
  execFileSync('vcd2fst', [path('run.vcd'), path('run.fst')]);
  const outline = (text: string) => ({
    variables: text.match(/^\$var .*/gm).map((line) => line.split(/\s+/)[4]),
    changes: text.split('$enddefinitions')[1].match(/^[01xzbs]/gm).length,
  });
  expect(outline(execFileSync('fst2vcd', [path('run.fst')], { encoding: 'utf8' }))).toEqual(
    outline(readFileSync(path('run.vcd'), 'utf8')),
  );
});
