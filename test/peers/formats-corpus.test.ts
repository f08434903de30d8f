import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { faultsOf } from '../support/circuits.js';
import { BIN, run } from '../support/cli.js';
import { outputsFor, portNames, simulate } from '../support/simulate.js';
import { CORPUS, corpusFiles, corpusPath, loadNetlist } from './corpus.js';
import { vectorsFor } from './icarus.js';

/** The files that are refused: why, and the black boxes that make them load. */
const REFUSED: Record<string, { reason: RegExp; blackBoxes?: string }> = {
  'bench/invalid/s208.1.bench': { reason: /web page/ },
  'blif/dialects/gatesi.blif': { reason: /undefined cell/ },
  'verilog/dialects/kyupy_b01.v': { reason: /undefined cell/ },
  'verilog/dialects/kyupy_gates.v': { reason: /undefined cell/, blackBoxes: 'AND2_X1 NAND2_X1 OAI21_X1 MUX2_X1' },
  'verilog/dialects/s27_cadence.v': { reason: /undefined cell/ },
  'verilog/dialects/s27_circuitgraph.v': { reason: /undefined cell 'ff'/, blackBoxes: 'ff' },
  'verilog/iscas89/s1196.v': { reason: /undefined cell 'dff'/, blackBoxes: 'dff' },
  'verilog/iscas89/s298.v': { reason: /switch-level/, blackBoxes: 'dff' },
  'yosys-json/d3-hwschematic/subModuleBlackbox.json': { reason: /undefined cell/, blackBoxes: 'subSubModuleBlackbox' },
  'yosys-json/netlistsvg/generics.json': { reason: /undefined cell/, blackBoxes: 'PLL MIG counter sync businterface' },
  'yosys-json/netlistsvg/hyperedges.json': { reason: /is an input, but has another driver/ },
};

/** Ports are matched by name. */
function expectSameOutputs(files: string[]) {
  const netlists = files.map((file) => loadNetlist(corpusPath(file)));
  const [inputs, outputs] = [portNames(netlists[0], 'in'), portNames(netlists[0], 'out')];
  for (const vector of ['01', '00001', '01111'].flatMap((mix) => vectorsFor(netlists[0], mix, 6))) {
    const sources = Object.fromEntries(inputs.map((name, bit) => [name, vector[bit]]));
    const expected = outputsFor(netlists[0], vector);
    expect(expected).toMatch(/^[01]+$/);
    for (const other of netlists.slice(1)) expect(outputs.map(simulate(other, sources)).join('')).toBe(expected);
  }
}

describe.skipIf(!CORPUS)('the corpus', () => {
  test.each(corpusFiles().filter((file) => !REFUSED[file]))('%s loads, and has no conflict', async (file) => {
    const { code, stderr } = await run('check', corpusPath(file), '--level', 'basic');
    expect(code, stderr).toBe(0);
  });

  test.each(Object.entries(REFUSED))('%s is refused', (file, { reason, blackBoxes }) => {
    for (const { message } of faultsOf(() => loadNetlist(corpusPath(file)))) expect(message).toMatch(reason);
    if (blackBoxes)
      expect(loadNetlist(corpusPath(file), { blackBoxes: blackBoxes.split(' ') }).top.ports).not.toEqual([]);
  });

  test.each(corpusFiles('aiger/epfl').map((file) => basename(file, '.aig')))(
    '%s is one circuit in three formats',
    (name) => {
      expectSameOutputs([`aiger/epfl/${name}.aig`, `blif/epfl/${name}.blif`, `verilog/epfl/${name}.v`]);
    },
  );

  test.each([
    ['verilog/iscas85/c432.v', 'yosys-json/generated/c432_gates.json'],
    ['verilog/74xxx/74181.v', 'yosys-json/generated/74181_hier.json'],
    ['blif/epfl/ctrl.blif', 'yosys-json/generated/ctrl_lut.json'],
    ['blif/epfl/ctrl.blif', 'bench/generated/ctrl_abc_gates.bench'],
    ['blif/epfl/router.blif', 'bench/generated/router_abc_lut.bench'],
    ['verilog/dialects/c17_yosys_lut.v', 'verilog/dialects/c17_yosys_noexpr.v'],
  ])('%s agrees with %s', (...files) => expectSameOutputs(files));

  test.each(['aiger/epfl/div.aig', 'blif/epfl/div.blif', 'verilog/epfl/div.v'])(
    '%s is checked in under 500 MB',
    (file) => {
      const report = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";
      const output = execFileSync(
        process.execPath,
        ['--import', report, BIN, 'check', corpusPath(file), '--inputs', 'a=1000,b=7'],
        {
          encoding: 'utf8',
        },
      );
      expect(output).toMatch(/quotient.* (?:142|0x0*8e)\b/);
      expect(Number(output.trim().split('\n').at(-1))).toBeLessThan(500_000);
    },
  );
});
