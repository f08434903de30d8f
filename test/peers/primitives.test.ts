import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, loadCircuit } from '../../src/index.js';
import { InputError } from '../../src/source/diagnostic.js';
import { scratch } from '../support/cli.js';
import { trials } from '../support/trials.js';

// Random sequential primitives, whose inputs change one at a time, against Icarus Verilog.

const STEPS = 24;
const WALKS = 3;
const BATCH = 100;
const PINS = ['a', 'b', 'c', 'd'];

/** A row is a symbol for each input, the state, and the next state. */
const tableOf = (text: string) => text.split(',').map((row) => row.trim().split(' '));
const USUAL = [
  'r 0 ? 0, r 1 ? 1, f ? ? -, ? * ? -',
  '(01) 0 ? 0, (01) 1 ? 1, (0?) 1 1 1, (0?) 0 0 0, (?0) ? ? -, ? (??) ? -',
  '1 0 ? 0, 1 1 ? 1, 0 ? ? -',
  '(?1) 0 ? 0, (?1) 1 ? 1, 1 (?0) ? 0, 1 (?1) ? 1, n ? ? -, 0 * ? -',
  '1 0 ? 1, 0 1 ? 0, 0 0 ? -, 1 1 ? x',
  'r 0 0 1, r 0 1 0, f ? ? -, ? 1 ? 0, ? f ? -',
  '? ? 1 ? 0, r 0 0 ? 0, r 1 0 ? 1, n ? 0 ? -, ? * 0 ? -, ? ? f ? -',
  '0 ? 1 ? 0, r 0 ? ? 0, r 1 ? ? 1, f ? 0 ? -, ? * ? ? -, ? ? * ? -',
  '? ? 0 ? 1, 0 0 1 ? 0, 0 1 1 ? 1, 1 ? 1 ? -',
  'r 0 0 ? -, r 1 0 ? 1, r 0 1 ? 0, r 1 1 0 1, r 1 1 1 0, f ? ? ? -, ? * ? ? -, ? ? * ? -',
  'f 0 1 ? 0, f 1 1 ? 1, f ? 0 ? -, r ? ? ? -, ? * ? ? -, ? ? * ? -',
  'r 0 ? ? 0, r 1 ? ? 1, f ? ? ? -, ? * ? ? -, ? ? * ? x',
  '? ? 1 ? ? 0, ? ? 0 1 ? 1, r 0 0 0 ? 0, r 1 0 0 ? 1, f ? ? ? ? -, ? * ? ? ? -, ? ? f ? ? -, ? ? ? f ? -',
  '? ? 1 0 ? 0, ? ? 1 1 ? 1, r 0 0 ? ? 0, r 1 0 ? ? 1, f ? ? ? ? -, ? * ? ? ? -, ? ? f ? ? -, ? ? ? * ? -',
].map(tableOf);

const level = fc.constantFrom(...'0011???bx');
const edge = fc.constantFrom(...'rrffpn*', '(?0)', '(?1)', '(0?)', '(1?)', '(x1)');
const isEdge = (symbol: string) => !/^[01?bx]$/.test(symbol);
const rowOf = (width: number) =>
  fc
    .tuple(
      fc.array(level, { minLength: width, maxLength: width }),
      fc.nat(2 * width - 1),
      edge,
      fc.constantFrom(...'????01bx'),
      fc.constantFrom(...'0011-x'),
    )
    .map(([levels, input, change, ...rest]) => [...levels.map((one, i) => (i === input ? change : one)), ...rest]);

/** Most of these hold their state where no other row matches, since otherwise nearly all would be refused. */
const randomTable = fc.integer({ min: 1, max: 4 }).chain((width) =>
  fc.tuple(fc.array(rowOf(width), { minLength: 1, maxLength: 6 }), fc.nat(5)).map(([rows, holds]) => {
    const hold = (input: number) => [...PINS.slice(0, width).map((_, i) => (i === input ? '*' : '?')), '?', '-'];
    return holds ? [...rows, ...PINS.slice(0, width).map((_, input) => hold(input))] : rows;
  }),
);

/** A usual table, in which a few rows are dropped, added, or given one symbol of a random row. */
const mutatedTable = fc.constantFrom(...USUAL).chain((usual) =>
  fc.array(fc.tuple(fc.nat(5), fc.nat(99), fc.nat(99), rowOf(usual[0].length - 2)), { maxLength: 3 }).map((changes) =>
    changes.reduce((rows, [kind, where, column, other]) => {
      const index = where % rows.length;
      if (kind === 0) return rows.length > 1 ? rows.toSpliced(index, 1) : rows;
      if (kind === 1) return rows.toSpliced(index, 0, other);
      const changed = rows[index].with(column % other.length, other[column % other.length]);
      return changed.slice(0, -2).filter(isEdge).length > 1 ? rows : rows.with(index, changed);
    }, usual),
  ),
);

const primitive = fc.record({
  rows: fc.oneof(randomTable, mutatedTable, mutatedTable),
  initial: fc.constantFrom('', '', '0', '1'),
  logic: fc.constantFrom('verilog', 'verilog', 'kleene', 'boolean', 'std_logic'),
  isCell: fc.boolean(),
  walks: fc.array(fc.array(fc.nat(47), { minLength: STEPS, maxLength: STEPS }), { minLength: WALKS, maxLength: WALKS }),
});

const pinsOf = ({ rows }) => PINS.slice(0, rows[0].length - 2);

