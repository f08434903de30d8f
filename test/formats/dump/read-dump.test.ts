import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChangeLog } from '../../../src/formats/dump/change-log.js';
import { Timescale } from '../../../src/formats/dump/timescale.js';
import { scratch } from '../../support/cli.js';
import { readAll, readLiterally } from '../../support/dumps.js';
import { trials } from '../../support/trials.js';

const HEADER = `$timescale 10 ps $end
$scope module tb $end
$var wire 1 ! a $end
$var reg 4 !" v [3:0] $end
$var real 64 $ r $end
$upscope $end
$enddefinitions $end
`;
const BODY = '#0\n$dumpvars\n0!\nbx1 !"\nr0.5 $\n$end\n#10\n1!\nb10 !"\n#20\nZ!\n#30\n';

const read = (content, until?) => readAll(scratch({ 'd.vcd': content })('d.vcd'), until);
const valuesIn = (dump, times) => times.map((time) => [...dump.valuesAt(time).values()].join(' '));
const faultIn = (content) =>
  read(content).catch(({ faults: [{ line, column, message }] }) => `${line}:${column} ${message}`);

test.each([
  ['as it is', (text) => text],
  ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['on one line', (text) => text.replaceAll('\n', ' ')],
  ['with no last line end', (text) => text.trimEnd()],
  ['with a byte-order mark', (text) => `\uFEFF${text}`],
  ['in UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['with keywords in capitals', (text) => text.replace(/\$[a-z]+/g, (word) => word.toUpperCase())],
  ['with a comment among its changes', (text) => text.replace('#10', '$comment 1! #99 $end\n#10')],
  ["with VHDL's values", (text) => text.replace('bx1', 'bUH').replace('0!', 'L!')],
  ['gzipped', (text) => gzipSync(text)],
])('a dump reads the same %s', async (_, saved) => {
  const dump = await read(saved(HEADER + BODY));
  expect(valuesIn(dump, [0, 9, 10, 30])).toEqual(['0 xxx1', '0 xxx1', '1 0010', 'z 0010']);
  expect([dump.start, dump.end, dump.timescale.name, dump.notes]).toEqual([0, 30, '10ps', []]);
});

test('random dumps, longer than a chunk, have the values that a literal reading gives', async () => {
  const code = fc.stringMatching(/^[!-~]{1,9}$/);
  const variables = fc.uniqueArray(fc.tuple(code, fc.constantFrom(1, 1, 3, 40)), {
    minLength: 1,
    selector: ([code]) => code,
  });
  const change = fc.tuple(fc.nat(), fc.stringMatching(/^[01xz]{1,5}$/));
  const property = fc.asyncProperty(
    variables,
    fc.array(fc.array(change), { minLength: 1 }),
    fc.nat(400),
    async (declared, steps, shift) => {
      const line = ([pick, digits]) => {
        const [code, width] = declared[pick % declared.length];
        return width === 1 ? digits[0] + code : `b${digits.slice(0, width)} ${code}`;
      };
      const text = [
        `$comment ${'.'.repeat(2 ** 18 - shift)} $end`,
        ...declared.map(([code, width], i) => `$var wire ${width} ${code} v${i} $end`),
        '$enddefinitions $end',
        ...steps.flatMap((changes, time) => [`#${time}`, ...[...changes, [0, 'z']].map(line)]),
        '',
      ].join('\n');
      const dump = await read(text);
      for (const time of steps.keys()) expect(dump.valuesAt(time)).toEqual(readLiterally(text, time));
    },
  );
  await fc.assert(property, { numRuns: trials(40) });
});

test('a log gives the same values and times from pages on disk as from one in memory', () => {
  const steps = fc.array(fc.array(fc.tuple(fc.nat(4), fc.nat(3))), { minLength: 60, maxLength: 60 });
  const property = fc.property(steps, (steps) => {
    const [paged, whole] = [new ChangeLog(5, 4), new ChangeLog(5)];
    for (const log of [paged, whole]) {
      for (const [time, changes] of steps.entries()) {
        log.advance(2 * time);
        for (const [bit, value] of changes) log.set(bit, value);
      }
    }
    const asked = Array.from({ length: 120 }, (_, i) => [i % 5, (37 * i) % 120]);
    const answers = (log) => asked.map((question) => [log.valueAt(...question), log.changedAt(...question)]);
    expect(answers(paged)).toEqual(answers(whole));
    expect([paged.pageCount > 12, whole.pageCount]).toEqual([true, 1]);
    paged.close();
  });
  fc.assert(property, { numRuns: trials(10) });
});

test('reading stops at the asked time', async () => {
  const dump = await read(`${HEADER + BODY}garbage\n`, 15);
  expect([dump.end, dump.hasMore, ...valuesIn(dump, [15])]).toEqual([15, true, '1 0010']);
});

test.each([
  ['#40\n0!\nb1', 39],
  ['#40\nb1111 !', 39],
  ['#40\n0!\n#5', 40],
  ['#40\n$dumpall\n0!\n', 39],
])('a dump that ends in %j is read up to %d, with a warning', async (ending, end) => {
  const dump = await read(HEADER + BODY + ending);
  expect([dump.end, dump.notes[0].message]).toEqual([end, expect.stringContaining('is cut off')]);
});

test('so is a gzip stream that breaks off', async () => {
  const steps = Array.from({ length: 5000 }, (_, i) => `#${40 + i}\n${i % 2}!\n`);
  const dump = await read(gzipSync(HEADER + BODY + steps.join('')).subarray(0, 6000));
  expect(dump.notes[0].message).toContain('is cut off');
  expect(valuesIn(dump, [1040, 1041])).toEqual(['0 0010', '1 0010']);
});

test('a dump begins anew when it is switched on again', async () => {
  const text = `${HEADER + BODY}$dumpoff\nx!\n$end\n#50\n$dumpon\n1!\n$end\n#60\n`;
  expect(await read(text)).toMatchObject({ start: 50, end: 60 });
  expect(await read(text, 40)).toMatchObject({ start: 0, end: 29 });
});

test.each([
  [`${HEADER}#0\n1?\n`, '9:2 no variable is declared with this code'],
  [`${HEADER}#5\n1!\n#4\n`, '10:1 time goes back here, from 5'],
  [`${HEADER}#0\nb10101 !"\n`, '9:2 this value has 5 digits, and its variable has 4'],
  [`${HEADER}#0\nb12 !"\n`, '9:3 a digit must be 0, 1, x or z'],
  [`${HEADER}#0\n1!\n  oops\n`, '10:3 expected a time or a change of value'],
  [HEADER.slice(0, 60), '3:1 the dump ends within its declarations, before any value'],
  [HEADER.replace('10 ps', '1 week'), "1:1 '1 week' is no timescale"],
  [HEADER.replace('wire 1 !', 'port [1:0] <0'), '3:1 this is an extended VCD file, from $dumpports'],
  [HEADER, /holds no values/],
  ['', /is empty/],
  ['module m; endmodule\n', /is not a VCD or FST dump/],
])('a fault is located: %#', async (text, expected) => {
  expect(await faultIn(text)).toMatch(expected);
});

test('times are exact in any unit', () => {
  const timescale = Timescale.parse('10ps');
  const ticks = ['300ns', '0.29 us', '1.1NS', '15ps', '7', 7].map((time) => timescale.ticks(time));
  expect(ticks).toEqual([30000, 29000, 110, 1, 7, 7]);
  expect([0, 1, 150, 100000].map((time) => timescale.format(time))).toEqual(['0 ns', '0.01 ns', '1.5 ns', '1000 ns']);
  expect(Timescale.parse('1 s').format(100)).toBe('100 s');
  expect(() => timescale.ticks('1.5')).toThrow("`at` does not take '1.5'");
  expect(() => new Timescale().ticks('1ns')).toThrow('no $timescale');
});
