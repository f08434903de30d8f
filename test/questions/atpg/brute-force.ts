// A literal fault simulator in Verilog's four values, which shares nothing with the one under test.
import fc from 'fast-check';

const PLAIN = ['and', 'or', 'nand', 'nor', 'xor', 'xnor', 'not', 'buf', 'dff', 'gnd', 'vdd'];
const UNKNOWN = ['and', 'or', 'nand', 'xor', 'not', 'box', 'x', 'bufif1', 'bufif0', 'bus'];
const WIDTHS = { not: 1, buf: 1, dff: 1, box: 1, gnd: 0, vdd: 0, x: 0, bufif0: 2, bufif1: 2, bus: 4 };

/** Gates may be wide, read a signal twice, or drive nothing. A `bus` is two tri-state drivers of one net. */
export function randomGates(hasUnknowns: boolean) {
  const gate = fc.record({
    type: fc.constantFrom(...(hasUnknowns ? UNKNOWN : PLAIN)),
    width: fc.constantFrom(2, 2, 2, 3, 3, 4, 7, 12),
    picks: fc.array(fc.nat(999), { minLength: 12, maxLength: 12 }),
    isOutput: fc.nat(2).map((n) => n === 0),
  });
  const gates = fc.array(gate, { minLength: 1, maxLength: 9, size: 'max' });
  return fc.tuple(fc.integer({ min: 1, max: 4 }), gates).map(([inputCount, drawn]) => {
    const inputs = Array.from({ length: inputCount }, (_, i) => `i${i}`);
    const signals = [...inputs, ...drawn.map((_, i) => `n${i}`)];
    const gates = drawn.map(({ type, width, picks }, i) => {
      const choices = type === 'dff' ? signals.length : inputCount + i;
      return { name: `n${i}`, type, pins: picks.slice(0, WIDTHS[type] ?? width).map((n) => signals[n % choices]) };
    });
    const outputs = gates.filter((_, i) => drawn[i].isOutput || i === gates.length - 1).map(({ name }) => name);
    return { inputs, gates, outputs };
  });
}

export function benchText({ inputs, gates, outputs }) {
  const lines = gates.map(
    ({ name, type, pins }) => `${name} = ${type}${pins.length > 0 ? `(${pins.join(', ')})` : ''}`,
  );
  return [...inputs.map((name) => `INPUT(${name})`), ...outputs.map((name) => `OUTPUT(${name})`), ...lines].join('\n');
}

export function verilogText({ inputs, gates, outputs }) {
  const lines = gates.map(({ name, type, pins: [a, b, ...rest] }) => {
    if (type === 'x') return `assign ${name} = 1'bx;`;
    if (type === 'box') return `box b${name} (.a(${a}), .y(${name}));`;
    if (type === 'bus') return `bufif1 (${name}, ${a}, ${b}); bufif1 (${name}, ${rest});`;
    return `${type} (${[name, a, ...(b ? [b] : []), ...rest]});`;
  });
  return `(* blackbox *) module box (input a, output y); endmodule
    module top (${[...inputs, ...outputs]}); input ${inputs}; output ${outputs};\n${lines.join('\n')}\nendmodule`;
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

export function faultsOf({ inputs, gates, outputs }): string[] {
  return [...inputs, ...gates.map(({ name }) => name)].flatMap((net) => {
    const readers = [
      ...gates.flatMap((gate) => gate.pins.flatMap((read, pin) => (read === net ? pinName(gate, pin) : []))),
      ...(outputs.includes(net) ? [`${net}.out`] : []),
    ];
    const branches = readers.length > 1 ? readers.map((reader) => `${net}->${reader}`) : [];
    return [net, ...branches].flatMap((line) => [`${line}/0`, `${line}/1`]);
  });
}

/** The outputs and next states, and the black boxes' inputs. `unknowns` has values for the boxes and the `x`s. */
export function respond(circuit, pattern: string, fault = '', unknowns = '') {
  const [line, stuck] = fault.split('/');
  const values = new Map();
  const set = (net, value) => values.set(net, net === line ? stuck : value);
  const read = (net, pin) => (`${net}->${pin}` === line ? stuck : values.get(net));
  const pinsOf = (gate) => gate.pins.map((net, pin) => read(net, pinName(gate, pin)));
  const registers = ofType(circuit, 'dff');
  for (const [i, net] of [...circuit.inputs, ...registers.map(({ name }) => name)].entries()) set(net, pattern[i]);
  for (const [i, { name }] of ofType(circuit, 'box', 'x').entries()) set(name, unknowns[i] ?? 'x');
  for (const gate of circuit.gates) if (FUNCTIONS[gate.type]) set(gate.name, FUNCTIONS[gate.type](pinsOf(gate)));
  const seen = [...circuit.outputs.map((net) => read(net, `${net}.out`)), ...registers.flatMap(pinsOf)];
  return { seen: seen.join('').replaceAll('z', 'x'), hidden: ofType(circuit, 'box').flatMap(pinsOf).join('') };
}

export function detects(circuit, pattern: string, fault: string) {
  const [good, faulty] = ['', fault].map((which) => respond(circuit, pattern, which).seen);
  return [...good].some((value, i) => value !== 'x' && faulty[i] === not(value));
}

const words = (width) => Array.from({ length: 2 ** width }, (_, n) => (n + 2 ** width).toString(2).slice(1));

export function fateOf(circuit, fault: string) {
  const patterns = words(circuit.inputs.length + ofType(circuit, 'dff').length);
  if (patterns.some((pattern) => detects(circuit, pattern, fault))) return 'detected';
  const differs = (pattern, unknowns) =>
    JSON.stringify(respond(circuit, pattern, '', unknowns)) !==
    JSON.stringify(respond(circuit, pattern, fault, unknowns));
  const choices = words(ofType(circuit, 'box', 'x').length);
  return patterns.some((pattern) => choices.some((unknowns) => differs(pattern, unknowns)))
    ? 'untestable'
    : 'redundant';
}
