import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { READING, SHOW } from '../../../query/options.js';
import type { Body } from '../../../render/answer.js';
import { lineOf, timeAnswer } from '../../../render/json.js';
import { EXIT, NETLIST_HELP, question } from '../../question.js';
import type { XVerdict } from '../judge/judge.js';
import { XCHECK_OPTIONS, type XcheckAnswer, type XVerdictAnswer } from './api.js';
import { xcheckText } from './text.js';
import { checkXs, type XReport } from './xcheck.js';

export const XCHECK = question({
  usage: 'xcheck <file>',
  summary: 'Which X outputs of a simulation are real, and which are false?',
  examples: [
    ['xcheck mux.net --inputs a=1,b=1', 'a simulator says X, but the output is 1'],
    ['xcheck mux.net --inputs a=1,b=0', 'a real X, with two patterns that show it'],
    ['xcheck sync-reset.net --cycles 3 --inputs rst=1', 'which registers are still X after a reset'],
  ],
  positionals: { file: NETLIST_HELP },
  options: XCHECK_OPTIONS,
  commandOptions: { show: SHOW, ...READING },

  async run({ options, load, caller }) {
    const query = await load().queryWithDump(options, { needsX: true });
    return caller.interruptibly(() => checkXs(query));
  },
  answer: xcheckAnswer,
  text: (report, { show }) => xcheckText(report, show),
  exitCode({ status, verdicts, overTime }) {
    const hasFalseX = [...verdicts, ...(overTime?.registers ?? [])].some(({ x }) => x === 'false');
    return status === 'ok' && hasFalseX ? EXIT.no : undefined;
  },
});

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
      ...(verdict.simulated !== undefined && { simulated: logic.alphabet.values[verdict.simulated] }),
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
