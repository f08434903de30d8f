import { NONE } from '../../base/lists.js';
import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { originOfCell } from '../../netlist/origin.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { ANY } from '../../rules/rule.js';
import { Sat } from '../../search/sat.js';
import type { Derivation } from '../derive.js';
import { LabelledRows } from './labelled-rows.js';
import { SolvedRows } from './solved-rows.js';
import type { Cause, Literal, RuleOrigin } from './step.js';

/** Up to so many cells, labelling is done before the solver would have loaded. */
const MAX_LABELLED_CELLS = 48;

/** What an `Explainer` needs to make the rules of a derivation's larger regions minimal, if it has any. */
export async function solverFor({ regions }: Derivation): Promise<(() => Sat) | undefined> {
  return regions.some(({ size }) => size > MAX_LABELLED_CELLS) ? Sat.opener() : undefined;
}

/**
 * Some cells as a relation over every signal that is not hidden, the known ones too, so that its rules hold whatever
 * is given.
 */
export function regionCause(
  { model, deadline }: Derivation,
  cells: readonly number[],
  isHidden: (signal: Signal) => boolean,
  openSat?: () => Sat,
): Cause {
  const network = model.searchNetwork();
  const rows =
    openSat && cells.length > MAX_LABELLED_CELLS
      ? new SolvedRows(model, cells, deadline, openSat)
      : new LabelledRows(model, cells, deadline);
  const signals = [...new Set(cells.flatMap((cell) => [...network.signals.at(cell)]))].filter((pin) => !isHidden(pin));
  const literalsOf = (domains: readonly Domain[]): Literal[] => {
    const literals: Literal[] = [];
    for (let i = 0; i < signals.length; i++)
      if (domains[i] !== ANY) literals.push({ signal: signals[i], domain: domains[i] });
    return literals;
  };
  return {
    signals,
    hasRow: (domains) => rows.hasRow(literalsOf(domains)),
    isSpent: () => rows.isSpent(),
    support: (column) => network.domains[signals[column]],
    origin(nogood) {
      rows.close();
      const gates = rows.gatesAgainst(literalsOf(nogood));
      return wholeLibraryCell(model.netlist, gates.cells) ?? { kind: 'region', ...gates };
    },
  };
}

/** Cells that all lie in one library cell are that gate. Where it holds state, its register stands for it. */
function wholeLibraryCell(netlist: Netlist, cells: readonly number[]): RuleOrigin | undefined {
  const first = originOfCell(netlist, cells[0]).libraryCell;
  if (!first || cells.some((cell) => originOfCell(netlist, cell).libraryCell !== first)) return undefined;
  const register = cells.find((cell) => isUnrolled(netlist) && netlist.time.cellRegisters[cell] !== NONE);
  return { kind: 'cell', cell: register ?? cells[0] };
}
