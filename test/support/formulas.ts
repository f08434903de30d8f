import fc from 'fast-check';
import { Sat } from '../../src/search/sat.js';

/** One pigeon more than there are holes, which takes a solver exponential time to refute. */
export function pigeons(holes: number): number[][] {
  const seat = (pigeon: number, hole: number) => 1 + pigeon * holes + hole;
  const clauses = [];
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    clauses.push(Array.from({ length: holes }, (_, hole) => seat(pigeon, hole)));
    for (let hole = 0; hole < holes; hole++) {
      for (let other = 0; other < pigeon; other++) clauses.push([-seat(pigeon, hole), -seat(other, hole)]);
    }
  }
  return clauses;
}

export async function satOf(clauses: number[][]): Promise<Sat> {
  const sat = await Sat.open();
  for (const clause of clauses) sat.add(clause);
  return sat;
}

/** Rounds of more clauses and a question, which pass the density at which formulas turn unsatisfiable. */
export function randomSession(variables: number) {
  const literal = fc.noBias(fc.integer({ min: -variables, max: variables - 1 })).map((n) => (n < 0 ? n : n + 1));
  const exactly = (item, length: number) => fc.array(item, { minLength: length, maxLength: length });
  const round = fc.record({
    clauses: exactly(exactly(literal, 3), Math.ceil(variables * 0.6)),
    assumptions: fc.array(literal, { maxLength: 4 }),
  });
  return exactly(round, 8);
}
