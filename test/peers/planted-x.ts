import fc from 'fast-check';

// Random sequential circuits with planted X, and two testbenches: one that dumps the X, and one that tries every value.

export const CYCLE = 1000;
export const CYCLES = 7;
const GATES = {
  and2: 'A & B',
  nor2: '~(A | B)',
  xor2: 'A ^ B',
  inv: '~A',
  mux2: 'C ? B : A',
  aoi: '~(A & B | C)',
  // Gives X for an X select between equal inputs, as its function does not.
  wary: 'A & ~C | B & C',
};
const INPUTS = ['rst', 'en', 'i0', 'i1', 'i2'];

export const plantedCircuit = fc.record({
  registers: fc.array(
    fc.record({
      clock: fc.constantFrom('clk', 'clk', 'clk', 'inverted', 'gated', 'other', 'divided'),
      isLatch: fc.constantFrom(false, false, false, true),
      hasReset: fc.boolean(),
      pick: fc.nat(999),
    }),
    { minLength: 2, maxLength: 4 },
  ),
  gates: fc.array(
    fc.record({
      type: fc.constantFrom(...Object.keys(GATES)),
      picks: fc.array(fc.nat(999), { minLength: 3, maxLength: 3 }),
    }),
    { minLength: 4, maxLength: 12, size: 'max' },
  ),
  enable: fc.nat(999),
  stimulus: fc.array(fc.nat(31), { minLength: CYCLES, maxLength: CYCLES }),
  /** The cycle in which an input is X or z, and the one in which the bus floats or is fought over. */
  input: fc.record({ cycle: fc.integer({ min: 1, max: CYCLES }), bit: fc.nat(4), digit: fc.constantFrom('x', 'z') }),
  bus: fc.record({ cycle: fc.integer({ min: 1, max: CYCLES }), drivers: fc.constantFrom("2'b00", "2'b11") }),
  delays: fc.constantFrom([0, 0], [0, 10], [3, 10], [7, 20]),
  dumped: fc.constantFrom('0, tb', '1, tb.dut', '1, tb'),
});

/** The module `m`, whose outputs are its registers and its last gates, and the instances that hold state. */
export function netlistOf({ registers, gates, enable }) {
  const states = registers.map((_, i) => `q${i}`);
  const flipFlops = states.filter((_, i) => !registers[i].isLatch);
  const wires = gates.map((_, i) => `w${i}`);
  const pick = (n, pool) => pool[n % pool.length];
  const lines = gates.map(({ type, picks }, i) => {
    const [a, b, c] = picks.map((n) =>
      pick(n, ['i0', 'i1', 'i2', 'bus', 'tied', ...states, ...states, ...wires.slice(0, i), ...wires.slice(0, i)]),
    );
    return `${type} g${i} (.A(${a}), .B(${b}), .C(${c}), .Y(w${i}));`;
  });
  for (const [i, { clock, isLatch, hasReset, pick: n }] of registers.entries()) {
    // A latch is in no loop of its own.
    const data = pick(n, isLatch ? ['i0', 'i1', 'bus', ...flipFlops] : wires);
    const reset = hasReset ? 'rst' : "1'b0";
    lines.push(`${isLatch ? 'latch' : 'dff'} r${i} (.C(${clock}), .R(${reset}), .D(${data}), .Q(q${i}));`);
  }
  const outputs = [...states, ...wires.slice(-3)];
  const text = `module m (clk, other, slow, ${INPUTS}, drive, ${outputs});
  input clk, other, slow, ${INPUTS};
  input [1:0] drive;
  output ${outputs};
  wire bus, tied, inverted, enabled, gated, divided, next, ${wires.slice(0, -3)};
  assign tied = 1'bx;
  tbuf t0 (.A(1'b0), .E(drive[0]), .Y(bus));
  tbuf t1 (.A(1'b1), .E(drive[1]), .Y(bus));
  inv c0 (.A(clk), .B(1'b0), .C(1'b0), .Y(inverted));
  gate c1 (.C(clk), .E(${pick(enable, ['en', 'i0', ...flipFlops])}), .Y(gated));
  inv c2 (.A(divided), .B(1'b0), .C(1'b0), .Y(next));
  dff c3 (.C(slow), .R(1'b0), .D(next), .Q(divided));
  ${lines.join('\n  ')}
endmodule
`;
  return { text, outputs, holders: [...registers.map((_, i) => `r${i}`), 'c3'] };
}

/** The cells, around a flip-flop and a latch. `gate` and `register` are their delays. */
function cells(storage: string, gate = '', register = '') {
  return `${Object.entries(GATES)
    .map(([name, formula]) => `module ${name} (input A, B, C, output Y); assign ${gate} Y = ${formula}; endmodule`)
    .join('\n')}
module tbuf (input A, E, output Y); bufif1 ${gate} (Y, A, E); endmodule
module gate (input C, E, output Y); wire on; latch l (.C(~C), .R(1'b0), .D(E), .Q(on)); assign ${gate} Y = C & on; endmodule
${storage.replaceAll('#DELAY', register)}
`;
}

