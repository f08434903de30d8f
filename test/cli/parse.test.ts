import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { parseFully } from '../../src/cli/full-parser.js';
import { parseCommandLine } from '../../src/cli/parse.js';
import { trials } from '../support/trials.js';

const PIECES = [
  ...['b.net', '-', '0101', '--json', '--all', '--bogus', '--top', '--top x', '--top=', '--logic=kleene', '-o a.svg'],
  ...['--inputs a=1', '--inputs=b=0101', '--inputs-file -', '--inputs -a=1', '--level basic,exact', '--timeout 0'],
];

test('a command line means the same with yargs as without it', async () => {
  const outcome = (parse, argv) => parse(argv).catch((error) => error.message);
  const anyPieces = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...COMMANDS), anyPieces, async ({ usage }, pieces) => {
      const argv = [usage.split(' ')[0], 'a.net', ...pieces.flatMap((piece) => piece.split(' '))];
      expect(await outcome(parseCommandLine, argv)).toEqual(await outcome(parseFully, argv));
    }),
    { numRuns: trials(120) },
  );
});

test.each([
  [['explain', 'm.v', 'help', '--inputs', 'a=1'], { file: 'm.v', signal: 'help' }],
  [['check', '--', '-m.v'], { file: '-m.v' }],
  [['check', '--top', 'help', 'm.v'], { file: 'm.v' }],
])('%j is a question, not a call for help', async (argv, positionals) => {
  expect((await parseCommandLine(argv)).args.positionals).toEqual(positionals);
});
