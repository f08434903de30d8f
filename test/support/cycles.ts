import fc from 'fast-check';
import { builtInLogic } from '../../src/logic/built-in.js';
import { evaluate } from './brute-force.js';
import { INPUTS, isRegister, stateMachine, verilogOf } from './state-machines.js';

// Random circuits with state, run cycle by cycle on spelled values in any logic, as the manual words it.

const DATA = INPUTS.filter((input) => input !== 'clk');
const MAX_ROUNDS = 40;

/**
 * A machine with values for its inputs in each cycle and for its state at power-up. A few are `open`. The others are
 * mostly 0 and 1, since an undefined clock or reset soon leaves nothing else.
 */
export function timedMachine({ logics, maxOpen = 3, bitsOnly = false }) {
  return fc
    .record({
      machine: fc.boolean().chain((races) => stateMachine({ races })),
      logic: fc.constantFrom(...logics),
      cycles: fc.integer({ min: 2, max: 4 }),
      picks: fc.array(fc.nat(99), { minLength: 24, maxLength: 24 }),
    })
    .map(({ machine, logic, cycles, picks }) => {
      const parts = machine.parts.map((part) => (part.kind === 'box' ? { ...part, kind: 'gate' } : part));
      const { values } = builtInLogic(logic).alphabet;
      const states = parts.filter(({ kind, initial }) => kind !== 'gate' && initial === undefined);
      const inputs = Array.from({ length: cycles }, (_, cycle) => DATA.map((input) => `${input}@${cycle}`)).flat();
      const chosen = new Set(picks.slice(-maxOpen).map((pick) => inputs[pick % inputs.length]));
      const open = [...states.map(({ output }) => `${output}@0`), ...[...chosen].slice(states.length)];
      const picked = (pick) => (pick < 80 || bitsOnly ? `${pick % 2}` : values[pick % values.length]);
      const given = Object.fromEntries(
        inputs.flatMap((name, i) => (open.includes(name) ? [] : [[name, picked(picks[i])]])),
      );
      return { machine: { ...machine, parts }, logic, cycles, open, given };
    })
    .filter(({ open, logic }) => builtInLogic(logic).alphabet.size ** open.length <= 256);
}

/** With Yosys's cells for flip-flops, since in Verilog's own logic an `if` takes an undefined reset for none. */
export function cellVerilogOf({ parts, outputs }) {
  const flipFlops = parts.filter(({ kind }) => kind === 'flip-flop');
  const wires = flipFlops.map(
    ({ initial, output }) => `${initial === undefined ? '' : `(* init = 1'b${initial} *)`} wire ${output};`,
  );
  const cells = flipFlops.map(({ a, clock, level, reset, output }) => {
    const type = 'NP'[level] + (reset ? 'NP'[reset.level] + reset.value : '');
    return `\\$_DFF_${type}_ u_${output}(.C(${clock}), .D(${a}), .Q(${output})${reset ? `, .R(${reset.signal})` : ''});`;
  });
  return verilogOf({ parts: parts.filter((part) => !flipFlops.includes(part)), outputs })
    .replace(/output .*;/, (line) => [line, ...wires].join('\n'))
    .replace('endmodule', () => [...cells, 'endmodule'].join('\n'));
}

/** Every signal's value in each cycle, by names such as `w1@2`. Nothing if the circuit does not settle. */
export function runCycles({ machine: { parts }, logic, cycles, withHigh = false }, sources: Record<string, string>) {
  const gate = (type, ...inputs) => evaluate(logic, type, inputs);
  const plain = (value) => gate('not', gate('not', value));
  const choose = (select, level, held, data) => {
    if (/[01]/.test(plain(select))) return plain(select) === `${level}` ? data : held;
    return held === data ? held : gate('mux', select, ...(level ? [held, data] : [data, held]));
  };
  const edge = (low, high) =>
    plain(low) === '1' || plain(high) === '0' || plain(low) === plain(high) ? '0' : gate('and', gate('not', low), high);

  let values = {};
  for (const { output, initial } of parts) values[output] = `${initial ?? sources[`${output}@0`]}`;
  const step = (changes, isPowerUp = false) => {
    let before = values;
    values = { ...values, ...changes };
    for (let round = 0; round < MAX_ROUNDS; round++) {
      for (const { kind, type, a, b, clock, level, output } of parts) {
        if (kind === 'gate') values[output] = gate(type, values[a], values[b]);
        if (kind === 'loop')
          values[output] = gate('mux', level ? values[clock] : gate('not', values[clock]), values[output], values[a]);
      }
      const next = { ...values };
      for (const { kind, a, clock, level, reset, output } of parts.filter(isRegister)) {
        const levels = level ? [before[clock], values[clock]] : [values[clock], before[clock]];
        if (kind === 'latch') next[output] = choose(values[clock], level, values[output], values[a]);
        else if (!isPowerUp) next[output] = choose(edge(...levels), 1, values[output], values[a]);
        for (const levels of reset ? [isPowerUp ? values : before, values] : [])
          next[output] = choose(levels[reset.signal], reset.level, next[output], `${reset.value}`);
      }
      if (parts.every(({ output }) => next[output] === values[output])) return true;
      [before, values] = [values, next];
    }
    return false;
  };

  const run = {};
  for (let cycle = 0; cycle < cycles; cycle++) {
    if (cycle > 0 && !step({ clk: '1' })) return undefined;
    for (const [name, value] of withHigh && cycle > 0 ? Object.entries(values) : [])
      run[`${name}@${cycle - 1}.rise`] = value;
    if (cycle > 0 && !step({ clk: '0' })) return undefined;
    const inputs = Object.fromEntries(DATA.map((input) => [input, sources[`${input}@${cycle}`]]));
    if (!step({ clk: '0', ...inputs }, cycle === 0)) return undefined;
    for (const [name, value] of Object.entries(values)) run[`${name}@${cycle}`] = value;
  }
  return run;
}

/** The runs for every choice among some values of what is open. Those that do not settle are left out. */
export function allRuns(timed, values: readonly string[]) {
  const choices = timed.open.reduce(
    (partial, name) => partial.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))),
    [timed.given],
  );
  return choices.flatMap((choice) => runCycles(timed, choice) ?? []);
}
