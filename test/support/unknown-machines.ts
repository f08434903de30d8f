import fc from 'fast-check';

// Random circuits in which X come from everywhere, and a slow simulator that tries all that each X may stand for. It shares
// nothing with src/. Values are '0', '1' and 'x'.

export const PORTS = ['clk', 'c0', 'rst', 'i0', 'i1', 'VDD'];
/** The outputs of a black box: some data, and a clock as from a PLL. */
export const BOX_PINS = ['bo', 'bclk'];
const SOURCES = [...PORTS, ...BOX_PINS];

const not = (a) => ({ 0: '1', 1: '0' })[a] ?? 'x';
const and = (a, b) => (a === '0' || b === '0' ? '0' : a === '1' && b === '1' ? '1' : 'x');
const either = (a, b) => (a === b ? a : 'x');
const mux = (select, low, high) => ({ 0: low, 1: high })[select] ?? either(low, high);
const GATES = {
  and,
  nand: (a, b) => not(and(a, b)),
  or: (a, b) => not(and(not(a), not(b))),
  xor: (a, b) => (a === 'x' || b === 'x' ? 'x' : a === b ? '0' : '1'),
  not,
};

const CLOCKS = ['clk', 'clk', 'clk', 'inverted', 'gated', 'latched', 'half', 'half_gated', 'bclk', 'c0'];

/** Gates, flip-flops, latches and loops, on plain, inverted, gated and divided clocks and on a black box's. */
export const unknownMachine = fc
  .array(
    fc.record({
      kind: fc.constantFrom('gate', 'gate', 'gate', 'flip-flop', 'flip-flop', 'flip-flop', 'latch', 'loop'),
      type: fc.constantFrom('and', 'nand', 'or', 'xor', 'xor', 'not'),
      picks: fc.array(fc.nat(999), { minLength: 4, maxLength: 4 }),
    }),
    { minLength: 3, maxLength: 7, size: 'max' },
  )
  .map((specs) => {
    const flipFlops = specs.flatMap(({ kind }, i) => (kind === 'flip-flop' ? `w${i}` : []));
    const pick = (n, pool) => pool[n % pool.length];
    const wires = specs.map((_, i) => `w${i}`);
    const parts = specs.map(({ kind, type, picks }, i) => {
      const before = wires.slice(0, i);
      const data = ['i0', 'i1', 'bo', ...flipFlops, ...before, ...before, ...(kind === 'flip-flop' ? wires : [])];
      const [a, b] = [pick(picks[0], data), pick(picks[1], data)];
      const clock = pick(picks[2], [...CLOCKS, ...flipFlops.filter((name) => before.includes(name)).slice(0, 1)]);
      const reset = kind === 'loop' ? undefined : pick(picks[3], ['rst', 'rst', undefined, undefined]);
      return { kind, type, a, b, clock, reset, output: wires[i] };
    });
    const [first, second] = specs[0].picks;
    const gate = (type, output, a, b?) => ({ kind: 'gate', type, a, b, output });
    const clocks = [
      gate('not', 'inverted', 'clk'),
      gate('and', 'gated', 'clk', 'c0'),
      { kind: 'latch', a: pick(first, ['i0', ...flipFlops]), clock: 'inverted', output: 'enabled' },
      gate('and', 'latched', 'clk', 'enabled'),
      { kind: 'flip-flop', a: 'next', clock: 'clk', reset: pick(second, ['rst', undefined]), output: 'half' },
      gate('not', 'next', 'half'),
      gate('and', 'half_gated', 'half', 'c0'),
    ];
    // Each of these is certain, or compares two signals, and so shows whether their X are told apart rightly.
    const [x, y] = [pick(first, wires), pick(second, [...wires, 'bo', 'i0'])];
    const probes = [gate('xor', 'same', x, x), gate('xor', 'apart', x, y), gate('or', 'either', 'same', wires.at(-1))];
    return { parts: withoutIdle([...clocks, ...parts, ...probes], clocks), outputs: [...wires, 'apart', 'either'] };
  });

function withoutIdle(parts, optional) {
  const isRead = ({ output }, among) => among.some(({ a, b, clock }) => [a, b, clock].includes(output));
  let kept = parts.filter((part) => !optional.includes(part));
  for (const _ of optional) kept = parts.filter((part) => kept.includes(part) || isRead(part, kept));
  return kept.map((part) => (part.kind === 'gate' ? { ...part, clock: undefined, reset: undefined } : part));
}

export const holdsState = ({ kind }) => kind !== 'gate';
const isRegister = ({ kind }) => kind === 'flip-flop' || kind === 'latch';

/**
 * What the sources are at power-up, and then one change at a time, at uneven times: so clocks stop, slow down and speed
 * up, anything may be X for a while, and the power may go and come back.
 */
