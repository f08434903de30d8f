// A literal fault simulator in Verilog's four values, which shares nothing with the one under test.
import fc from 'fast-check';

const PLAIN = ['and', 'or', 'nand', 'nor', 'xor', 'xnor', 'not', 'buf', 'dff', 'gnd', 'vdd'];
const UNKNOWN = ['and', 'or', 'nand', 'xor', 'xor', 'not', 'box', 'box', 'x', 'rdff', 'bufif1', 'bufif0', 'bus'];
/** The gates that may give a value which nobody can set. */
const SOURCES = ['box', 'x', 'bufif0', 'bufif1', 'bus'];
const WIDTHS = { not: 1, buf: 1, dff: 1, rdff: 2, box: 1, gnd: 0, vdd: 0, x: 0, bufif0: 2, bufif1: 2, bus: 4 };

/** Gates may be wide, read a signal twice, or drive nothing. A `bus` is two tri-state drivers of one net, and an `rdff` a
 * flip-flop with an asynchronous reset. The `sinks` are the nets on black boxes with no outputs. */
export function randomGates(hasUnknowns: boolean) {
  const gate = fc.record({
    type: fc.constantFrom(...(hasUnknowns ? UNKNOWN : PLAIN)),
    width: fc.constantFrom(2, 2, 2, 3, 3, 4, 7, 12),
    picks: fc.array(fc.nat(999), { minLength: 12, maxLength: 12 }),
    isOutput: fc.nat(2).map((n) => n === 0),
  });
  const gates = fc.array(gate, { minLength: 1, maxLength: 9, size: 'max' });
  const sinks = fc.array(fc.nat(999), { maxLength: hasUnknowns ? 2 : 0 });
  const circuits = fc.tuple(fc.integer({ min: 1, max: 4 }), gates, sinks).map(([inputCount, drawn, sunk]) => {
    const inputs = Array.from({ length: inputCount }, (_, i) => `i${i}`);
    const signals = [...inputs, ...drawn.map((_, i) => `n${i}`)];
    const gates = drawn.map(({ type, width, picks }, i) => {
      const choices = (pin) => (type.endsWith('dff') && pin === 0 ? signals.length : inputCount + i);
      const pins = picks.slice(0, WIDTHS[type] ?? width).map((n, pin) => signals[n % choices(pin)]);
      return { name: `n${i}`, type, pins };
    });
    const outputs = gates.filter((_, i) => drawn[i].isOutput || i === gates.length - 1).map(({ name }) => name);
    return { inputs, gates, outputs, sinks: sunk.map((n) => signals[n % signals.length]) };
  });
  return circuits.filter((circuit) => ofType(circuit, ...SOURCES).length <= 4);
}

/** A random circuit in which one unknown also meets itself, so that it cancels, on the way to one more output. */
export function cancellingGates() {
  const shapes = fc.tuple(
    fc.constantFrom('or', 'nand', 'xor'),
    fc.constantFrom('and', 'or', 'xor'),
    fc.nat(),
    fc.nat(),
  );
  return fc.tuple(randomGates(true), shapes).map(([circuit, [meeting, last, a, b]]) => {
    const signals = [...circuit.inputs, ...circuit.gates.map(({ name }) => name)];
    const [one, other] = [a, b].map((n) => signals[n % signals.length]);
    const more = [
      { name: 'u', type: 'box', pins: [one] },
      { name: 'v', type: 'xor', pins: ['u', one] },
      { name: 'm', type: meeting, pins: ['u', 'v'] },
      { name: 'y', type: last, pins: ['m', other] },
    ];
    return { ...circuit, gates: [...circuit.gates, ...more], outputs: [...circuit.outputs, 'y'] };
  });
}

export function benchText({ inputs, gates, outputs }) {
  const lines = gates.map(
    ({ name, type, pins }) => `${name} = ${type}${pins.length > 0 ? `(${pins.join(', ')})` : ''}`,
  );
  return [...inputs.map((name) => `INPUT(${name})`), ...outputs.map((name) => `OUTPUT(${name})`), ...lines].join('\n');
}

export function verilogText({ inputs, gates, outputs, sinks }) {
  const lines = gates.map(({ name, type, pins: [a, b, ...rest] }) => {
    if (type === 'x') return `assign ${name} = 1'bx;`;
    if (type === 'box') return `box b${name} (.a(${a}), .y(${name}));`;
    if (type === 'rdff')
      return `reg ${name}; always @(posedge clk or posedge ${b}) if (${b}) ${name} <= 0; else ${name} <= ${a};`;
    if (type === 'bus') return `bufif1 (${name}, ${a}, ${b}); bufif1 (${name}, ${rest});`;
    return `${type} (${[name, a, ...(b ? [b] : []), ...rest]});`;
  });
  const ports = [...inputs, ...(gates.some(({ type }) => type === 'rdff') ? ['clk'] : [])];
  const body = [...lines, ...sinks.map((net, i) => `sink s${i} (.a(${net}));`)].join('\n');
  return `(* blackbox *) module box (input a, output y); endmodule
    module sink (input a); endmodule
    module top (${[...ports, ...outputs]}); input ${ports}; output ${outputs};\n${body}\nendmodule`;
}

