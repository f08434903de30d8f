import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flagsOf, nameOf } from '../../src/cli/command.js';
import { COMMANDS, parsePlainly } from '../../src/cli/commands.js';
import { parseFully } from '../../src/cli/full-parser.js';
import { trials } from '../support/trials.js';

const VALUES = ['3', '0', '0101', 'x', 'a=1', '-', '', 'help', 'basic,exact', 'kleene', '-a=1'];

/** A command with some of its own options, in every way of writing them, among other words. */
const anyLine = fc.constantFrom(...COMMANDS).chain((command) => {
  const pieces = flagsOf(command).flatMap(({ long, short, form, suggestions = [] }) => {
    if (form === 'switch') return [[`--${long}`]];
    const written = (value) => [[`--${long}`, value], [`--${long}=${value}`], ...(short ? [[`-${short}`, value]] : [])];
    return [...VALUES, ...suggestions].flatMap(written);
  });
  const others = fc.constantFrom(['b.net'], ['-'], ['0101'], ['help'], ['--bogus'], ['--top']);
  const piece = pieces.length > 0 ? fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 4 }, others) : others;
  const ending = fc.constantFrom([], [], ['--', '-m.v']);
  return fc
    .tuple(fc.array(piece, { maxLength: 3 }), ending)
    .map(([chosen, last]) => [nameOf(command), 'a.net', ...chosen.flat(), ...last]);
});

test('a command line means the same with yargs as without it', async () => {
  const outcome = (parse, argv) => parse(argv).catch((error) => error.message);
  let plain = 0;
  await fc.assert(
    fc.asyncProperty(anyLine, async (argv) => {
      const expected = await outcome(async (words) => parsePlainly(words), argv);
      if (expected === undefined) return;
      plain++;
      expect(await outcome(parseFully, argv)).toEqual(expected);
    }),
    { numRuns: trials(400) },
  );
  expect(plain).toBeGreaterThan(trials(100));
});

test.each([
  [['explain', 'm.v', 'help', '--inputs', 'a=1'], { file: 'm.v', signal: 'help' }],
  [['check', '--', '-m.v'], { file: '-m.v' }],
  [['check', '--top', 'help', 'm.v'], { file: 'm.v' }],
])('%j is a question, not a call for help', async (argv, positionals) => {
  expect(parsePlainly(argv).positionals).toEqual(positionals);
  expect((await parseFully(argv)).positionals).toEqual(positionals);
});