export const unknownStimulus = fc
  .record({
    start: fc.array(fc.nat(7), { minLength: SOURCES.length, maxLength: SOURCES.length }),
    events: fc.array(fc.tuple(fc.nat(39), fc.nat(7), fc.constantFrom(3, 5, 5, 10, 500)), {
      minLength: 24,
      maxLength: 24,
    }),
  })
  .map(({ start, events }) => {
    const pool = [
      ...Array(18).fill('clk'),
      ...Array(5).fill('bclk'),
      ...'c0 rst i0 i1 bo'.split(' ').flatMap((name) => [name, name, name]),
      'c0',
      'VDD',
    ];
    const odds = { clk: 0, VDD: 0, rst: 1, c0: 1, bclk: 1, i0: 3, i1: 2, bo: 6 };
    const values = Object.fromEntries(
      SOURCES.map((name, i) => [name, start[i] < odds[name] ? 'x' : `${start[i] % 2}`]),
    );
    Object.assign(values, { VDD: '1', clk: '0' });
    const steps = [{ time: 0, changes: { ...values } }];
    for (const [which, roll, wait] of events) {
      const name = values.VDD === '0' && roll < 4 ? 'VDD' : pool[which];
      values[name] = roll < odds[name] ? 'x' : values[name] === 'x' ? `${roll % 2}` : not(values[name]);
      steps.push({ time: steps.at(-1).time + wait, changes: { [name]: values[name] } });
    }
    return steps;
  });

/** What a register stores, by the kind of model. On 0 and 1 they agree. */
const MODELS = {
  /** An `always` block: an edge to or from X is an edge, `if` takes X for false, and there is no supply pin. */
  behavioural({ kind, a, clock, reset, output }, before, now) {
    const rises = (pin) =>
      before !== undefined && before[pin] !== now[pin] && (before[pin] === '0' || now[pin] === '1');
    if (now[reset] === '1') return '0';
    if (kind === 'latch') return now[clock] === '1' ? now[a] : now[output];
    return rises(clock) || (reset && rises(reset)) ? now[a] : now[output];
  },
  /** A vendor's primitive: X wherever an X might act, though not for a clock that stays X. */
  vendor({ kind, a, clock, reset, output }, before, now) {
    if (now.VDD !== '1') return 'x';
    const edge = before === undefined || before[clock] === now[clock] ? '0' : and(not(before[clock]), now[clock]);
    const stored = mux(kind === 'latch' ? now[clock] : edge, now[output], now[a]);
    return mux(now[reset] ?? '0', stored, '0');
  },
};

function settleGates({ parts }, values) {
  for (let lap = 0; lap < 2; lap++) {
    for (const { kind, type, a, b, clock, output } of parts) {
      if (kind === 'gate') values[output] = GATES[type](values[a], values[b]);
      if (kind === 'loop') values[output] = mux(values[clock], values[output], values[a]);
    }
  }
  return values;
}

/** One round, as under `<=`: the gates settle, and all registers store together. `before` is undefined at power-up. */
function round(machine, store, before, values) {
  const now = settleGates(machine, { ...values });
  const next = { ...now };
  for (const part of machine.parts.filter(isRegister)) next[part.output] = store(part, before, now);
  const changed = machine.parts.filter(({ output }) => next[output] !== now[output]);
  return { now, next, changed };
}

/** What a simulator shows after each step, with every state X at first unless it is in `start`. */
export function simulateWithX(machine, steps, model: keyof typeof MODELS, start = {}) {
  let values = { ...Object.fromEntries(machine.parts.map(({ output }) => [output, 'x'])), ...start };
  return steps.map(({ changes }, index) => {
    let [before, state] = [index === 0 ? undefined : values, { ...values, ...changes }];
    for (;;) {
      const { now, next, changed } = round(machine, MODELS[model], before, state);
      values = now;
      if (changed.length === 0) return now;
      [before, state] = [index === 0 ? undefined : now, next];
    }
  });
}

/**
 * Every state that the circuit can really be in after each step, as a function from a name to the values that it may have.
 * The circuit starts in any state, and its registers lose theirs with the power. Each source that is X has any value. If it
 * is `restless`, it changes at any moment and as often as it likes. `allowed` narrows a source's or a lost state's values.
 * A state is a word with a bit for each signal, which keeps this slow search bearable.
 */
