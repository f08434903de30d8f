import { expect, test } from 'vitest';
import { Deadline, TimeoutError } from '../../src/base/deadline.js';
import { Sat } from '../../src/search/sat.js';

/** One pigeon more than there are holes, which takes a solver exponential time to refute. */
async function pigeons(holes: number, deadline: Deadline) {
  const sat = await Sat.open();
  const seat = (pigeon: number, hole: number) => 1 + pigeon * holes + hole;
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    sat.add(Array.from({ length: holes }, (_, hole) => seat(pigeon, hole)));
    for (let hole = 0; hole < holes; hole++) {
      for (let other = 0; other < pigeon; other++) sat.add([-seat(pigeon, hole), -seat(other, hole)]);
    }
  }
  return sat.solve([], [], deadline, () => '').finally(() => sat.close());
}

test('a question that waits for another obeys its own time limit, and the next still gets its turn', async () => {
  const stop = new AbortController();
  let first: Promise<unknown>;
  await new Promise((onProgress) => {
    first = pigeons(16, new Deadline({ signal: stop.signal, onProgress })).catch((error) => error);
  });
  await expect(pigeons(16, new Deadline({ seconds: 0.5 }))).rejects.toThrow(TimeoutError);
  const third = pigeons(7, new Deadline());
  stop.abort();
  expect(await first).toBeInstanceOf(TimeoutError);
  expect(await third).toBeUndefined();
});
