import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { counted } from '../../base/words.js';
import type { Model } from '../../compile/model.js';
import { Cones } from '../../netlist/dataflow/cones.js';
import { checkedSignals, dataflowOf } from '../../netlist/dataflow/dataflow.js';
import { Sat } from '../../search/sat.js';
import { type Claim, type ForcingGates, GateSearch } from './gate-search.js';

/**
 * Gates that make a true claim hold whatever the rest of the circuit does, and of which none can be left out. They
 * come in the order of the dataflow.
 */
export async function minimalGates(model: Model, claim: Claim, deadline: Deadline): Promise<ForcingGates> {
  const search = new GateSearch(model, relevantCells(model, claim), claim);
  const questions = search.questions(await Sat.opener(), deadline);
  const status = (): string => `looking for fewer than ${counted(search.gateCount, 'gate')}`;
  try {
    for (let next = questions.next(); !next.done; )
      next = questions.next(await next.value.sat.decide(next.value.assumptions, deadline, status));
  } catch (error) {
    rethrowUnlessTimeout(error);
  } finally {
    questions.return();
  }
  return search.result();
}

/** A gate that only computes constrains nothing, unless the claim or a check depends on it. */
function relevantCells({ netlist }: Model, { givens, targets }: Claim): number[] {
  const { checks } = dataflowOf(netlist);
  const roots = [...givens, ...targets].map(({ signal }) => signal);
  return [...checks, ...new Cones(netlist).of(checkedSignals(netlist).concat(roots)).gates];
}
