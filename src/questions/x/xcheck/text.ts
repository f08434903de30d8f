import { counted, figure } from '../../../base/words.js';
import { isUnrolled } from '../../../netlist/timeline.js';
import { assumptionLines } from '../../../render/assumptions.js';
import { circuitHeading } from '../../../render/heading.js';
import { type Line, toned } from '../../../render/lines.js';
import { globMatcher } from '../../../render/signal-rows.js';
import { KINDS, MAX_SHOWN, tallyOf, verdictLines } from '../verdict-text.js';
import { adviceOn } from './advice.js';
import { lastCycleLines } from './last-cycle-text.js';
import type { XReport } from './report.js';

export function xcheckText(report: XReport, show?: string): Line[] {
  const { query, status, outputCount, xSourceCount, verdicts, assumptions, overTime } = report;
  const { netlist } = query.model;
  const title = circuitHeading(netlist, `${counted(xSourceCount, 'source')} at X`);
  if (status === 'conflict') {
    const conflict = [toned('error', 'Conflict:'), ' the circuit has no solution with these inputs.'];
    return [title, '', conflict, ...assumptionLines(assumptions)];
  }
  const isWanted = show === undefined ? undefined : show === 'all' || show === 'ports' ? () => true : globMatcher(show);
  const outputs = tallyOf(verdicts, outputCount, 'output');
  const caveat = [toned('warning', 'Incomplete:'), ' the work was stopped early. The verdicts shown are proved.'];
  const caveats = [
    ...assumptionLines(verdicts.length > 0 || overTime ? assumptions : []),
    ...(status === 'timeout' ? [caveat] : []),
  ];
  if (!overTime || !isUnrolled(netlist)) return [title, '', ...instantLines(report, isWanted), outputs, ...caveats];

  const registers = tallyOf(overTime.registers, overTime.registerCount, 'register');
  return [
    title,
    '',
    ...lastCycleLines(report, show === 'ports' ? { ...overTime, registers: [] } : overTime, netlist, isWanted),
    `In cycle ${netlist.time.cycles - 1}, ${outputs}`,
    ...(overTime.registerCount > 0 ? [`In cycle ${netlist.time.cycles - 1}, ${registers}`] : []),
    ...caveats,
    ...adviceOn(report, overTime, netlist),
  ];
}

function instantLines({ query, verdicts }: XReport, isWanted?: (name: string) => boolean): Line[] {
  return KINDS.flatMap((kind) => {
    const wanted = verdicts.filter(({ x, name }) => x === kind && (isWanted?.(name) ?? true));
    const shown = isWanted ? wanted : wanted.slice(0, MAX_SHOWN[kind]);
    const lines = shown.flatMap((verdict) => verdictLines(verdict, query.model.netlist, isWanted !== undefined));
    if (shown.length < wanted.length)
      lines.push(toned('faint', `… and ${figure(wanted.length - shown.length)} more ${kind} (--show all|GLOB)`));
    return lines.length > 0 ? [...lines, ''] : [];
  });
}
