import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { OptionsFor } from '../../../query/option.js';
import { DUMPED, GIVING, TIMING, WORK, type WorkOptions } from '../../../query/options.js';
import type { Assignment, Body, EnvelopeAnswer, TimeAnswer } from '../../../render/answer.js';
import { lineOf, timeAnswer } from '../../../render/json.js';
import type { XVerdict } from '../judge/judge.js';
import type { XReport } from './xcheck.js';

export const XCHECK_OPTIONS = { ...GIVING, ...TIMING, ...DUMPED, ...WORK };

export type XcheckOptions = OptionsFor<typeof XCHECK_OPTIONS> & WorkOptions;

export type XVerdictAnswer =
  | {
      x: 'false';
      value: string;
      /** With `cycles`: from this cycle on, it has one value in each whatever the X sources are. */
      since?: number;
      /** The X sources that reconverge, and the gates where they do, each by the signal that it drives. */
      sources: string[];
      gates: { signal: string; gate: string; instance?: string; file: string; line: number; sources: string[] }[];
    }
  | {
      x: 'real';
      /** Two patterns of the X sources that the output depends on. None if it is X whatever they are. */
      witnesses: Assignment[];
      /** The output's value under each. */
      values: string[];
    }
  | { x: 'undecided' };

export interface XcheckAnswer extends TimeAnswer, EnvelopeAnswer {
  status: 'ok' | 'conflict' | 'timeout';
  circuit: string;
  logic: string;
  /** The outputs that simulate as X. */
  outputs: Record<string, XVerdictAnswer>;
  /** With `cycles`: the registers' outputs that simulate as X in the last cycle. */
  registers?: Record<string, XVerdictAnswer>;
  /** Outputs and registers that are really X, though they simulate as known: their clock went from one X to another. */
  hidden?: Record<string, XVerdictAnswer>;
}

export function xcheckAnswer({ query, status, verdicts, hidden, overTime }: XReport): Body<XcheckAnswer> {
  const { netlist } = query.model;
  const byName = (some: readonly XVerdict[]): Record<string, XVerdictAnswer> =>
    Object.fromEntries(
      some.map((verdict) => [verdict.name, verdictAnswer(verdict, netlist, overTime?.since.get(verdict.signal))]),
    );
  return {
    circuit: netlist.top.name,
    logic: netlist.logic.name,
    ...timeAnswer(netlist),
    status,
    outputs: byName(verdicts),
    ...(overTime && { registers: byName(overTime.registers) }),
    ...(hidden.length > 0 && { hidden: byName(hidden) }),
  };
}

function verdictAnswer(verdict: XVerdict, netlist: Netlist, since: number | undefined): XVerdictAnswer {
  const { alphabets, logic } = netlist;
  const nameOf = (signal: Signal): string => Names.of(netlist).address(signal);
  if (verdict.x === 'undecided') return { x: 'undecided' };
  if (verdict.x === 'false') {
    const gates = verdict.origins.map(({ signal, type, instance, at, sources }) => ({
      signal: nameOf(signal),
      gate: type,
      ...(instance && { instance }),
      ...lineOf(at),
      sources: sources.map(nameOf),
    }));
    return {
      x: 'false',
      value: logic.alphabet.values[verdict.value],
      ...(since !== undefined && { since }),
      sources: [...new Set(gates.flatMap(({ sources }) => sources))],
      gates,
    };
  }
  const { sources, witnesses } = verdict;
  return {
    x: 'real',
    witnesses: witnesses.map(({ pattern }) =>
      Object.fromEntries(sources.map((source, i) => [nameOf(source), alphabets[source].values[pattern[i]]])),
    ),
    values: witnesses.map(({ value }) => logic.alphabet.values[value]),
  };
}
