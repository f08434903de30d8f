import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { json, scratch } from '../support/cli.js';
import { simulate } from '../support/simulate.js';
import { CORPUS, corpusFiles, corpusPath, loadNetlist } from './corpus.js';

const equiv = (first, second, ...options) => json('equiv', corpusPath(first), corpusPath(second), ...options);

describe.skipIf(!CORPUS)('equivalence on public netlists', () => {
  test.each(corpusFiles('aiger/epfl'))('%s is its BLIF', async (file) => {
    expect(await equiv(file, file.replace('aiger', 'blif').replace('.aig', '.blif'))).toMatchObject({
      equivalent: true,
    });
  });

  test.each([
    ['blif/epfl/ctrl.blif', 'blif/epfl/ctrl_size_2023.blif'],
    ['blif/epfl/router.blif', 'bench/generated/router_abc_lut.bench'],
    ['bench/iscas85/c499.bench', 'bench/iscas85/c1355.bench', '--by-position'],
    ['bench/iscas85/c6288.bench', 'verilog/iscas85/c6288.v', '--by-position'],
    ['bench/iscas89/s27.bench', 'blif/mcnc/s27.blif'],
  ])('%s is %s', async (...argv) => {
    expect(await equiv(...argv)).toMatchObject({ equivalent: true });
  });

  test.each([
    ['bench/iscas85/c1355.bench', /(1001 = )AND/, '$1NOR'],
    ['bench/iscas85/c6288.bench', /(3001 = )NOR/, '$1NAND'],
    ['blif/epfl/multiplier.blif', /( n9000\n)../, (_, head) => `${head}--`],
  ])(
    'a copy of %s with one gate changed is caught, by a pattern that simulation confirms',
    async (file, gate, changed) => {
      const name = `changed${file.slice(file.lastIndexOf('.'))}`;
      const copy = scratch({ [name]: readFileSync(corpusPath(file), 'utf8').replace(gate, changed) })(name);
      const { equivalent, counterexample, differences } = await json('equiv', corpusPath(file), copy);
      expect(equivalent).toBe(false);
      const [output] = Object.keys(differences);
      const [before, after] = [corpusPath(file), copy].map((path) =>
        simulate(loadNetlist(path), counterexample)(output),
      );
      expect(before).not.toBe(after);
    },
  );

  test('solve finds the factors of a product on c6288', async () => {
    const netlist = loadNetlist(corpusPath('bench/iscas85/c6288.bench'));
    const ports = (direction) =>
      netlist.top.ports.filter((port) => port.direction === direction).map(({ name }) => name);
    const factors = (60917n << 16n) | 52361n;
    const read = simulate(
      netlist,
      Object.fromEntries(ports('in').map((name, i) => [name, String((factors >> BigInt(i)) & 1n)])),
    );
    const product = ports('out').map((name) => `${name}=${read(name)}`);
    const { solutions } = await json(
      'solve',
      corpusPath('bench/iscas85/c6288.bench'),
      '--inputs',
      product.join(),
      '--all',
    );
    const low = (solution) =>
      ports('in')
        .slice(0, 16)
        .reduce((sum, name, i) => sum + solution[name] * 2 ** i, 0);
    expect(solutions.map(low).sort()).toEqual([52361, 60917]);
  });
});
