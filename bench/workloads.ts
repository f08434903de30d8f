import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomWords } from '../src/base/random.js';
import { scratchFile } from './measure.js';

/** A combinational netlist as plain data, from which every peer's input is written. Gates come in any order. */
export interface Flat {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly gates: readonly { readonly type: string; readonly output: string; readonly inputs: readonly string[] }[];
}

/** A netlist with half its inputs and half its outputs known. */
export interface Workload extends Flat {
  readonly file: string;
  readonly given: ReadonlyMap<string, 0 | 1>;
  /** The same query, as arguments of `circuit`. */
  readonly argv: readonly string[];
}

export function signalsOf({ inputs, gates }: Flat): string[] {
  return [...inputs, ...gates.map(({ output }) => output)];
}

/** s38417 where the corpus has it, and otherwise a random circuit with as many gates. */
export function largeWorkload(corpus: string | undefined): Workload {
  const path = corpus && join(corpus, 'bench/iscas89/s38417.bench');
  return path && existsSync(path) ? workloadOf(readBench('s38417', path), path) : workloadOf(randomFlat(22_179));
}

export function workloadOf(flat: Flat, file = scratchFile(`${flat.name}.bench`, benchText(flat))): Workload {
  const random = randomWords();
  // The outputs' values come from a simulation, so that the query has a solution.
  const values = simulate(flat, () => (random() & 1) as 0 | 1);
  const known = [...new Set([...flat.inputs, ...flat.outputs])].filter(() => random() & 1);
  const given = new Map(known.map((name) => [name, values.get(name)]));
  const inputsFile = scratchFile(`${flat.name}.inputs`, known.map((name) => `${name}=${given.get(name)}`).join('\n'));
  return { ...flat, file, given, argv: [file, '--inputs-file', inputsFile] };
}

export function copiesOf(flat: Flat, count: number): Flat {
  const each = <T>(items: readonly T[], rename: (item: T, prefix: string) => T): T[] =>
    Array.from({ length: count }, (_, copy) => items.map((item) => rename(item, `c${copy}_`))).flat();
  const named = (name: string, prefix: string): string => prefix + name;
  return {
    name: `${flat.name}x${count}`,
    inputs: each(flat.inputs, named),
    outputs: each(flat.outputs, named),
    gates: each(flat.gates, (gate, prefix) => ({
      type: gate.type,
      output: prefix + gate.output,
      inputs: gate.inputs.map((name) => prefix + name),
    })),
  };
}

/** Each gate reads recent signals or inputs, as in a real design, so that cones stay local and paths reconverge. */
export function randomFlat(gateCount: number): Flat {
  const random = randomWords();
  const below = (bound: number): number => (random() >>> 1) % bound;
  const types = ['NOT', 'NOT', 'NOT', 'AND', 'OR', 'NAND', 'NOR', 'XOR'];
  const [inputs, signals, gates] = [[], [], []];
  for (let i = 0; i < gateCount; i++) {
    if (i % 14 === 0) signals.push(inputs[inputs.push(`i${i}`) - 1]);
    const type = types[below(types.length)];
    const recent = (pool: string[]): string => pool[pool.length - 1 - below(Math.min(pool.length, 24))];
    const pins = [recent(signals), recent(below(2) ? inputs : signals)];
    // We see that xor(a, a) is constant. The peers do not, and must be given a job with the same answer.
    const unary = type === 'NOT' || pins[0] === pins[1];
    gates.push({ type: unary ? 'NOT' : type, output: `g${i}`, inputs: unary ? pins.slice(1) : pins });
    signals.push(`g${i}`);
  }
  const outputs = gates.filter((_, i) => i % 14 === 13).map(({ output }) => output);
  return { name: `random${gateCount}`, inputs, outputs, gates };
}

export function netText({ inputs, outputs, gates }: Flat): string {
  const statements = gates.map(
    ({ type, output, inputs: pins }) => `  ${output} = ${type.toLowerCase()}(${pins.join(', ')})`,
  );
  return `circuit generated(${inputs.join(', ')} -> ${outputs.join(', ')}) {\n${statements.join('\n')}\n}\n`;
}

export function verilogText({ inputs, outputs, gates }: Flat): string {
  const ports = new Set(outputs);
  return [
    `module generated(${[...inputs, ...outputs].join(', ')});`,
    ...inputs.map((name) => `  input ${name};`),
    ...gates.map(({ output }) => `  ${ports.has(output) ? 'output' : 'wire'} ${output};`),
    ...gates.map(
      ({ type, output, inputs: pins }, i) => `  ${type.toLowerCase()} u${i} (${[output, ...pins].join(', ')});`,
    ),
    'endmodule',
  ].join('\n');
}

/** A gate on truth values from 0 to 1, with Kleene's undefined at one half. */
export function gateValue(type: string, inputs: readonly number[]): number {
  const plain = { NOT: 'BUFF', NAND: 'AND', NOR: 'OR', XNOR: 'XOR' }[type];
  if (plain) return 1 - gateValue(plain, inputs);
  if (type === 'XOR') return inputs.includes(0.5) ? 0.5 : inputs.reduce((a, b) => a ^ b);
  return type === 'OR' ? Math.max(...inputs) : Math.min(...inputs);
}

function simulate({ inputs, gates }: Flat, inputValue: () => 0 | 1): Map<string, 0 | 1> {
  const values = new Map(inputs.map((name) => [name, inputValue()]));
  for (let pending = gates; pending.length > 0; ) {
    pending = pending.filter(({ type, output, inputs: pins }) => {
      if (!pins.every((pin) => values.has(pin))) return true;
      values.set(
        output,
        gateValue(
          type,
          pins.map((pin) => values.get(pin)),
        ) as 0 | 1,
      );
      return false;
    });
  }
  return values;
}

function benchText({ inputs, outputs, gates }: Flat): string {
  const ports = [...inputs.map((name) => `INPUT(${name})`), ...outputs.map((name) => `OUTPUT(${name})`)];
  return ports
    .concat(gates.map(({ type, output, inputs: pins }) => `${output} = ${type}(${pins.join(', ')})`))
    .join('\n');
}

/** Read apart from our own reader, so that the peers do not inherit its mistakes. Flip-flops are cut. */
function readBench(name: string, path: string): Flat {
  const text = readFileSync(path, 'utf8');
  const ports = (keyword: string): string[] =>
    [...text.matchAll(new RegExp(`^${keyword}\\((.*)\\)`, 'gm'))].map((match) => match[1]);
  const lines = [...text.matchAll(/^(\S+) = (\w+)\((.*)\)/gm)].map(([, output, type, pins]) => ({
    type,
    output,
    inputs: pins.split(', '),
  }));
  const flipFlops = lines.filter(({ type }) => type === 'DFF');
  return {
    name,
    inputs: [...ports('INPUT'), ...flipFlops.map(({ output }) => output)],
    outputs: [...new Set([...ports('OUTPUT'), ...flipFlops.map(({ inputs }) => inputs[0])])],
    gates: lines.filter(({ type }) => type !== 'DFF'),
  };
}