export function everyRun({ parts }, steps, { restless = SOURCES, allowed = (_name) => ['0', '1'] } = {}) {
  const masks = Object.fromEntries([...SOURCES, ...parts.map(({ output }) => output)].map((name, i) => [name, 1 << i]));
  const wired = parts.map(({ kind, type, ...pins }) => ({
    kind,
    type,
    ...Object.fromEntries(Object.entries(pins).map(([pin, name]) => [pin, masks[name] ?? 0])),
  }));
  const namesOf = (test) => parts.filter(test).map(({ output }) => output);
  const put = (state, mask, isHigh) => (isHigh ? state | mask : state & ~mask);
  const everyWay = (names, state) =>
    names.reduce(
      (some, name) => some.flatMap((one) => allowed(name).map((digit) => put(one, masks[name], digit === '1'))),
      [state],
    );
  const flipFlops = wired.reduce((mask, { kind, output }) => (kind === 'flip-flop' ? mask | output : mask), 0);

  /** The states in which rounds of `<=` may end. `before` is undefined at power-up. */
  function settle(before, state, stirred = []) {
    let now = state;
    for (const { kind, type, a, b, clock, output } of wired) {
      if (kind === 'gate') now = put(now, output, GATES[type](now & a ? '1' : '0', now & b ? '1' : '0') === '1');
      if (kind === 'loop' && now & clock) now = put(now, output, now & a);
    }
    let next = now;
    for (const { kind, a, clock, reset, output } of now & masks.VDD ? wired : []) {
      const isEdge = before !== undefined && before & masks.VDD && !(before & clock);
      if (now & clock && (kind === 'latch' || (kind === 'flip-flop' && isEdge)))
        // A reset that ends just at an edge still wins.
        next = put(next, output, now & a && !(kind === 'flip-flop' && before & reset));
      if (now & reset) next &= ~output;
    }
    if (next === now) return [now];
    // A black box changes along with the flip-flops, before those on a divided clock see it.
    const nexts = everyWay((next ^ now) & flipFlops ? stirred : [], next);
    return nexts.flatMap((one) => settle(before === undefined ? before : now, one, stirred));
  }

  const given = {};
  let states = new Set([0]);
  return steps.map(({ changes }, index) => {
    const wasOff = given.VDD === '0';
    Object.assign(given, changes);
    const unknown = SOURCES.filter(
      (name) => given[name] === 'x' && parts.some((part) => Object.values(part).includes(name)),
    );
    const loose = unknown.filter((name) => restless.includes(name) && allowed(name).length > 1);
    const stirred = loose.filter((name) => !CLOCKS.includes(name) && name !== 'rst');
    const lost = index === 0 ? namesOf(holdsState) : wasOff || given.VDD === '0' ? namesOf(isRegister) : [];
    const found = new Set<number>();
    for (const state of states) {
      const known = Object.entries(changes).reduce(
        (word, [name, digit]) => put(word, masks[name], digit === '1'),
        state,
      );
      for (const start of everyWay([...lost, ...unknown.filter((name) => name in changes)], known)) {
        // The run begins with any reset already in force.
        const reset = wired.reduce(
          (word, { reset, output }) => (index === 0 && word & masks.VDD && word & reset ? word & ~output : word),
          start,
        );
        for (const end of settle(index === 0 || wasOff ? undefined : state, reset, stirred)) found.add(end);
      }
    }
    for (const state of found)
      for (const name of loose) for (const end of settle(state, state ^ masks[name], stirred)) found.add(end);
    states = found;
    return (name: string) => [...new Set(Array.from(found, (state) => (state & masks[name] ? '1' : '0')))].sort();
  });
}

export const CELLS = `\`celldefine
module dff (input VDD, C, R, D, output reg Q);
  always @(posedge C, posedge R, negedge VDD) if (!VDD) Q <= 1'bx; else if (R) Q <= 0; else Q <= D;
endmodule
module dlatch (input VDD, C, R, D, output reg Q);
  always @* if (!VDD) Q <= 1'bx; else if (R) Q <= 0; else if (C) Q <= D;
endmodule
\`endcelldefine
module box (input clk, output ${BOX_PINS}); endmodule
`;

/** The module `m`, of gates and `CELLS`. */
export function machineText({ parts, outputs }) {
  const lines = parts.map(({ kind, type, a, b, clock, reset = "1'b0", output }) => {
    if (kind === 'gate') return `${type} (${[output, a, ...(type === 'not' ? [] : [b])]});`;
    if (kind === 'loop') return `assign ${output} = ${clock} ? ${a} : ${output};`;
    return `${kind === 'latch' ? 'dlatch' : 'dff'} u_${output} (.VDD(VDD), .C(${clock}), .R(${reset}), .D(${a}), .Q(${output}));`;
  });
  return `module m (${[...PORTS, ...outputs]});
  input ${PORTS};
  output ${outputs};
  wire ${[...BOX_PINS, ...parts.map(({ output }) => output)]};
  box b (.clk(clk), ${BOX_PINS.map((pin) => `.${pin}(${pin})`)});
  ${lines.join('\n  ')}
endmodule
`;
}
