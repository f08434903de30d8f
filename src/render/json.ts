import { memoised } from '../base/caches.js';
import type { Literal, Step } from '../deduction/explain/step.js';
import type { Alphabet } from '../logic/alphabet.js';
import type { Domain } from '../logic/domain.js';
import { Names } from '../netlist/naming/names.js';
import type { Netlist } from '../netlist/netlist.js';
import { isUnrolled } from '../netlist/timeline.js';
import type { Term } from '../rules/notation.js';
import type { Place } from '../source/source.js';
import type { Domains, StepAnswer, TimeAnswer } from './answer.js';
import { printable } from './lines.js';
import { authorOf, cyclesCrossed, termOf } from './steps.js';

export function lineOf({ source, offset }: Place): { file: string; line: number } {
  return { file: source.name, line: source.position(offset).line };
}

export function domainsOf(terms: readonly Term[]): Domains {
  const domains: Domains = {};
  for (const { name, alphabet, domain } of terms) put(domains, name, spell(alphabet, domain));
  return domains;
}

/** A million signals share a handful of frozen lists. */
export const spell = memoised((alphabet: Alphabet, domain: Domain) => Object.freeze(alphabet.spell(domain)), Number);

/** Plain assignment would lose a signal called `__proto__`. */
export function put<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** JSON that is safe to print on a terminal. */
export function toJson(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** The text of an object without its closing brace, for more members to be written after it. It must not be empty. */
export function openJson(members: object): string {
  return `${toJson(members).slice(0, -1)},`;
}

/** Ends what `openJson` began: the last members, the brace and the line end. */
export function closeJson(members: object): string {
  return `,${toJson(members).slice(1)}\n`;
}

export function timeAnswer(netlist: Netlist): TimeAnswer {
  if (!isUnrolled(netlist)) return {};
  const { cycles, clocks } = netlist.time;
  return { cycles, clocks: clocks.map((clock) => Names.of(netlist.base).address(clock)) };
}

export function stepAnswer(step: Step, netlist: Netlist): StepAnswer {
  const { origin, premise, removals } = step;
  const cycles = cyclesCrossed(step, netlist);
  const { by, instance, gates, at, isLibraryCell } = authorOf(origin, netlist);
  return {
    by,
    kind: origin.kind === 'cell' || isLibraryCell ? 'gate' : origin.kind,
    ...(instance && { instance }),
    ...(gates && { gates: gates.map(({ name }) => name) }),
    ...('isMinimal' in origin && !origin.isMinimal && { minimal: false }),
    ...(cycles && { cycles }),
    ...lineOf(at),
    if: literalDomains(premise, netlist),
    remove: literalDomains(removals, netlist),
  };
}

export function literalDomains(literals: readonly Literal[], netlist: Netlist): Domains {
  return domainsOf(literals.map((literal) => termOf(literal, netlist)));
}
