import fc from 'fast-check';
import { Alphabet } from '../../src/logic/alphabet.js';
import { builtInLogic } from '../../src/logic/built-in.js';
import { Relation } from '../../src/logic/relation.js';

/** A relation of up to `maxArity` columns, each with its own alphabet. It may be empty. */
export function randomRelation({ maxArity = 4, maxValues = 4 } = {}) {
  return fc.array(fc.integer({ min: 1, max: maxValues }), { minLength: 1, maxLength: maxArity }).chain((sizes) => {
    const columns = sizes.map((size, i) => ({
      name: `c${i}`,
      alphabet: new Alphabet(
        `d${i}`,
        Array.from({ length: size }, (_, value) => `v${value}`),
      ),
    }));
    const row = fc.tuple(...sizes.map((size) => fc.nat(size - 1)));
    return fc.array(row, { maxLength: 24, size: 'max' }).map((rows) => Relation.of('r', columns, rows));
  });
}

const GATES = [
  'and',
  'or',
  'xor',
  'nand',
  'nor',
  'xnor',
  'not',
  'buf',
  'implies',
  'mux',
  'and',
  'or',
  'half',
  'differ',
];

/**
 * A small circuit as `.net` text and as data for `bruteForce`, with some given values.
 * With `loops`, a gate may read any wire. With `relations`, some wires come from a relation and not a function.
 */
export function randomCircuit({
  logics = ['boolean', 'kleene'],
  loops = false,
  relations = false,
  instances = true,
  maxGates = 8,
  maxInputs = 3,
} = {}) {
  const gate = fc.record({
    type: fc.constantFrom(
      ...GATES.filter((type) => (relations || type !== 'differ') && (instances || type !== 'half')),
    ),
    picks: fc.array(fc.nat(99), { minLength: 3, maxLength: 3 }),
    isWide: fc.nat(4).map((n) => n === 0),
  });
  return fc
    .record({
      logic: fc.constantFrom(...logics),
      inputCount: fc.integer({ min: 1, max: maxInputs }),
      specs: fc.array(gate, { minLength: 1, maxLength: maxGates, size: 'max' }),
      known: fc.array(fc.tuple(fc.nat(99), fc.nat(99), fc.option(fc.nat(99), { freq: 2 })), { maxLength: 3 }),
    })
    .map(({ logic, inputCount, specs, known }) => {
      const { values } = builtInLogic(logic).alphabet;
      const inputs = Array.from({ length: inputCount }, (_, i) => `i${i}`);
      const signals = [...inputs, ...specs.map((_, i) => `w${i}`)];
      const gates = specs.map(({ type, picks, isWide }, i) => {
        const isUnary = ['not', 'buf', 'differ'].includes(type);
        const arity = isUnary ? 1 : type === 'mux' || (isWide && type !== 'half') ? 3 : 2;
        const reach = loops && picks[0] % 3 === 0 ? signals.length : inputCount + i;
        return { type, inputs: picks.slice(0, arity).map((pick) => signals[pick % reach]), output: `w${i}` };
      });
      const given = known.map(([signal, a, b]) => ({
        signal: signals[signal % signals.length],
        values: [...new Set([a, b ?? a].map((value) => values[value % values.length]))],
      }));
      const outputs = gates.slice(-2).map(({ output }) => output);
      const circuit = { logic, inputs, outputs, signals, gates, given };
      return {
        ...circuit,
        text: netText(circuit),
        items: given.map((g) => `${g.signal}=${g.values.join('/')}`).join(),
      };
    });
}

/** `half` is a user's circuit with reconvergent gates, and `differ` a relation that is no function. */
export function netText({ logic, inputs, outputs, gates }) {
  const { values } = builtInLogic(logic).alphabet;
  const pairs = values.flatMap((a) => values.filter((b) => b !== a).map((b) => `${a} ${b}`));
  return `logic ${logic}
relation differ(a, b) { ${pairs.join('; ')} }
circuit half(a, b -> y) { y = and(or(a, b), nand(a, b)) }
circuit top(${inputs.join(', ')} -> ${outputs.join(', ')}) {
${gates.map((gate) => `  ${gate.output} = ${gate.type}(${gate.inputs.join(', ')})`).join('\n')}
}
`;
}
