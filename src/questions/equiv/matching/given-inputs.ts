import { quoted } from '../../../base/words.js';
import { type Given, suppliesOn } from '../../../netlist/given.js';
import type { Port } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { InputError } from '../../../source/diagnostic.js';
import type { ComparedInput } from '../comparison.js';
import { both, type Pairing, SIDES, type Sides } from './pairing.js';

/** A supply is on, unless it or its partner is given a value. */
export function withPairedSuppliesOn(
  netlists: Sides<Netlist>,
  { pairs }: Pairing<Port>,
  givens: Sides<readonly Given[]>,
): Sides<Given[]> {
  const given = both((side) => new Set(givens[side].map(({ signal }) => signal)));
  for (const pair of pairs.filter((ports) => SIDES.some((side) => given[side].has(ports[side].signal))))
    for (const side of SIDES) given[side].add(pair[side].signal);
  return both((side) => [
    ...givens[side],
    ...suppliesOn(netlists[side]).filter(({ signal }) => !given[side].has(signal)),
  ]);
}

/** The inputs, each narrowed to what is given for it in either circuit. */
export function withDomains(inputs: readonly ComparedInput[], givens: Sides<readonly Given[]>): ComparedInput[] {
  const narrowed = [...inputs];
  for (const side of SIDES) {
    const indexes = new Map(inputs.map(({ signals }, index) => [signals[side], index]));
    for (const { name, signal, domain } of givens[side]) {
      const index = indexes.get(signal);
      if (index === undefined) {
        const hint = 'give only inputs, and flip-flops that both circuits have';
        throw new InputError({ message: `equiv cannot take a value for ${quoted(name)}`, hint });
      }
      narrowed[index] = { ...narrowed[index], domain: domain & (narrowed[index].domain ?? domain) };
    }
  }
  return narrowed;
}
