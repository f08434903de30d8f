import { builtInLogic } from '../../src/logic/built-in.js';

/** One gate of a random circuit on spelled values, from the logic's two-input tables alone. */
export function evaluate(logic: string, type: string, inputs: string[]): string {
  const { alphabet } = builtInLogic(logic);
  const apply = (name, ...args) =>
    alphabet.values[
      builtInLogic(logic)
        .gate(name)
        .evaluate(args.map((v) => alphabet.parse(v)))
    ];
  if (type === 'half') return apply('and', apply('or', ...inputs), apply('nand', ...inputs));
  if (type === 'mux' || inputs.length < 3) return apply(type, ...inputs);
  const plain = { nand: 'and', nor: 'or', xnor: 'xor' }[type];
  const folded = inputs.reduce((left, right) => apply(plain ?? type, left, right));
  return plain ? apply('not', folded) : folded;
}

function holds(logic: string, { type, inputs, output }, read: (signal: string) => string): boolean {
  if (type === 'differ') return read(inputs[0]) !== read(output);
  return evaluate(logic, type, inputs.map(read)) === read(output);
}

/** Every solution of a random circuit, by trying every value of every signal. */
export function bruteForce({ logic, signals, gates, given }): Record<string, string>[] {
  const { values } = builtInLogic(logic).alphabet;
  let solutions = [{}];
  for (const signal of signals) {
    const allowed = values.filter((value) => given.every((g) => g.signal !== signal || g.values.includes(value)));
    const isComplete = (gate) =>
      Math.max(...[...gate.inputs, gate.output].map((pin) => signals.indexOf(pin))) === signals.indexOf(signal);
    const due = gates.filter(isComplete);
    solutions = solutions
      .flatMap((partial) => allowed.map((value) => ({ ...partial, [signal]: value })))
      .filter((partial) => due.every((gate) => holds(logic, gate, (pin) => partial[pin])));
  }
  return solutions;
}

/** The values that each signal has in some solution, in print order. */
export function projections({ logic, signals }, solutions): Record<string, string[]> {
  const { values } = builtInLogic(logic).alphabet;
  return Object.fromEntries(
    signals.map((signal) => [signal, values.filter((v) => solutions.some((s) => s[signal] === v))]),
  );
}
