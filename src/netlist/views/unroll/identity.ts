import { remember } from '../../../base/remember.js';
import type { Alphabet } from '../../../logic/alphabet.js';
import { Gate } from '../../../logic/gate.js';
import { Relation } from '../../../logic/relation.js';

const gates = new WeakMap<Alphabet, Map<string, Gate>>();
const relations = new WeakMap<Alphabet, Relation>();

/** A gate that passes any value on as it is. Its name says what holds the value meanwhile. */
export function identityGate(name: string, alphabet: Alphabet): Gate {
  const known = remember(gates, alphabet, () => new Map<string, Gate>());
  return remember(known, name, () => Gate.tabulate(name, alphabet, ['d', 'q'], ([value]) => value));
}

/** That two signals are equal, with neither driving the other. */
export function settledRelation(alphabet: Alphabet): Relation {
  return remember(relations, alphabet, () => {
    const { name, columns, entries } = identityGate('settled', alphabet);
    return new Relation(name, columns, entries);
  });
}
