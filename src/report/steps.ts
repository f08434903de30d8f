import type { Literal, Origin, Step } from '../analysis/explain/step.js';
import { counted, listed } from '../base/words.js';
import { Names } from '../netlist/names.js';
import type { Netlist } from '../netlist/netlist.js';
import { originOfCell } from '../netlist/origin.js';
import { formatCondition, formatRule, type Term } from '../rules/notation.js';
import type { Place } from '../source/source.js';

/** Who fired a rule, in the user's words. */
export interface Author {
  /** The gate, the relation or the circuit, or else `constant`, `region` or `search`. */
  readonly by: string;
  /** The path of the instance, or of a gate's label or the instance that holds it. */
  readonly instance?: string;
  readonly at: Place;
  /** A region's gates, each by the signal that it drives. */
  readonly gates?: readonly string[];
}

export function authorOf(origin: Origin, netlist: Netlist): Author {
  const { pins } = netlist;
  switch (origin.kind) {
    case 'cell': {
      const { type, instance, at } = originOfCell(netlist, origin.cell);
      return { by: type, instance, at };
    }
    case 'compound':
      return {
        by: origin.scope.module.name,
        at: origin.scope.at,
        instance: origin.scope.prefix.slice(0, -1) || undefined,
      };
    case 'search':
      return { by: 'search', at: netlist.top.at };
    case 'region': {
      const gates = origin.cells.map((cell) => Names.of(netlist).name(pins.last(cell)));
      return { by: 'region', at: originOfCell(netlist, origin.cells[origin.cells.length - 1]).at, gates };
    }
  }
}

/** `and`, `full_adder (low)`, or `region of 4 gates`. */
export function formatAuthor({ by, instance, gates }: Author): string {
  if (gates) return `region of ${counted(gates.length, 'gate')}`;
  return instance ? `${by} (${instance})` : by;
}

/** `the gates of a, b and c`. */
export function formatGates(gates: readonly string[], most?: number): string {
  return `the ${gates.length === 1 ? 'gate' : 'gates'} of ${listed(gates, 'and', most)}`;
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

/** Leads into the steps that took a signal's last values. */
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
  const rule = formatRule({ premise: terms(premise.slice(0, MAX_CONDITIONS)), removals: terms(removals) });
  if (premise.length <= MAX_CONDITIONS) return rule;
  const caveat = origin.kind === 'region' && !origin.isMinimal ? ', perhaps not all needed' : '';
  const arrow = rule.lastIndexOf(' → ');
  return `${rule.slice(0, arrow)}, … (${counted(premise.length, 'condition')}${caveat})${rule.slice(arrow)}`;
}
