import { expect, test } from 'vitest';
import { Deadline, TimeoutError } from '../../../src/base/deadline.js';
import { withElk } from '../../../src/node/elk.js';

test('the deadline ends work that would never finish', async () => {
  const expired = new Deadline({ signal: AbortSignal.abort() });
  await expect(withElk(expired, () => new Promise(() => {}))).rejects.toThrow(TimeoutError);
});

test('a failure of the layout reaches the caller', async () => {
  const graph = { id: 'g', edges: [{ id: 'e', sources: ['missing'], targets: ['missing'] }] };
  await expect(withElk(new Deadline(), (layOut) => layOut(graph))).rejects.toThrow(/missing/);
});
