import { readFileSync } from 'node:fs';

/** One circuit in every imported format, by file name. */
export const COUNTERS: Record<string, Buffer> = {
  ...Object.fromEntries(
    ['bench', 'blif', 'v', 'aag', 'json'].map((ending) => [
      `counter.${ending}`,
      readFileSync(`test/fixtures/counter.${ending}`),
    ]),
  ),
  'counter.aig': Buffer.concat([
    Buffer.from('aig 9 1 2 1 6\n12\n18 0\n14\n'),
    Buffer.from([4, 2, 5, 2, 1, 2, 6, 2, 7, 2, 1, 2]),
    Buffer.from('i0 en\nl0 q0\nl1 q1\no0 wrap\nc\n\0\x01'),
  ]),
};
