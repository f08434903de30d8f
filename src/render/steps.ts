import { NONE } from '../base/lists.js';
import { counted, listed } from '../base/words.js';
import type { Chain } from '../deduction/explain/chain.js';
import { cycleOfCell, gatesOf } from '../deduction/explain/library-cells.js';
import type { Literal, RuleOrigin, Step } from '../deduction/explain/step.js';
import type { Domain } from '../logic/domain.js';
import { intersectGivens } from '../netlist/given.js';
import type { Signal } from '../netlist/module.js';
import { Names } from '../netlist/naming/names.js';
import type { Netlist } from '../netlist/netlist.js';
import { instanceLabel, type Origin, originOfCell, originOfRegister, originOfScope } from '../netlist/origin.js';
import { cycleOf, isUnrolled, timedName } from '../netlist/timeline.js';
import { formatCondition, formatRule, type Term } from '../rules/notation.js';
import { fileAndLine } from '../source/files.js';
import type { Place } from '../source/source.js';
import { alignTable, type Line, type Span, toned } from './lines.js';

/** Whose rule a step is, in the user's names. */
export interface Author {
  /** The gate, the library cell, the relation or the circuit, or else `constant`, `region` or `search`. */
  readonly by: string;
  /** The path of the instance, or of a gate's label or the instance that holds it. */
  readonly instance?: string;
  readonly at: Place;
  readonly isLibraryCell?: boolean;
  /** The gates of a region, or those that force what a search found. */
  readonly gates?: readonly NamedGate[];
}

/** A gate is named by the signal that it drives, a library cell by its instance and type, and a relation by its call. */
export interface NamedGate {
  readonly kind: 'gate' | 'cell' | 'relation';
  readonly name: string;
  readonly at: Place;
}

export function authorOf(origin: RuleOrigin, netlist: Netlist): Author {
  switch (origin.kind) {
    case 'cell':
      return authorIn(originInTime(netlist, origin.cell));
    case 'compound':
      return authorIn(originOfScope(origin.scope));
    case 'search':
      return { by: 'search', at: netlist.top.at, gates: namedGates(origin.cells, netlist) };
    case 'region': {
      const gates = namedGates(origin.cells, netlist);
      return { by: 'region', at: gates[gates.length - 1].at, gates };
    }
  }
}

function authorIn({ type, instance, at, libraryCell }: Origin): Author {
  return { by: type, instance, at, isLibraryCell: libraryCell !== undefined };
}

/** Cells that unrolling made for a register count as that register; a constant in cycle 0 is its initial value. */
function originInTime(netlist: Netlist, cell: number): Origin {
  if (!isUnrolled(netlist) || netlist.time.cellRegisters[cell] === NONE) return originOfCell(netlist, cell);
  const register = originOfRegister(netlist.base, netlist.time.cellRegisters[cell]);
  const isInitial = netlist.pins.at(cell).length === 1 && cycleOfCell(netlist, cell) === 0;
  return isInitial && !register.libraryCell ? { ...register, type: 'initial value' } : register;
}

/** Where a step goes through a register, the cycle of its premise and that of its conclusion. */
export function cyclesCrossed({ origin, premise, removals }: Step, netlist: Netlist): [number, number] | undefined {
  if (origin.kind !== 'cell' || !isUnrolled(netlist) || netlist.time.cellRegisters[origin.cell] === NONE)
    return undefined;
  const { signalMoments, baseSignals, frames } = netlist.time;
  const cycleOfLiteral = ({ signal }: Literal): number => cycleOf(signalMoments[signal]);
  // Constants and the clock tree are recorded in cycle 0, but belong to none.
  const isTimed = ({ signal }: Literal): boolean =>
    baseSignals[signal] !== NONE && frames[1]?.[baseSignals[signal]] !== frames[0][baseSignals[signal]];
  const to = cycleOfLiteral(removals[0]);
  const from = premise
    .filter(isTimed)
    .map(cycleOfLiteral)
    .findLast((cycle) => Math.abs(cycle - to) === 1);
  return from === undefined ? undefined : [from, to];
}

export function namedGates(cells: readonly number[], netlist: Netlist): NamedGate[] {
  const names = Names.of(netlist);
  return gatesOf(netlist, cells).map(([cell]) => {
    const author = authorOf({ kind: 'cell', cell }, netlist);
    const { at, by } = author;
    const cycle = cycleOfCell(netlist, cell);
    const instance = cycle === undefined ? author.instance : timedName(author.instance ?? '', cycle);
    if (author.isLibraryCell) return { kind: 'cell', name: formatAuthor({ ...author, instance }), at };
    if (netlist.cells.isGate(cell)) return { kind: 'gate', name: names.name(netlist.pins.last(cell)), at };
    return { kind: 'relation', name: `${by}(${Array.from(netlist.pins.at(cell), (pin) => names.name(pin))})`, at };
  });
}

