import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, InputError, loadCircuit, parseCircuit } from '../../src/index.js';
import { faultsOf, netlistOf } from '../support/circuits.js';
import { json, run, scratch } from '../support/cli.js';
import { nextStates, simulate } from '../support/simulate.js';
import { trials } from '../support/trials.js';
import { COUNTERS } from './counters.js';

const FILES = Object.keys(COUNTERS);

function expectToCount(content, options) {
  const netlist = netlistOf(content, options);
  for (const en of [0, 1]) {
    for (const count of [0, 1, 2, 3]) {
      const bits = (value) => ({ q0: String(value & 1), q1: String((value >> 1) & 1) });
      const sources = { en: String(en), ...bits(count) };
      expect(nextStates(netlist, sources)).toEqual(bits(count + en));
      expect(simulate(netlist, sources)('wrap')).toBe(String((count + en) >> 2));
    }
  }
}

describe.each(FILES)('%s', (file) => {
  test('counts', () => expectToCount(COUNTERS[file], { file }));

  test('is known by its ending in upper case, or with no ending at all', () => {
    expectToCount(COUNTERS[file], { file: file.toUpperCase() });
    expectToCount(COUNTERS[file], { file: '<stdin>' });
  });

  test.each(['kleene', 'lukasiewicz', 'bochvar', 'belnap', 'verilog', 'std_logic', 'roth'])('counts in %s', (logic) => {
    expectToCount(COUNTERS[file], { file, logic });
  });

  test('means false and true by 0 and 1', () => {
    const netlist = netlistOf(COUNTERS[file], { file, logic: 'ternary' });
    expect(nextStates(netlist, { en: '+', q0: '+', q1: '-' })).toEqual({ q0: '-', q1: '+' });
  });

  const expectNetlistOrPlace = (content: Uint8Array) => {
    try {
      expect(netlistOf(content, { file }).top.name).toBeTypeOf('string');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.diagnostics.length).toBeGreaterThan(0);
      for (const { at, hint, message } of error.diagnostics) {
        expect(at?.offset, message).toBeGreaterThanOrEqual(0);
        expect(at?.offset, message).toBeLessThanOrEqual(at.source.text.length);
        expect(hint, message).toBeTruthy();
      }
    }
  };

  test('gives a netlist or a located fault wherever it is cut short', () => {
    for (let end = 0; end < COUNTERS[file].length; end++) expectNetlistOrPlace(COUNTERS[file].subarray(0, end));
  });

  test('gives a netlist or a located fault however it is corrupted', () => {
    const text = COUNTERS[file].toString('latin1');
    const words = text.match(/\w+|\s+|\S/g);
    const insert = fc.oneof(
      fc.constantFrom(...words),
      fc.constantFrom('', '99999999999', '-1', '__proto__', 'constructor'),
      fc.nat(255).map((code) => String.fromCharCode(code)),
    );
    const edits = fc.array(fc.tuple(fc.nat(words.length), fc.nat(3), insert), { minLength: 1, maxLength: 3 });
    const property = fc.property(edits, (some) => {
      const edited = some.reduce((all, [start, count, word]) => all.toSpliced(start, count, word), words);
      expectNetlistOrPlace(Buffer.from(edited.join(''), 'latin1'));
    });
    fc.assert(property, { numRuns: trials(600) });
  });
});

describe.each(FILES.filter((file) => file !== 'counter.aig'))('%s, as saved', (file) => {
  const text = COUNTERS[file].toString();
  test.each(
    Object.entries({
      'with a byte-order mark': `\uFEFF${text}`,
      'with CRLF': text.replaceAll('\n', '\r\n'),
      'in UTF-16': Buffer.from(`\uFEFF${text}`, 'utf16le'),
      'with tabs': text.replaceAll(' ', '\t'),
      'with blanks at the ends of lines': text.replaceAll('\n', '  \n'),
      'with no last line end': text.trimEnd(),
    }),
  )('%s', (_, content) => expectToCount(content, { file }));
});

describe('a file that is not what it seems', () => {
  test.each([
    ['a.bench', '<!DOCTYPE html>\n<html></html>', 'this is a web page, not a netlist'],
    ['a.v', 'version https://git-lfs.github.com/spec/v1\n', 'this is a Git LFS pointer, not a netlist'],
    ['a.vhd', 'library ieee;', 'this is VHDL, which is not read'],
    ['a.txt', 'Dear reader,', 'this is not a netlist in any known format'],
    ['a.json', '{ "name": "x" }', 'this JSON is not a netlist'],
    ['a.net', 'INPUT(a)', 'this looks like bench, not net'],
    ['a.v', '.model m', 'this looks like blif, not verilog'],
    ['a.blif', ' \n', 'this file is empty'],
  ])('%s with %j is told so', (file, content, message) => {
    expect(faultsOf(() => netlistOf(content, { file }))).toMatchObject([{ message }]);
  });
});

describe('the options', () => {
  const files = {
    'top.v': 'module top(input a, b, output y, z); NAND2 g(.A(a), .B(b), .Y(y)); RAM r(a, z); endmodule',
    'cells.blif': '.model NAND2\n.inputs A B\n.outputs Y\n.names A B Y\n11 0\n',
    'gates.v': 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n',
  };

  test('--lib and --blackbox supply the cells', async () => {
    const path = scratch(files);
    const { levels } = await json(
      'check',
      path('top.v'),
      '--lib',
      path('cells.blif'),
      '--blackbox',
      'RAM',
      '--inputs',
      'y=0',
    );
    expect(levels.basic.signals).toMatchObject({ a: ['1'], b: ['1'], z: ['0', '1'] });
  });

  test('without them, the cells are refused by name', async () => {
    const { code, stderr } = await run('check', scratch(files)('top.v'));
    expect(code).toBe(2);
    expect(stderr).toMatch(/2 undefined cells: 'NAND2' .* and 'RAM'.*--lib FILE .Liberty.*--blackbox/s);
  });

  test('--from overrides the ending', async () => {
    const { rows } = await json('table', scratch(files)('gates.v'), '--from', 'BENCH');
    expect(rows).toEqual([
      ['0', '1'],
      ['1', '0'],
    ]);
  });

  test('the library takes the same', async () => {
    const path = scratch(files);
    const circuit = loadCircuit(path('top.v'), { lib: [path('cells.blif')], blackbox: ['RAM'] });
    expect((await check(circuit, { inputs: 'a=0' })).levels.basic.signals.y).toEqual(['1']);
    expect(parseCircuit(files['gates.v'], { file: 'a.v', from: 'bench' }).ports).toHaveLength(2);
    expect(() => parseCircuit('x', { from: 'vhdl' })).toThrow(InputError);
  });

  test('a .net file takes no cells', () => {
    const [{ hint }] = faultsOf(() => netlistOf('circuit c(a -> y) { y = a }', { blackBoxes: ['c'] }));
    expect(hint).toContain('import');
  });
});
