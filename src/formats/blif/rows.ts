import { counted, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Lines } from './lines.js';

/** The rows under a `.names` line: their cubes, and the one output that they all have. */
export function readRows(lines: Lines, inputCount: number): { cubes: string[]; value: string | undefined } {
  const cubes: string[] = [];
  let value: string | undefined;
  while (lines.advance() && !lines.directive) {
    const row = rowOf(lines, inputCount);
    if (value !== undefined && value !== row.at(-1)) {
      throw new InputError({
        message: 'this cover has rows for both 1 and 0',
        at: lines.place(lines.words.length - 1),
        hint: 'list only where the output is 1, or only where it is 0',
      });
    }
    value = row.at(-1);
    cubes.push(row.slice(0, -1));
  }
  return { cubes, value };
}

/** A cube and then its output. A continuation may split the cube anywhere. */
function rowOf(lines: Lines, inputCount: number): string {
  const { words } = lines;
  const row = words.join('');
  const isWellFormed = /^[01-]*[01]$/.test(row) && words[words.length - 1].length === 1;
  if (isWellFormed && row.length === inputCount + 1) return row;
  throw new InputError({
    message: isWellFormed
      ? `this row has ${counted(row.length - 1, 'input')}, but its .names has ${inputCount}`
      : `${quoted(words.join(' '))} is not a row of a cover`,
    at: lines.place(0),
    hint: 'a row has a 0, 1 or - for each input, then a space, then 1 or 0',
  });
}
