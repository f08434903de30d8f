import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimalSubset } from '../../src/base/minimal-subset.js';

test('dropping in runs gives what dropping one item at a time does', () => {
  const items = [...new Array(30).keys()];
  fc.assert(
    fc.property(fc.array(fc.subarray(items, { maxLength: 4 }), { minLength: 1 }), (cores) => {
      const suffices = (subset) => cores.some((core) => core.every((item) => subset.includes(item)));
      const oneByOne = items.reduce((kept, item) => {
        const without = kept.filter((other) => other !== item);
        return suffices(without) ? without : kept;
      }, items);
      expect(minimalSubset(items, suffices)).toEqual(oneByOne);
    }),
  );
});
