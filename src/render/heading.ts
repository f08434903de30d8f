import { counted, listed } from '../base/words.js';
import type { Model } from '../compile/model.js';
import type { Level } from '../deduction/level.js';
import { formatGiven } from '../formats/inputs/givens.js';
import type { Given } from '../netlist/given.js';
import { Names, untimedName } from '../netlist/naming/names.js';
import { baseOf, type Netlist } from '../netlist/netlist.js';
import { cycleRuns, isUnrolled } from '../netlist/timeline.js';
import { heading, type Line } from './lines.js';
import { incomplete } from './report.js';

/** The first line of a report on a circuit. */
export function circuitHeading(netlist: Netlist, ...facts: (string | false | undefined)[]): Line {
  return heading(baseOf(netlist).top.name, ...circuitFacts(netlist, ...facts));
}

/** The circuit's logic, then the given facts, then its cycles or cut registers. */
export function circuitFacts(netlist: Netlist, ...facts: (string | false | undefined)[]): string[] {
  const { logic, alphabets } = baseOf(netlist);
  const usesLogic = alphabets.length === 0 || alphabets.includes(logic.alphabet);
  const values = usesLogic ? logic.name : [...new Set(alphabets.map(({ name }) => name))].join(', ');
  return [values, ...facts, describeTime(netlist)].flatMap((fact) => fact || []);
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
  const timed = givens.map((given) => [given, given.timed?.cycle ?? 0] as const);
  const runs = cycleRuns(timed, (given) => `${given.domain} ${untimedName(given)}`);
  const merged = runs.map(({ thing: given, first, last }) =>
    last > first ? { ...given, name: `${given.name}..${last}` } : given,
  );
  return formatGivens(merged, netlist);
}

export function noSolution(givens: readonly Given[]): string {
  return givens.length > 0 ? 'no solution has the given values.' : 'the circuit has no solution.';
}

export function stoppedEarly(level: Level): Line {
  return incomplete(`${level} was stopped early. What it shows is proved, but it may narrow further.`);
}
