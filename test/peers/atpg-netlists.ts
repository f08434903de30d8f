// Random Verilog netlists that can be written with any one of their stuck-at faults, by the name that `atpg` gives it.
import fc from 'fast-check';

const GATES = ['and', 'or', 'nand', 'nor', 'xor'];
const OPERATORS = { and: '&', or: '|', xor: '^' };
const KINDS = ['gate', 'gate', 'assign', 'assign', 'flip-flop', 'flip-flop', 'flip-flop', 'latch'];

const part = fc.record({
  kind: fc.constantFrom(...KINDS),
  type: fc.constantFrom(...GATES),
  operator: fc.constantFrom(...Object.keys(OPERATORS)),
  picks: fc.array(fc.nat(999), { minLength: 5, maxLength: 5 }),
  spelling: fc.constantFrom('plain', 'plain', 'bit', 'bit', 'word', 'path'),
  clock: fc.constantFrom('clk', 'clk', 'clk', 'clk2', 'net'),
  edge: fc.constantFrom('posedge', 'posedge', 'negedge'),
  reset: fc.constantFrom('none', 'none', 'high', 'low'),
  hasEnable: fc.boolean(),
  hasExpression: fc.boolean(),
  isInside: fc.nat(3).map((n) => n === 0),
  isOutput: fc.nat(2).map((n) => n === 0),
});

const SPELLINGS = { plain: (i) => `n${i}`, bit: (i) => `v[${i}]`, word: (i) => `w[${i}]`, path: (i) => `a.b/${i}` };

/** A part reads earlier nets, and a register's data any net. `isInside` puts a register in a module of its own. */
export const randomNetlists = fc.array(part, { minLength: 2, maxLength: 9, size: 'max' }).map((drawn) => {
  const inputs = ['in[0]', 'in[1]', 'c'];
  const isRegister = ({ kind }) => kind === 'flip-flop' || kind === 'latch';
  // The vector `v` is a variable, so only always blocks of the top assign its bits.
  const spellingOf = (one) => (one.spelling === 'bit' && (one.isInside || !isRegister(one)) ? 'plain' : one.spelling);
  const nets = [...inputs, ...drawn.map((one, i) => SPELLINGS[spellingOf(one)](i))];
  const parts = drawn.map((one, i) => {
    const earlier = one.picks.map((n) => nets[n % (inputs.length + i)]);
    const any = one.picks.map((n) => nets[n % nets.length]);
    const [a, b] = isRegister(one) ? any : earlier;
    const clock = one.clock === 'net' && earlier[4] !== earlier[3] ? earlier[4] : one.clock.replace('net', 'clk');
    const isInside = one.isInside && isRegister(one);
    return { ...one, isInside, name: nets[inputs.length + i], a, b, enable: earlier[2], resetNet: earlier[3], clock };
  });
  return { inputs, parts, outputs: parts.filter(({ isOutput }, i) => isOutput || i === parts.length - 1) };
});

const spelled = (net: string) => (/^[wa]/.test(net) ? `\\${net} ` : net);

/**
 * The netlist's text, and the faults that can be planted in it: on each net's stem, on each pin of a gate and each output
 * port, and on a register's next state, its data pin and its reset pin. `fault` is one of those, or none.
 */
export function netlistText({ inputs, parts, outputs }, fault = '') {
  const lines = new Set<string>();
  const at = (line: string, text: string) => {
    lines.add(line);
    return fault.slice(0, -2) === line ? `1'b${fault.at(-1)}` : text;
  };
  const read = (net: string, pin?: string) => {
    const stem = net.startsWith('clk') ? net : at(net, spelled(net));
    return pin ? at(`${net}->${pin}`, stem) : stem;
  };
  const modules: string[] = [];
  const body = parts.map((one, i) => {
    const { kind, name, a, b, operator, isInside } = one;
    const net = spelled(name);
    if (kind === 'gate') return `${one.type} (${net}, ${read(a, `${name}.0`)}, ${read(b, `${name}.1`)});`;
    if (kind === 'assign')
      return `assign ${net} = ${read(a, `${name}.0`)} ${OPERATORS[operator]} ${read(b, `${name}.1`)};`;

    const hasReset = kind === 'flip-flop' && one.reset !== 'none';
    const isPlain = !one.hasExpression && (kind === 'latch' || !one.hasEnable);
    const pins = {
      c: read(one.clock),
      a: read(a, isPlain ? `${name}.0` : undefined),
      ...(one.hasExpression && { b: read(b) }),
      ...(kind === 'flip-flop' && one.hasEnable && { e: read(one.enable) }),
      ...(hasReset && { r: read(one.resetNet, `${name}.1`) }),
    };
    const pin = (key: string) => (isInside ? key : pins[key]);
    const q = isInside ? String.raw`\q[0] ` : net;
    const next = (text: string) => (isPlain || isInside || hasReset ? text : at(nextOf(name), text));
    const data = one.hasExpression ? `${pin('a')} ${OPERATORS[operator]} ${pin('b')}` : pin('a');
    // A flip-flop that is not enabled reads its own output, so a fault on that net is there too.
    const held = fault.slice(0, -2) === name ? read(name) : q;
    const written = `if (${pin('e')}) ${q} <= ${data};${held === q ? '' : ` else ${q} <= ${held};`}`;
    const stores = 'e' in pins && next('') === '' ? written : `${q} <= ${next(data)};`;
    const [resetEdge, test] = one.reset === 'high' ? ['posedge', ''] : ['negedge', '!'];
    const block =
      kind === 'latch'
        ? `always @* if (${one.edge === 'posedge' ? '' : '!'}${pin('c')}) ${stores}`
        : hasReset
          ? `always @(${one.edge} ${pin('c')} or ${resetEdge} ${pin('r')}) if (${test}${pin('r')}) ${q} <= ${i % 2}; else ${stores}`
          : `always @(${one.edge} ${pin('c')}) ${stores}`;
    if (!isInside) return block;
    modules.push(
      `module m${i} (input ${Object.keys(pins)}, output y); reg ${q}; assign y = ${q};\n  ${block}\nendmodule`,
    );
    return `m${i} ${i % 2 ? `u${i}` : `\\u[${i}] `} (${[...Object.values(pins), net]});`;
  });
  const isVariable = ({ kind, isInside }) => (kind === 'flip-flop' || kind === 'latch') && !isInside;
  const text = [
    ...modules,
    `module top (clk, clk2, .pins({in[0], c}), .other(in[1]), ${outputs.map((_, i) => `o${i}`)});`,
    `input clk, clk2, c; input [1:0] in; output ${outputs.map((_, i) => `o${i}`)}; reg [8:0] v;`,
    ...parts.flatMap((one) =>
      one.name.startsWith('v') ? [] : `${isVariable(one) ? 'reg' : 'wire'} ${spelled(one.name)};`,
    ),
    ...body,
    ...outputs.map(({ name }, i) => `buf (o${i}, ${read(name, `o${i}.0`)});`),
    'endmodule',
  ].join('\n');
  for (const net of inputs) lines.add(net);
  return { text, faults: [...lines].flatMap((line) => [`${line}/0`, `${line}/1`]) };
}

const nextOf = (name: string) => name.replace(/^(.*?)(\[\d+\])?$/, 'next($1)$2');
