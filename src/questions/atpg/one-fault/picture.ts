import type { Deadline } from '../../../base/deadline.js';
import { counted, listed } from '../../../base/words.js';
import { type Derivation, derive } from '../../../deduction/derive.js';
import { Names } from '../../../netlist/naming/names.js';
import { plainText } from '../../../render/lines.js';
import { assumptionRemarks } from '../../../render/report.js';
import { pieceOf } from '../../../render/schematic/cones.js';
import { Findings } from '../../../render/schematic/findings.js';
import { levelsToOpen, type Piece, wholeOf } from '../../../render/schematic/piece.js';
import { schematic } from '../../../render/schematic/schematic.js';
import { formatLiteral } from '../../../render/steps.js';
import type { Assumption } from '../../../source/assumption.js';
import { host } from '../../../source/host.js';
import { needsUsed } from '../facts.js';
import type { FaultReport } from './one-fault.js';
import { CANCELS, testLine, verdictLine } from './text.js';

const MAX_NAMED = 16;

/** A fault's test in Roth's logic, or the gates that make it redundant, as SVG. Other verdicts have nothing to draw. */
export async function faultSchematic(
  report: FaultReport,
  assumed: readonly Assumption[],
  limit: Deadline,
): Promise<string | undefined> {
  const draw = (piece: Piece, derivation: Derivation, domains: Int32Array, remarks: string[]): Promise<string> => {
    const { model, givens, level, status } = derivation;
    const deadline = limit.forPicture();
    const levels = [{ level, status, domains, derivation }];
    const findings = new Findings({ model, givens, deadline, levels, untabulated: new Map() });
    const assumptions = assumptionRemarks(assumed);
    const verdict = plainText(verdictLine(report));
    const caption = {
      subtitle: `fault ${report.name} · roth`,
      verdict: report.verdict === 'detected' ? [] : [verdict],
      remarks: [...(report.verdict === 'detected' ? [verdict] : []), ...remarks, ...assumptions],
    };
    const givenLabel = report.verdict === 'detected' ? "the fault's path" : 'what a test needs';
    const view = { piece, cone: [], levels: levelsToOpen(piece, Infinity), caption, givenLabel };
    return host().withLayout(deadline, (layOut) => schematic(view, findings, layOut));
  };

  if (report.verdict === 'detected') {
    const { circuit, model, domains, path, isWhole } = report;
    // The path is marked as given values are, so that it stands out.
    const names = Names.of(model.netlist);
    const marked = path.map((signal) => ({ name: names.name(signal), signal, domain: domains[signal] }));
    const remarks = [
      plainText(testLine(circuit, report, MAX_NAMED, ', ')),
      ...(report.cancels ? [CANCELS] : []),
      isWhole ? `These are the gates that ${report.output} depends on.` : 'These are the gates of the path alone.',
    ];
    return draw(wholeOf(model.netlist), { ...derive(model, 'basic', []), givens: marked }, domains, remarks);
  }
  if (report.verdict !== 'redundant' || report.reason === 'unobserved' || report.reason === 'solver') return undefined;
  const { derivation } = report;
  const { netlist } = derivation.model;
  const needs = needsUsed(report);
  const cells =
    report.reason === 'gates'
      ? report.gates.cells
      : [...new Set(report.chain.steps.flatMap(({ origin }) => (origin.kind === 'cell' ? origin.cell : [])))];
  const literals = needs.map((need) => formatLiteral(need, netlist));
  const needed = listed(literals, 'and', MAX_NAMED);
  const signals = needs.map(({ signal }) => signal);
  const piece = pieceOf(netlist, cells, signals);
  const remark = `A test needs ${needed}, which ${cells.length === 1 ? 'this gate rules' : `these ${counted(cells.length, 'gate')} rule`} out.`;
  return draw(piece, { ...derivation, givens: needs }, derivation.engine.domains, [remark]);
}
