import { remember } from '../../base/remember.js';
import type { Alphabet } from '../../logic/alphabet.js';
import type { Domain } from '../../logic/domain.js';
import type { Term } from '../../rules/notation.js';
import type { Place } from '../../source/source.js';
import { printable } from '../lines.js';
import type { Domains } from './answers.js';

export function lineOf({ source, offset }: Place): { file: string; line: number } {
  return { file: source.name, line: source.position(offset).line };
}

export function domainsOf(terms: readonly Term[]): Domains {
  const domains: Domains = {};
  for (const { name, alphabet, domain } of terms) put(domains, name, spell(alphabet, domain));
  return domains;
}

const spellings = new WeakMap<Alphabet, Map<Domain, readonly string[]>>();

/** A million signals share a handful of frozen lists. */
export function spell(alphabet: Alphabet, domain: Domain): readonly string[] {
  const known = remember(spellings, alphabet, () => new Map<Domain, readonly string[]>());
  return remember(known, domain, () => Object.freeze(alphabet.spell(domain)));
}

/** Plain assignment would lose a signal called `__proto__`. */
export function put<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** JSON that is safe to print on a terminal. */
export function toJson(value: unknown): string {
  return printable(JSON.stringify(value));
}
