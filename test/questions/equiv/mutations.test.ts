import fc from 'fast-check';
import { expect, test } from 'vitest';
import { equiv, InputError, parseCircuit } from '../../../src/index.js';
import { GATE_TYPES, isRegister, simulate, stateMachine, stimulus, verilogOf } from '../../support/state-machines.js';
import { trials } from '../../support/trials.js';

const read = (machine) =>
  parseCircuit(`module box(input a, b, output y); endmodule\n${verilogOf(machine)}`, { from: 'verilog', top: 'm' });

/** Each gives nothing for a part that it does not apply to. */
const MUTATIONS = {
  'a gate': (part) => part.kind === 'gate' && { type: GATE_TYPES[(GATE_TYPES.indexOf(part.type) + 1) % 5] },
  'a data input': (part) => part.kind !== 'box' && { a: part.a === 'i0' ? 'i1' : 'i0' },
  "a box's input": (part) => part.kind === 'box' && { b: part.b === 'i0' ? 'i1' : 'i0' },
  'an edge or a level': (part) => part.clock && { level: 1 - part.level },
  'a clock': (part) => part.clock && { clock: part.clock === 'gated' ? 'clk' : 'gated' },
  'a kind': (part) => part.kind === 'latch' && { kind: 'flip-flop' },
  "a reset's polarity": (part) => part.reset && { reset: { ...part.reset, level: 1 - part.reset.level } },
  "a reset's value": (part) => part.reset && { reset: { ...part.reset, value: 1 - part.reset.value } },
  'a lost reset': (part) => part.reset && { reset: undefined },
  'an initial value': (part) => part.initial !== undefined && { initial: 1 - part.initial },
};

function mutated(machine, mutation, pick) {
  const candidates = machine.parts.filter((part) => part.output.startsWith('w') && mutation(part));
  fc.pre(candidates.length > 0);
  const chosen = candidates[pick % candidates.length];
  return { ...machine, parts: machine.parts.map((part) => (part === chosen ? { ...part, ...mutation(part) } : part)) };
}

const outputsOver = (machine, run) =>
  simulate(machine, run).map((values) => machine.outputs.map((name) => values[name]));

test.each(Object.keys(MUTATIONS))(
  'circuits that %s makes behave differently are never called equivalent',
  async (name) => {
    const runs = fc.sample(stimulus, { numRuns: 12, unbiased: true });
    let toldApart = 0;
    const property = fc.asyncProperty(stateMachine({ races: true }), fc.nat(), async (first, pick) => {
      const second = mutated(first, MUTATIONS[name], pick);
      if (runs.every((run) => `${outputsOver(first, run)}` === `${outputsOver(second, run)}`)) return;
      toldApart++;
      const answer = await equiv(read(first), read(second)).catch((error) => {
        if (error instanceof InputError && /loop of gates/.test(error.message)) return undefined;
        throw error;
      });
      expect(answer?.equivalent).not.toBe(true);
    });
    await fc.assert(property, { numRuns: trials(40), unbiased: true });
    expect(toldApart).toBeGreaterThan(trials(3));
  },
);

test('a circuit whose edges are spelled otherwise is equivalent', async () => {
  const respelled = (part) =>
    isRegister(part) && part.clock === 'clk' ? { ...part, clock: 'inverted', level: 1 - part.level } : part;
  await fc.assert(
    fc.asyncProperty(stateMachine({ races: true }), async (machine) => {
      const other = { ...machine, parts: machine.parts.map(respelled) };
      expect(await equiv(read(machine), read(other))).toMatchObject({ equivalent: true });
    }),
    { numRuns: trials(60), unbiased: true },
  );
});
