import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { json, run, scratch } from '../support/cli.js';
import { trials } from '../support/trials.js';
import { netlistText, randomNetlists } from './atpg-netlists.js';
import { CORPUS, corpusPath } from './corpus.js';

const chip = (file: string) => corpusPath(`../chips/${file}`);
const LIBERTY = ['--lib', chip('liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz')];
const references = CORPUS ? JSON.parse(readFileSync(corpusPath('../reference/faults.json'), 'utf8')) : [];

/** Compiles a testbench with some other files, and returns its verdict, which its exit code must agree with. */
function icarus(path, ...argv: string[]) {
  const compiled = spawnSync('iverilog', ['-o', path('tb'), path('tb.v'), ...argv], { encoding: 'utf8' });
  expect(compiled.status, compiled.stderr).toBe(0);
  const { status, stdout } = spawnSync('vvp', ['-n', path('tb')], { encoding: 'utf8' });
  const verdict = /PASS|FAIL/.exec(stdout)?.[0];
  expect(status === 0, stdout).toBe(verdict === 'PASS');
  return verdict;
}

/** Writes the testbench, and returns some faults that it detects and some that nothing can. */
async function generate(path, count: number, ...argv: string[]) {
  const answer = await json('atpg', ...argv, '-o', path('tb.v'));
  writeFileSync(path('patterns.json'), JSON.stringify(answer));
  const graded = await json('atpg', ...argv, '--grade', path('patterns.json'));
  expect(graded).toMatchObject({ detected: answer.detected, mismatches: [] });
  const detected = graded.patterns.flatMap(({ detects }) => detects);
  const some = (faults) =>
    fc.sample(fc.shuffledSubarray(faults, { minLength: Math.min(count, faults.length) }), 1)[0].slice(0, count);
  return { detected: some(detected), redundant: some(answer.redundant) };
}

