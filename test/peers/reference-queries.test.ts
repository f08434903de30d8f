import { describe, expect, test } from 'vitest';
import { json } from '../support/cli.js';
import { answerString, CORPUS, corpusPath, referenceQueries } from './corpus.js';

describe.skipIf(!CORPUS)('the reference queries', () => {
  test('are all there', () => {
    expect(referenceQueries()).toHaveLength(48);
  });

  test.each(referenceQueries())('$file, query $number, at basic', async ({ file, inputs, signals, basic }) => {
    const { levels } = await json('check', corpusPath(file), '--inputs', inputs, '--level', 'basic');
    expect(Object.keys(levels.basic.signals)).toHaveLength(signals.length);
    expect(answerString(signals, levels.basic.signals)).toBe(basic);
  });
});