const not = (a) => ({ 0: '1', 1: '0' })[a] ?? 'x';
const and = (values) => (values.includes('0') ? '0' : values.every((value) => value === '1') ? '1' : 'x');
const xor = (values) => (/[xz]/.test(values.join('')) ? 'x' : `${values.filter((v) => v === '1').length % 2}`);
const drive = (data, enable) => ({ 0: 'z', 1: not(not(data)) })[enable] ?? 'x';
const resolve = (a, b) => (a === 'z' ? b : b === 'z' || a === b ? a : 'x');
const FUNCTIONS = {
  and,
  nand: (values) => not(and(values)),
  or: (values) => not(and(values.map(not))),
  nor: (values) => and(values.map(not)),
  xor,
  xnor: (values) => not(xor(values)),
  not: ([a]) => not(a),
  buf: ([a]) => not(not(a)),
  gnd: () => '0',
  vdd: () => '1',
  bufif1: ([data, enable]) => drive(data, enable),
  bufif0: ([data, enable]) => drive(data, not(enable)),
  bus: ([a, b, c, d]) => resolve(drive(a, b), drive(c, d)),
};

const ofType = ({ gates }, ...types) => gates.filter(({ type }) => types.includes(type));
const pinName = ({ name, type }, pin) => (type === 'box' ? `b${name}.a` : `${name}.${pin}`);

export function faultsOf({ inputs, gates, outputs, sinks }): string[] {
  return [...inputs, ...gates.map(({ name }) => name)].flatMap((net) => {
    const readers = [
      ...gates.flatMap((gate) => gate.pins.flatMap((read, pin) => (read === net ? pinName(gate, pin) : []))),
      ...sinks.flatMap((read, i) => (read === net ? `s${i}.a` : [])),
      ...(outputs.includes(net) ? [`${net}.out`] : []),
    ];
    const branches = readers.length > 1 ? readers.map((reader) => `${net}->${reader}`) : [];
    return [net, ...branches].flatMap((line) => [`${line}/0`, `${line}/1`]);
  });
}

/** The inputs and the registers, as a pattern has them. */
export const columnsOf = (circuit): string[] => [
  ...circuit.inputs,
  ...ofType(circuit, 'dff', 'rdff').map(({ name }) => name),
];

/**
 * The outputs and next states; and the black boxes' inputs and what the resets leave stored. `unknowns` has a value for
 * each of the `SOURCES`, which stands in for an `x` or a `z` there.
 */
function respond(circuit, pattern: string, fault: string, unknowns: string) {
  const [line, stuck] = fault.split('/');
  const values = new Map();
  const set = (net, value) => values.set(net, net === line ? stuck : value);
  const read = (net, pin) => (`${net}->${pin}` === line ? stuck : values.get(net));
  const pinsOf = (gate) => gate.pins.map((net, pin) => read(net, pinName(gate, pin)));
  const [columns, sources] = [columnsOf(circuit), ofType(circuit, ...SOURCES)];
  const hidden: string[] = [];
  for (const [i, net] of columns.entries()) set(net, pattern[i]);
  for (const gate of circuit.gates) {
    const { name, type } = gate;
    if (type === 'rdff') {
      hidden.push(and([pattern[columns.indexOf(name)], not(pinsOf(gate)[1])]));
      set(name, hidden.at(-1));
    } else if (type !== 'dff') {
      const value = FUNCTIONS[type]?.(pinsOf(gate)) ?? 'x';
      set(name, sources.includes(gate) && /[xz]/.test(value) ? unknowns[sources.indexOf(gate)] : value);
    }
  }
  const nexts = ofType(circuit, 'dff', 'rdff').map(pinsOf);
  const seen = [
    ...circuit.outputs.map((net) => read(net, `${net}.out`)),
    ...nexts.map(([data, reset = '0']) => and([data, not(reset)])),
  ];
  hidden.push(...ofType(circuit, 'box').flatMap(pinsOf), ...circuit.sinks.map((net, i) => read(net, `s${i}.a`)));
  return { seen: seen.join(''), hidden: hidden.join('') };
}

const words = (width) => Array.from({ length: 2 ** width }, (_, n) => (n + 2 ** width).toString(2).slice(1));
const fillingsOf = (circuit) => words(ofType(circuit, ...SOURCES).length);

/** The outputs and next states, with `x` for each that depends on an unknown. */
export function certainOutputs(circuit, pattern: string, fault = '') {
  const [first, ...others] = fillingsOf(circuit).map((unknowns) => respond(circuit, pattern, fault, unknowns).seen);
  return [...first].map((value, i) => (others.every((other) => other[i] === value) ? value : 'x')).join('');
}

export function detects(circuit, pattern: string, fault: string) {
  const [first] = fillingsOf(circuit);
  if (respond(circuit, pattern, '', first).seen === respond(circuit, pattern, fault, first).seen) return false;
  const [good, faulty] = ['', fault].map((which) => certainOutputs(circuit, pattern, which));
  return [...good].some((value, i) => value !== 'x' && faulty[i] === not(value));
}

/** Whether a pattern has the values in `held`. */
export const obeys = (circuit, pattern: string, held: object) =>
  columnsOf(circuit).every((name, i) => (held[name] ?? pattern[i]) === pattern[i]);

export function hasTest(circuit, fault: string, held = {}) {
  return words(columnsOf(circuit).length).some(
    (pattern) => obeys(circuit, pattern, held) && detects(circuit, pattern, fault),
  );
}

export function fateOf(circuit, fault: string, held = {}) {
  const patterns = words(columnsOf(circuit).length);
  if (hasTest(circuit, fault, held)) return 'detected';
  const differs = (pattern, unknowns) =>
    JSON.stringify(respond(circuit, pattern, '', unknowns)) !==
    JSON.stringify(respond(circuit, pattern, fault, unknowns));
  return patterns.some((pattern) => fillingsOf(circuit).some((unknowns) => differs(pattern, unknowns)))
    ? 'untestable'
    : 'redundant';
}
