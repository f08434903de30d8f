import type { Explanation } from '../../deduction/explain/explain.js';
import type { Literal, Step } from '../../deduction/explain/step.js';
import { intersectGivens } from '../../netlist/given.js';
import type { Netlist } from '../../netlist/netlist.js';
import { formatGivens } from '../../render/heading.js';
import type { Domains, ExplainAnswer, StepAnswer } from '../../render/json/answers.js';
import { domainsOf, lineOf } from '../../render/json/fields.js';
import { authorOf, cyclesCrossed, termOf } from '../../render/steps.js';

export function explainAnswer({ query, level, status, targets, givens, steps }: Explanation): ExplainAnswer {
  const { netlist } = query.model;
  return {
    level,
    status,
    signals: domainsOf(
      targets.map(({ name, signal, domain }) => ({ name, domain, alphabet: netlist.alphabets[signal] })),
    ),
    given: literalDomains([...intersectGivens(givens).values()], netlist),
    steps: steps.map((step) => stepAnswer(step, netlist)),
    ...(targets.length === 0 && { clash: formatGivens(givens, netlist) }),
  };
}

export function stepAnswer(step: Step, netlist: Netlist): StepAnswer {
  const { origin, premise, removals } = step;
  const cycles = cyclesCrossed(step, netlist);
  const { by, instance, gates, at, isLibraryCell } = authorOf(origin, netlist);
  return {
    by,
    kind: origin.kind === 'cell' || isLibraryCell ? 'gate' : origin.kind,
    ...(instance && { instance }),
    ...(gates && { gates: gates.map(({ name }) => name) }),
    ...('isMinimal' in origin && !origin.isMinimal && { minimal: false }),
    ...(cycles && { cycles }),
    ...lineOf(at),
    if: literalDomains(premise, netlist),
    remove: literalDomains(removals, netlist),
  };
}

function literalDomains(literals: readonly Literal[], netlist: Netlist): Domains {
  return domainsOf(literals.map((literal) => termOf(literal, netlist)));
}
