import { counted } from '../base/words.js';
import type { Model } from '../compile/model.js';
import { formatGiven } from '../formats/inputs/givens.js';
import type { Given } from '../netlist/given.js';
import type { Netlist } from '../netlist/netlist.js';
import { heading, type Line } from './lines.js';

/** The first line of a report on a circuit. */
export function circuitHeading(
  { top, logic, alphabets, registers }: Netlist,
  ...facts: (string | false | undefined)[]
): Line {
  const usesLogic = alphabets.length === 0 || alphabets.includes(logic.alphabet);
  const values = usesLogic ? logic.name : [...new Set(alphabets.map(({ name }) => name))].join(', ');
  return heading(top.name, values, ...facts, registers.length > 0 && `${counted(registers.length, 'flip-flop')} cut`);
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

export function noSolution(givens: readonly Given[]): string {
  return givens.length > 0 ? 'no solution has the given values.' : 'the circuit has no solution.';
}
