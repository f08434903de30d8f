import { counted, listed } from '../../base/words.js';
import type { Explanation } from '../../deduction/explain/explain.js';
import { gatesOf } from '../../deduction/explain/library-cells.js';
import type { Step } from '../../deduction/explain/step.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { framesOf } from '../../render/components/frames.js';
import { formatGivenRuns } from '../../render/heading.js';
import { pieceOf } from '../../render/schematic/cones.js';
import type { Piece } from '../../render/schematic/piece.js';
import { formatLiteral } from '../../render/steps.js';

const MAX_NAMED = 12;

/** The gates that an explanation rests on, and a few words on what they show. */
export function groundsOf(explanation: Explanation): { piece: Piece; remarks: string[] } {
  const { netlist } = explanation.query.model;
  const cells = [...new Set(explanation.steps.flatMap((step) => cellsOf(step, netlist)))];
  const signals = [...explanation.targets, ...explanation.givens].map(({ signal }) => signal);
  return { piece: pieceOf(netlist, cells, signals), remarks: remarksOn(explanation, gatesOf(netlist, cells).length) };
}

/** An instance's rule rests on all its gates, in the cycle of the step. */
function cellsOf({ origin, removals }: Step, netlist: Netlist): readonly number[] {
  if (origin.kind !== 'compound') return origin.kind === 'cell' ? [origin.cell] : origin.cells;
  const { locate, occurrenceOf } = framesOf(netlist);
  const { cycle } = locate(removals[0].signal);
  const isWithin = (scope?: Scope): boolean =>
    scope !== undefined && (scope === origin.scope || isWithin(scope.parent));
  const cells = [...netlist.cellScopes.keys()].filter((cell) => isWithin(netlist.scopes[netlist.cellScopes[cell]]));
  return cells.filter((cell) => occurrenceOf(cell)?.cycle === cycle);
}

function remarksOn({ query, level, targets, givens, steps }: Explanation, gates: number): string[] {
  const { netlist } = query.model;
  const narrowed = targets.filter(({ signal, domain }) => domain !== netlist.alphabets[signal].full);
  if (targets.length > 0 && narrowed.length === 0) {
    const advice = level === 'exact' ? '' : '; --level exact may';
    return [
      `Nothing is forced: ${level} does not narrow ${listed(
        targets.map(({ name }) => name),
        'or',
        MAX_NAMED,
      )}${advice}.`,
    ];
  }
  const outcome =
    listed(
      narrowed.map((target) => formatLiteral(target, netlist)),
      'and',
      MAX_NAMED,
    ) || 'the conflict';
  if (steps.length === 0) return [`No gate is needed: ${outcome} is in the given values.`];
  const premise =
    givens.length > 0 ? `Given ${listed(formatGivenRuns(givens, netlist), 'and', MAX_NAMED)}` : 'Whatever is given';
  const claim = `${premise}, ${gates === 1 ? 'this gate forces' : `these ${counted(gates, 'gate')} force`} ${outcome}.`;
  const [{ origin }] = steps;
  if (origin.kind !== 'search') return [claim];
  return [
    `${claim} It takes exact to find that. ${origin.isMinimal ? 'No gate can be left out.' : 'Time ran out, so fewer may do.'}`,
  ];
}
