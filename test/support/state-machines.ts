import fc from 'fast-check';

// Random circuits with state, as plain data and as Verilog, and a simulator of them that shares nothing with src/.

export const CONTROLS = ['clk', 'c0', 'c1'];
export const INPUTS = [...CONTROLS, 'i0', 'i1'];

const GATES = {
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  nand: (a, b) => 1 - (a & b),
  nor: (a, b) => 1 - (a | b),
};
export const GATE_TYPES = Object.keys(GATES);

/** The clocks, gates and resets to choose from: inputs, and gates on them that cannot glitch. */
const CONTROL_GATES = [
  { kind: 'gate', type: 'and', a: 'clk', b: 'c0', output: 'gated' },
  { kind: 'gate', type: 'nand', a: 'clk', b: 'clk', output: 'inverted' },
];
const CLOCKS = ['clk', 'clk', 'gated', 'inverted', 'c0'];

/**
 * Each part is a gate, a flip-flop, a latch, a loop that holds its value, or a black box. With `races`, any signal may
 * be a clock or a reset, and simulators need not agree.
 */
export function stateMachine({ races = false } = {}) {
  const bit = fc.nat(1);
  const part = fc.record({
    kind: fc.constantFrom('gate', 'gate', 'gate', 'flip-flop', 'flip-flop', 'latch', 'loop', 'box'),
    type: fc.constantFrom(...GATE_TYPES),
    picks: fc.array(fc.nat(999), { minLength: 4, maxLength: 4 }),
    level: bit,
    reset: fc.option(fc.record({ level: bit, value: bit }), { nil: undefined, freq: 2 }),
    initial: fc.option(bit, { nil: undefined, freq: 2 }),
  });
  return fc.array(part, { minLength: 2, maxLength: 7, size: 'max' }).map((specs) => {
    const registers = specs.flatMap((spec, i) => (isRegister(spec) ? `w${i}` : []));
    const parts = specs.map(({ kind, type, picks, level, reset, initial }, i) => {
      const earlier = ['i0', 'i1', ...registers, ...specs.slice(0, i).map((_, j) => `w${j}`)];
      const pick = (n, pool) => pool[picks[n] % pool.length];
      const [a, b, output] = [pick(0, earlier), pick(1, earlier), `w${i}`];
      const clock = pick(2, races ? [...CLOCKS, ...earlier] : CLOCKS);
      const signal = pick(3, ['c1', 'c1', ...(races ? earlier.filter((name) => name !== clock) : [])]);
      if (kind === 'gate' || kind === 'box') return { kind, type, a, b, output };
      if (kind !== 'flip-flop') return { kind, a, clock, level, output };
      return { kind, a, clock, level, reset: reset && { ...reset, signal }, initial, output };
    });
    return { parts: [...CONTROL_GATES, ...parts], outputs: parts.slice(-2).map(({ output }) => output) };
  });
}

export function isRegister({ kind }) {
  return kind === 'flip-flop' || kind === 'latch';
}

/** Where a run starts, and then the inputs that toggle, one at a time. */
export const stimulus = fc.record({
  start: fc.array(fc.nat(1), { minLength: 16, maxLength: 16 }),
  toggles: fc.array(fc.constantFrom('clk', 'clk', ...INPUTS), { minLength: 40, maxLength: 40 }),
});

/** Every signal's value at power-up and after each toggle. A black box behaves as an `xor`. */
export function simulate({ parts }, { start, toggles }) {
  let values = Object.fromEntries(INPUTS.map((name, i) => [name, start[i]]));
  for (const { output, initial } of parts)
    values[output] = initial ?? start[INPUTS.length + Number(output.slice(1))] ?? 0;

  const settleGates = () => {
    for (const { kind, type, a, b, clock, level, output } of parts) {
      if (kind === 'gate' || kind === 'box')
        values[output] = GATES[kind === 'box' ? 'xor' : type](values[a], values[b]);
      if (kind === 'loop' && values[clock] === level) values[output] = values[a];
    }
  };
  /** All registers update together, as with `<=`, and the gates settle in between. */
  const settle = (before) => {
    for (let round = 0; round < 20; round++) {
      settleGates();
      const next = { ...values };
      for (const { kind, a, clock, level, reset, output } of parts.filter(isRegister)) {
        const isEdge = before !== undefined && before[clock] !== level;
        if (values[clock] === level && (kind === 'latch' || isEdge)) next[output] = values[a];
        if (reset && values[reset.signal] === reset.level) next[output] = reset.value;
      }
      if (parts.every(({ output }) => next[output] === values[output])) break;
      [before, values] = [values, next];
    }
    return { ...values };
  };

  const history = [settle(undefined)];
  for (const input of toggles) {
    values[input] ^= 1;
    history.push(settle(history.at(-1)));
  }
  return history;
}

/** The module `m`. It needs a module `box`, and Yosys's latches. */
export function verilogOf({ parts, outputs }) {
  const edge = (level, signal) => `${level ? 'posedge' : 'negedge'} ${signal}`;
  const test = (level, signal) => `${level ? '' : '!'}${signal}`;
  const statements = parts.map(({ kind, type, a, b, clock, level, reset, initial, output }) => {
    if (kind === 'gate') return `${type} (${output}, ${a}, ${b});`;
    if (kind === 'box') return `box u_${output}(.a(${a}), .b(${b}), .y(${output}));`;
    if (kind === 'loop') return `assign ${output} = ${test(level, clock)} ? ${a} : ${output};`;
    if (kind === 'latch') return `\\$_DLATCH_${level ? 'P' : 'N'}_ u_${output}(.E(${clock}), .D(${a}), .Q(${output}));`;
    const block = reset
      ? `always @(${edge(level, clock)}, ${edge(reset.level, reset.signal)}) if (${test(reset.level, reset.signal)}) ${output} <= ${reset.value}; else`
      : `always @(${edge(level, clock)})`;
    return `${block} ${output} <= ${a};${initial === undefined ? '' : ` initial ${output} = ${initial};`}`;
  });
  return `module m(${[...INPUTS, ...outputs]});
  input ${INPUTS};
  output ${outputs};
  ${parts.map(({ kind, output }) => `${kind === 'flip-flop' ? 'reg' : 'wire'} ${output};`).join(' ')}
  ${statements.join('\n  ')}
endmodule
`;
}