/** What the cells mean. */
export const LIBRARY = cells(`
module dff (input C, R, D, output reg Q); always @(posedge C, posedge R) if (R) Q <= 0; else Q <= D; endmodule
module latch (input C, R, D, output reg Q); always @* if (R) Q = 0; else if (C) Q = D; endmodule`);

/** For a run with no X, in which nothing is clocked at power-up. */
const TWO_VALUED = cells(`
module dff (input C, R, D, output reg Q); always @(posedge C, posedge R) if (R) Q <= 0; else if ($time > 0) Q <= D; endmodule
module latch (input C, R, D, output reg Q); always @(C, R, D, Q) if (R) Q <= 0; else if (C) Q <= D; endmodule`);

/** As a vendor has them, so that an X on a clock or a reset is not lost. */
const WITH_X = `
primitive edge_udp (Q, C, R, D);
  output Q; reg Q; input C, R, D;
  table
    (01) 0 1 : ? : 1;  (01) ? 0 : ? : 0;  (0x) 0 1 : 1 : 1;  (x1) 0 1 : 1 : 1;  (0x) ? 0 : 0 : 0;  (x1) ? 0 : 0 : 0;
    (?0) ? ? : ? : -;  (1x) ? ? : ? : -;  ? ? * : ? : -;  ? 1 ? : ? : 0;  ? (?0) ? : ? : -;  ? (?x) ? : 0 : 0;
  endtable
endprimitive
primitive level_udp (Q, C, R, D);
  output Q; reg Q; input C, R, D;
  table
    1 0 1 : ? : 1;  1 ? 0 : ? : 0;  0 0 ? : ? : -;  ? 1 ? : ? : 0;  x 0 1 : 1 : 1;  x ? 0 : 0 : 0;  0 x ? : 0 : 0;
  endtable
endprimitive
module dff (input C, R, D, output reg Q); wire s; edge_udp (s, C, R, D); always @(s) Q <= #DELAY s; endmodule
module latch (input C, R, D, output reg Q); wire s; level_udp (s, C, R, D); always @(s) Q <= #DELAY s; endmodule`;

function stimulusOf({ stimulus, input, bus }) {
  const steps = stimulus.map((bits, cycle) => {
    const digits = [...bits.toString(2).padStart(5, '0')].with(0, cycle === 1 ? '1' : '0');
    if (cycle === input.cycle) digits[input.bit] = input.digit;
    const drive = cycle === bus.cycle ? bus.drivers : `2'd${1 + (bits & 1)}`;
    return `{${INPUTS}} = 5'b${digits.join('')}; drive = ${drive}; #${cycle === 0 ? 1.2 * CYCLE : CYCLE};`;
  });
  return `reg clk = 0, other = 0, slow = 0, ${INPUTS};
  reg [1:0] drive;
  always #${CYCLE / 2} clk = ~clk;
  initial #${0.7 * CYCLE} forever #${CYCLE} other = ~other;
  initial #${0.35 * CYCLE} forever #${CYCLE} slow = ~slow;
  initial begin ${steps.join('\n    ')} $finish; end`;
}

export function dumpingBench(circuit, dump: string) {
  const { outputs } = netlistOf(circuit);
  const [gate, register] = circuit.delays.map((delay) => (delay > 0 ? `#${delay}` : ''));
  return `module tb;
  ${stimulusOf(circuit)}
  wire ${outputs};
  m dut (clk, other, slow, ${INPUTS}, drive, ${outputs});
  initial begin $dumpfile("${dump}"); $dumpvars(${circuit.dumped}); end
endmodule
${cells(WITH_X, gate, register)}`;
}

/** The roots, in the order of the bits of a choice. The last two are the X input and the bus. */
export function rootsOf(circuit) {
  return [...circuit.registers.map((_, i) => `q${i}`), 'divided', 'tied', INPUTS[circuit.input.bit], 'bus'];
}

/** One copy of the circuit for each choice of the roots. At each of `times` it prints a line of outputs for each. */
export function bruteForceBench(circuit, times: number[]) {
  const { outputs, holders } = netlistOf(circuit);
  const count = holders.length;
  return `module tb;
  ${stimulusOf(circuit)}
  for (genvar choice = 0; choice < ${2 ** (count + 3)}; choice = choice + 1) begin : copies
    wire [${count + 2}:0] bits = choice;
    wire ${outputs};
    reg ${INPUTS.map((name) => `real_${name}`)};
    ${INPUTS.map((name) => `always @* real_${name} = ${name} === 0 || ${name} === 1 ? ${name} : bits[${count + 1}];`).join('\n    ')}
    m dut (clk, other, slow, ${INPUTS.map((name) => `real_${name}`)},
      ^drive ? drive : {bits[${count + 2}], !bits[${count + 2}]}, ${outputs});
    initial begin
      ${holders.map((holder, i) => `dut.${holder}.Q = choice >> ${i};`).join(' ')}
      force dut.tied = (choice >> ${count}) % 2;
      ${times.map((time) => `#(${time} - $time) $display("${time} %0d %b", choice, {${outputs}});`).join('\n      ')}
    end
  end
endmodule
${TWO_VALUED}`;
}