describe.skipIf(!CORPUS)('test generation', () => {
  test.each(references)('$file has the known faults, and the known redundant ones', async (reference) => {
    const answer = await json('atpg', corpusPath(reference.file));
    expect(answer).toMatchObject({
      faults: reference.faults,
      detected: reference.faults - reference.redundant,
      untestable: [],
      undecided: [],
      collapsed: { faults: reference.collapsed, redundant: reference.collapsedRedundant },
    });
    expect(answer.redundant.sort()).toEqual(reference.redundantFaults.sort());
  });

  /** A .bench file as Verilog, by nothing but its text, with a fault put in. */
  function verilogOf(bench: string, name: string, fault = '') {
    const [line, value] = fault.split('/');
    const ports = [...bench.matchAll(/^(INPUT|OUTPUT)\((.*)\)/gm)];
    const read = (net, pin) => (line === net || line === `${net}->${pin}` ? `1'b${value}` : `\\${net} `);
    const gates = [...bench.matchAll(/^(\S+) = (\w+)\((.*)\)/gm)].map(([, net, type, pins]) => {
      const inputs = pins.split(/, */).map((input, pin) => read(input, `${net}.${pin}`));
      if (line === net) return `assign \\${net} = 1'b${value};`;
      return `${type.toLowerCase().replace('buff', 'buf')} (\\${net} , ${inputs});`;
    });
    const header = ports.map(([, direction, net]) => `${direction.toLowerCase()} \\${net} `);
    return `module ${name} (${header});\n${gates.join('\n')}\nendmodule`;
  }

  test.each(['c432', 'c1908'])(
    "%s.bench's testbench passes in Icarus, and fails on a detected fault alone",
    async (name) => {
      const [path, file] = [scratch(), corpusPath(`bench/iscas85/${name}.bench`)];
      const { detected, redundant } = await generate(path, 12, file);
      const verdictOn = (fault) => {
        writeFileSync(path('netlist.v'), verilogOf(readFileSync(file, 'utf8'), name, fault));
        return icarus(path, path('netlist.v'));
      };
      for (const fault of ['', ...redundant]) expect(verdictOn(fault), fault).toBe('PASS');
      for (const fault of detected) expect(verdictOn(fault), fault).toBe('FAIL');
    },
  );

  /** A netlist of cells with a fault put in: the pins that it is on read a constant. */
  function withFault(text: string, fault: string) {
    const [, net, instance, pin, value] = /^(.*?)(?:->(.*)\.(\w+))?\/(.)$/.exec(fault);
    const plain = (name) => name.replace(/[\\\s]/g, '');
    let count = 0;
    const faulty = text.replace(/(sky130_\w+\s+(\S+)\s*\()([^;]*)/g, (_, head, label, pins) => {
      const rewired = pins.replace(/\.(\w+)\(([^)]*)\)/g, (connection, name, wire) => {
        const isHit = instance
          ? plain(label) === instance && name === pin
          : plain(wire) === net && !/^(?:[QXYZ]|HI|LO)$/.test(name);
        count += Number(isHit);
        return isHit ? `.${name}(1'b${value})` : connection;
      });
      return head + rewired;
    });
    // A fault on an output port needs more than that.
    const isAtPort =
      pin === 'out' ||
      (!instance && new RegExp(`output[^;]*\\b${net.replace(/\[.*/, '').replace(/\W/g, '.')}\\b`).test(text));
    return count > 0 && !isAtPort ? faulty : undefined;
  }

  test.each([
    { name: 'counter15', flags: [] },
    { name: 'tribus', flags: ['-DUSE_POWER_PINS'] },
    { name: 'tt_um_factory_test', flags: ['-DUSE_POWER_PINS'] },
  ])(
    "the testbench of the sky130 netlist $name passes on the vendor's models, and fails on a detected fault",
    async ({ name, flags }) => {
      const [path, file] = [scratch(), chip(`netlists/${name}.sky130.v`)];
      const { detected } = await generate(path, 14, file, ...LIBERTY);
      // Icarus refuses the stray word after one `endif of the library.
      const models = ['primitives.v', 'sky130_fd_sc_hd.v'].map((model) =>
        readFileSync(chip(`models/sky130_fd_sc_hd/${model}`), 'utf8'),
      );
      writeFileSync(path('models.v'), models.join('\n').replace(/^`endif +SKY130\w+$/m, '`endif'));
      const verdictOn = (text) => {
        writeFileSync(path('netlist.v'), text);
        return icarus(
          path,
          path('netlist.v'),
          path('models.v'),
          '-s',
          `${name}_tb`,
          '-DFUNCTIONAL',
          '-DUNIT_DELAY=#1',
          ...flags,
        );
      };
      const text = readFileSync(file, 'utf8');
      expect(verdictOn(text)).toBe('PASS');
      const injected = detected.filter((fault) => withFault(text, fault));
      expect(injected.length).toBeGreaterThan(4);
      for (const fault of injected) expect(verdictOn(withFault(text, fault)), fault).toBe('FAIL');
    },
  );
});

test.each(['counter.aag', 'counter.bench', 'counter.blif', 'counter.json', 'counter.v', '../../circuits/counter.net'])(
  'the testbench of %s passes in Icarus, with the netlist in it where that is not Verilog',
  async (name) => {
    const [path, file] = [scratch(), `test/fixtures/${name}`];
    expect((await run('atpg', file, '-o', path('tb.v'))).code).toBe(0);
    expect(icarus(path, name.endsWith('.v') ? file : '-DWITH_NETLIST')).toBe('PASS');
  },
);

test.each([
  ['an output that is an input or a register', 'a.bench', 'INPUT(a)\nOUTPUT(a)\nOUTPUT(q)\nq = DFF(n)\nn = XOR(a, q)'],
  [
    'a bidirectional bus, and an asynchronous reset in an instance',
    'a.v',
    `module r(input clk, rst, d, output reg q); always @(posedge clk or posedge rst) if (rst) q <= 0; else q <= ~d; endmodule
     module a(input clk, rst, oe, inout [0:1] pad, output reg \\y[0] ); wire q; r \\u.0 (clk, rst, pad[1], q);
       always @(posedge clk) \\y[0] <= pad[0]; assign pad = oe ? {q, ~q} : 2'bzz; endmodule`,
  ],
  [
    'a name that only another module escapes',
    'a.v',
    String.raw`module sub(input a, input b, output y); wire \d[0] ; and (\d[0] , a, b); not (y, \d[0] ); endmodule
     module top(input [1:0] d, output y); sub u(d[0], d[1], y); endmodule`,
  ],
  ['a port expression', 'a.v', 'module top(.p({a,b}), y); input a,b; output y; assign y = a & ~b; endmodule'],
  ['ports with no names', 'a.v', 'module top({a,b}, , y); input a,b; output y; assign y = a & ~b; endmodule'],
  [
    'names that are keywords, or are not ASCII',
    'a.v',
    String.raw`module \module (input \wire , \größe , output reg \reg ); always @(posedge \wire ) \reg <= \größe ; endmodule`,
  ],
  [
    'blocking assignments that race',
    'a.v',
    'module m(input c, d, output reg p, q, r); always @(posedge c) p = d; always @(posedge c) q = p; always @(posedge c) r = q; endmodule',
  ],
  [
    'unknowns that cancel',
    'a.v',
    `module bb(output u); endmodule
     module top(input a, output y); wire u, n, m; bb k(u); not (n, u); or (m, u, n); and (y, a, m); endmodule`,
  ],
])('the testbench passes with %s', async (_, name, text) => {
  const path = scratch({ [name]: text });
  expect((await run('atpg', path(name), '-o', path('tb.v'))).code).toBe(0);
  expect(icarus(path, name.endsWith('.v') ? path(name) : '-DWITH_NETLIST')).toBe('PASS');
});

test("the testbench fails where only an always block's expression is wrong", async () => {
  const top = (next) =>
    `module top(input clk, a, b, output y); reg q; always @(posedge clk) q <= ${next}; assign y = q; endmodule`;
  const path = scratch({ 'top.v': top('a & b'), 'faulty.v': top("1'b0") });
  await run('atpg', path('top.v'), '-o', path('tb.v'));
  expect([icarus(path, path('top.v')), icarus(path, path('faulty.v'))]).toEqual(['PASS', 'FAIL']);
});

test('the testbench of a random netlist passes, and fails on each detected fault that is not listed as unseen', async () => {
  const counts = { netlists: 0, planted: 0, unseen: 0 };
  const path = scratch();
  const property = fc.asyncProperty(randomNetlists, async (netlist) => {
    const verdictOn = (fault?: string) => {
      writeFileSync(path('a.v'), netlistText(netlist, fault).text);
      return icarus(path, path('a.v'));
    };
    const { text, faults } = netlistText(netlist);
    writeFileSync(path('a.v'), text);
    const { unseenByTestbench = [], ...answer } = await json('atpg', path('a.v'), '-o', path('tb.v'));
    writeFileSync(path('p.json'), JSON.stringify(answer));
    const detected = (await json('atpg', path('a.v'), '--grade', path('p.json'))).patterns.flatMap(
      ({ detects }) => detects,
    );
    expect(verdictOn(), text).toBe('PASS');
    const planted = faults.filter((fault) => detected.includes(fault) && !unseenByTestbench.includes(fault));
    for (const fault of planted) expect(verdictOn(fault), `${fault} in\n${text}`).toBe('FAIL');
    counts.netlists++;
    counts.planted += planted.length;
    counts.unseen += unseenByTestbench.length;
  });
  await fc.assert(property, { numRuns: trials(40), endOnFailure: true });
  console.log(counts);
  expect(counts.planted).toBeGreaterThan(2 * counts.unseen);
});

describe('with --yosys', () => {
  const counter = (step) => `module bit_(input clk, d, output reg q); always @(negedge clk) q <= d; endmodule
    module top(input clk, rst_n, en, input [2:0] k, output [2:0] y, output [1:0] z);
      reg [2:0] n; assign y = n;
      always @(posedge clk or negedge rst_n) if (!rst_n) n <= 0; else if (en) n <= n ${step} k;
      genvar i; for (i = 0; i < 2; i = i + 1) begin : g reg r; always @(posedge clk) r <= n[i]; bit_ u(clk, r, z[i]); end
    endmodule`;

  test('the testbench passes on the RTL, and fails on other RTL', async () => {
    const path = scratch({ 'top.v': counter('+'), 'other.v': counter('-') });
    const { unseenByTestbench = [] } = await json('atpg', path('top.v'), '--yosys', '-o', path('tb.v'));
    // A forced register does not show what its reset does at once.
    expect(unseenByTestbench.filter((fault) => !fault.startsWith('rst_n'))).toEqual([]);
    expect([icarus(path, path('top.v')), icarus(path, path('other.v'))]).toEqual(['PASS', 'FAIL']);
  });

  test.each([
    ['reg m[0:1]; always @(posedge clk) if (we) m[a] <= d; assign y = m[a];', /'m\[\d\]' is in an array/],
    ['reg [1:0] m[0:1]; always @(posedge clk) m[a] <= {we, d}; assign y = ^m[a];', /'m\[\d\]\[\d\]' is in an array/],
    [
      'if (1) begin reg r; always @(posedge clk) r <= d; assign y = r; end',
      /made up the name of the register 'genblk1.r'/,
    ],
  ])('it is refused for %s, and the hint works', async (body, cause) => {
    const path = scratch({ 'ram.v': `module ram(input clk, we, a, d, output y); ${body} endmodule` });
    const { code, stderr } = await run('atpg', path('ram.v'), '--yosys', '-o', path('tb.v'));
    expect([code, stderr, existsSync(path('tb.v'))]).toEqual([2, expect.stringMatching(cause), false]);
    const [, script] = /yosys -p '(.*?)'/.exec(stderr);
    expect(spawnSync('yosys', ['-p', script, 'ram.v'], { cwd: path('.') }).status).toBe(0);
    expect((await run('atpg', path('gates.v'), '-o', path('tb.v'))).code).toBe(0);
    expect(icarus(path, path('gates.v'))).toBe('PASS');
  });
});