/** `and`, `full_adder (low)`, `_37_ (nand2_1)`, `region of 4 gates` or `search of 90 gates`. */
export function formatAuthor({ by, instance, gates, isLibraryCell }: Author): string {
  if (gates) return `${by} of ${counted(gates.length, 'gate')}`;
  if (isLibraryCell) return instanceLabel({ instance, type: by });
  return instance ? `${by} (${instance})` : by;
}

/** `the gates of a, b and c`, or `the cells _1_ (inv_1) and _2_ (or2_1)`. */
export function formatGates(gates: readonly NamedGate[], most?: number): string {
  const phrases = (['cell', 'gate', 'relation'] as const).flatMap((kind) => {
    const names = gates.filter((gate) => gate.kind === kind).map(({ name }) => name);
    const noun = `${kind}${names.length === 1 ? '' : 's'}${kind === 'gate' ? ' of' : ''}`;
    return names.length > 0 ? `the ${noun} ${listed(names, 'and', most)}` : [];
  });
  return phrases.join('; ');
}

export function termOf({ signal, domain }: Literal, netlist: Netlist): Term {
  const alphabet = netlist.alphabets[signal];
  return { name: Names.of(netlist).name(signal), alphabet, domain: domain & alphabet.full };
}

/** `o1 = 1` or `y ⊆ {0,u}`. */
export function formatLiteral(literal: Literal, netlist: Netlist): string {
  return formatCondition(termOf(literal, netlist));
}

/** What a step leaves of a signal, which may be nothing. */
export function formatOutcome(literal: Literal, netlist: Netlist): string {
  return literal.domain === 0
    ? `${Names.of(netlist).name(literal.signal)} has no value`
    : formatLiteral(literal, netlist);
}

/** The line that introduces the steps that removed a signal's last values. */
export function formatEmptied(literal: Literal, netlist: Netlist): string {
  const isNarrowed = literal.domain !== netlist.alphabets[literal.signal].full;
  const name = Names.of(netlist).name(literal.signal);
  return `${name} has no value left:${isNarrowed ? ` ${formatLiteral(literal, netlist)}, but` : ''}`;
}

/** `by and: a = 0 → y ≠ 1`. */
export function formatFiring(step: Step, netlist: Netlist): string {
  return `by ${formatAuthor(authorOf(step.origin, netlist))}: ${formatStep(step, netlist)}`;
}

/** A longer premise is cut short in text. JSON has all of it. */
const MAX_CONDITIONS = 24;

/** A step's rule, in the circuit's own signal names. */
export function formatStep({ origin, premise, removals }: Step, netlist: Netlist): string {
  const terms = (literals: readonly Literal[]): Term[] => literals.map((literal) => termOf(literal, netlist));
  const caveat = origin.kind === 'region' && !origin.isMinimal ? ', perhaps not all needed' : '';
  const rest = premise.length > MAX_CONDITIONS ? `, … (${counted(premise.length, 'condition')}${caveat})` : '';
  return formatRule({ premise: terms(premise.slice(0, MAX_CONDITIONS)), removals: terms(removals) }, rest);
}

const MAX_GATES_NAMED = 40;

/** What each step of a chain leaves of the signals that it narrows: `o1 = 1`. */
export function outcomes({ givens, steps }: Chain, netlist: Netlist): string[] {
  const domains = new Map<Signal, Domain>([...intersectGivens(givens)].map(([signal, { domain }]) => [signal, domain]));
  const outcome = ({ removals }: Step): string[] =>
    removals.map(({ signal, domain: removed }) => {
      const domain = (domains.get(signal) ?? netlist.alphabets[signal].full) & ~removed;
      domains.set(signal, domain);
      return formatOutcome({ signal, domain }, netlist);
    });
  return steps.map((step) => outcome(step).join(', '));
}

export function stepLines(chain: Chain, netlist: Netlist): Line[] {
  const results = outcomes(chain, netlist);
  const margin = String(chain.steps.length).length;
  const authors = chain.steps.map(({ origin }) => authorOf(origin, netlist));
  const rows = chain.steps.map((step, i): Span[] => [
    toned('faint', `${String(i + 1).padStart(margin + 2)}.`),
    toned(step.origin.kind === 'cell' || authors[i].isLibraryCell ? 'strong' : 'gain', results[i]),
    `by ${formatAuthor(authors[i])}${crossing(step, netlist)}`,
    toned('faint', step.origin.kind === 'search' ? '' : fileAndLine(authors[i].at)),
    formatStep(step, netlist),
  ]);
  return alignTable(rows).flatMap((line, i) => {
    const { gates } = authors[i];
    return gates ? [line, toned('faint', `${' '.repeat(margin + 7)}${formatGates(gates, MAX_GATES_NAMED)}`)] : [line];
  });
}

function crossing(step: Step, netlist: Netlist): string {
  const cycles = cyclesCrossed(step, netlist);
  return cycles ? `, ${cycles[0] > cycles[1] ? 'back ' : ''}from cycle ${cycles[0]} to ${cycles[1]}` : '';
}
