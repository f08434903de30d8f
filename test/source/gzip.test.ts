import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gunzip } from '../../src/node/files.js';
import { faultsOf, netlistOf } from '../support/circuits.js';
import { run, scratch } from '../support/cli.js';

const BENCH = 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n';

test('a netlist, a library, an included file and a file of inputs may each be gzipped, whatever its name', async () => {
  const path = scratch({
    'm.v.gz': gzipSync('`include "part.vh"'),
    'part.vh': gzipSync('module m(input a, output y); inv u(a, y); endmodule'),
    'cells.V.GZ': gzipSync(Buffer.from('\uFEFFmodule inv(input a, output y); not (y, a); endmodule', 'utf16le')),
    inputs: gzipSync('a=1'),
  });
  const { stdout } = await run('check', path('m.v.gz'), '--lib', path('cells.V.GZ'), '--inputs-file', path('inputs'));
  expect(stdout).toMatch(/^y +out +0/m);
});

test('a circuit is named for its file without the .gz, and may come in several members', () => {
  const bytes = Buffer.concat([gzipSync(BENCH.slice(0, 12)), gzipSync(BENCH.slice(12))]);
  expect(netlistOf(bytes, { file: 'c1.bench.gz' })).toMatchObject({ top: { name: 'c1' }, cells: { count: 1 } });
});

test('the limit applies to what comes out', () => {
  const bytes = gzipSync(Buffer.alloc(100_001));
  expect([gunzip('a.gz', bytes, 100_001).length, gunzip('a.gz', bytes, 100_000)]).toEqual([100_001, undefined]);
});

test('a broken stream is refused, and one that is cut short is shown where it ends', () => {
  const bytes = gzipSync(BENCH, { level: 0 });
  const faultIn = (content: Uint8Array) => faultsOf(() => netlistOf(content, { file: 'a.bench.gz' }))[0];
  expect(faultIn(bytes.subarray(0, -12))).toMatchObject({ message: 'this gzipped file is cut short', at: '3:8' });
  expect(faultIn(bytes.subarray(0, 2))).toMatchObject({ message: 'this gzipped file is cut short', at: '1:1' });
  expect(faultIn(bytes.with(20, 0)).message).toBe('this gzipped file is corrupt: incorrect data check');
});