function verilogOf(one, id: number) {
  const pins = pinsOf(one).join(', ');
  const rows = one.rows.map((row) => `${row.slice(0, -2).join(' ')} : ${row.at(-2)} : ${row.at(-1)};`);
  return `primitive p${id}(q, ${pins}); output q; reg q; input ${pins}; ${one.initial && `initial q = 1'b${one.initial};`}
table\n${rows.join('\n')}\nendtable endprimitive
\`celldefine
module cell${id}(output q, input ${pins}); p${id} u(q, ${pins}); endmodule
\`endcelldefine\n`;
}

/** The inputs in each step, the first in the lowest bit. Those that are `quiet` keep their first value. */
function vectorsOf([first, ...changes]: number[], width: number, quiet: number[]) {
  let vector = first % 2 ** width;
  return [vector, ...changes.map((pick) => (vector ^= quiet.includes(pick % width) ? 0 : 1 << (pick % width)))];
}

/** Our output in each step of each walk, or the cause of the refusal. */
async function ours(one, id: number, path) {
  const pins = pinsOf(one);
  const ask = async (vectors: number[]) => {
    const circuit = await loadCircuit(path(`top${id}.v`), { lib: [path(`cell${id}.v`)], logic: one.logic });
    const inputs = Object.fromEntries(
      vectors.flatMap((vector, step) => pins.map((pin, i) => [`${pin}@${step}`, `${(vector >> i) & 1}`])),
    );
    return check(circuit, { cycles: vectors.length, clock: ['none'], inputs, levels: ['basic'] });
  };
  try {
    const assumed = (await ask([0])).assumptions.join('\n');
    const quiet = pins.flatMap((pin, i) =>
      new RegExp(`^nothing changes .*'p${id}.${pin}'`, 'm').test(assumed) ? i : [],
    );
    const runs = [];
    for (const walk of one.walks) {
      const vectors = vectorsOf(walk, pins.length, quiet);
      const { signals } = (await ask(vectors)).levels.basic;
      runs.push({ vectors, wave: vectors.map((_, step) => /^[01]$/.exec(signals[`q@${step}`].join())?.[0] ?? 'x') });
    }
    return { runs, assumesStart: quiet.length > 0 || assumed.includes('first leave x') };
  } catch (error) {
    const cause = /stores on more than one edge|turns x on a change|does not store over an x/.exec(error.message);
    if (error instanceof InputError && cause) return { runs: [], cause: cause[0] };
    throw error;
  }
}

/** Icarus's output for each run in each step. */
function icarus(sources: string[], runs: { id: number; vectors: number[]; pins: string[] }[]) {
  const instances = runs.map(({ id, vectors, pins }, i) => {
    const steps = vectors.map((vector) => `i${i} = ${vector}; #2;`).join(' ');
    return `reg [3:0] i${i}; cell${id} u${i}(q[${i}], ${pins.map((_, bit) => `i${i}[${bit}]`)}); initial begin ${steps} end`;
  });
  const path = scratch({
    'bench.v': `${sources.join('')} module bench; wire [0:${runs.length}] q; ${instances.join('\n')}
      initial repeat (${STEPS}) begin #1 $display("%b", q); #1; end endmodule`,
  });
  execFileSync('iverilog', ['-s', 'bench', '-o', path('bench'), path('bench.v')]);
  const lines = execFileSync('vvp', ['-n', path('bench')], { encoding: 'utf8' }).split('\n');
  return runs.map((_, i) => lines.slice(0, STEPS).map((line) => line[i]));
}

test('a sequential primitive is refused with a cause, or gives no 0 or 1 that Icarus does not', async () => {
  const all = fc.sample(primitive, { numRuns: trials(1000), unbiased: true });
  const counts: Record<string, number> = { primitives: all.length, read: 0, bits: 0 };
  const count = (what: string, more = 1) => Object.assign(counts, { [what]: (counts[what] ?? 0) + more });
  for (let first = 0; first < all.length; first += BATCH) {
    const batch = all.slice(first, first + BATCH);
    const sources = batch.map(verilogOf);
    const files = batch.flatMap((one, id) => {
      const pins = pinsOf(one).join(', ');
      const top = `module top(output q, input ${pins}); ${one.isCell ? 'cell' : 'p'}${id} u(q, ${pins}); endmodule`;
      return [
        [`top${id}.v`, top],
        [`cell${id}.v`, sources[id]],
      ];
    });
    const path = scratch(Object.fromEntries(files));
    const runs = [];
    for (const [id, one] of batch.entries()) {
      const { cause, assumesStart, runs: own } = await ours(one, id, path);
      count(cause ?? 'read');
      runs.push(...own.map((run) => ({ ...run, id, pins: pinsOf(one), assumesStart })));
    }
    for (const [i, theirs] of icarus(sources, runs).entries()) {
      const { id, vectors, wave, assumesStart } = runs[i];
      // The verdict has named the assumption that such a run breaks.
      if (assumesStart && wave[0] !== 'x' && wave[0] !== theirs[0]) count('runs that start otherwise');
      else {
        const seen = theirs.map((value, step) => (wave[step] === 'x' ? 'x' : value));
        expect(wave.join(''), `${sources[id]}in ${batch[id].logic}, on ${vectors}`).toBe(seen.join(''));
        count('bits', wave.filter((value) => value !== 'x').length);
      }
    }
  }
  console.info(counts);
  expect(counts.read).toBeGreaterThan(all.length / 4);
  expect(counts.bits).toBeGreaterThan(all.length * STEPS * 0.5);
});
