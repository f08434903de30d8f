import { counted, listed } from '../base/words.js';
import type { Model } from '../compile/model.js';
import { formatGiven } from '../formats/inputs/givens.js';
import type { Given } from '../netlist/given.js';
import { Names } from '../netlist/naming/names.js';
import { baseOf, type Netlist } from '../netlist/netlist.js';
import { isUnrolled } from '../netlist/timeline.js';
import { heading, type Line } from './lines.js';

/** The first line of a report on a circuit. */
export function circuitHeading(netlist: Netlist, ...facts: (string | false | undefined)[]): Line {
  const { top, logic, alphabets } = baseOf(netlist);
  const usesLogic = alphabets.length === 0 || alphabets.includes(logic.alphabet);
  const values = usesLogic ? logic.name : [...new Set(alphabets.map(({ name }) => name))].join(', ');
  return heading(top.name, values, ...facts, describeTime(netlist));
}

/** `8 cycles of clk`, or `4 flip-flops cut`. */
function describeTime(netlist: Netlist): string | undefined {
  if (isUnrolled(netlist)) {
    const clocks = netlist.time.clocks.map((clock) => Names.of(netlist.base).name(clock));
    return counted(netlist.time.cycles, 'cycle') + (clocks.length > 0 ? ` of ${listed(clocks, 'and', 3)}` : '');
  }
  const { registers } = netlist;
  const kinds = new Set(registers.map(({ kind }) => kind));
  if (kinds.size === 0) return undefined;
  const noun = kinds.size > 1 ? 'register' : registers[0].kind;
  return `${counted(registers.length, noun, noun === 'latch' ? 'latches' : undefined)} cut`;
}

/** `inclusion rules`, with any bound on their premises. */
export function describeRules({ settings: { kind, maxPremise } }: Model): string {
  return `${kind} rules${premiseBound(maxPremise)}`;
}

export function premiseBound(maxPremise: number | undefined): string {
  return maxPremise === undefined ? '' : ` with at most ${counted(maxPremise, 'signal')} in a premise`;
}

/** Given values as items of `--inputs`. */
export function formatGivens(givens: readonly Given[], netlist: Netlist): string[] {
  return givens.map((given) => formatGiven(given, netlist.alphabets[given.signal]));
}

/** Like `formatGivens`, with one item for a signal that keeps its value over some cycles: `rst@0..2=1`. */
export function formatGivenRuns(givens: readonly Given[], netlist: Netlist): string[] {
  if (!isUnrolled(netlist)) return formatGivens(givens, netlist);
  const runs: { given: Given; name: string; first: number; last: number }[] = [];
  const latest = new Map<string, (typeof runs)[number]>();
  for (const given of givens) {
    const [, name = given.name, digits] = /^(.*)@(\d+)$/s.exec(given.name) ?? [];
    const [cycle, run] = [Number(digits), latest.get(name)];
    if (run?.last === cycle - 1 && run.given.domain === given.domain) run.last = cycle;
    else latest.set(name, runs[runs.push({ given, name, first: cycle, last: cycle }) - 1]);
  }
  return formatGivens(
    runs.map(({ given, first, last }) => (last > first ? { ...given, name: `${given.name}..${last}` } : given)),
    netlist,
  );
}

export function noSolution(givens: readonly Given[]): string {
  return givens.length > 0 ? 'no solution has the given values.' : 'the circuit has no solution.';
}
