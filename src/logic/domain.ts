import { bitCount, lowestBit } from '../base/bits.js';
import { remember } from '../base/caches.js';

/** A value, as its index in an alphabet. */
export type Value = number;

/** A set of values: bit `v` stands for value `v`. Always a signed 32-bit integer, so that `===` compares sets. */
export type Domain = number;

export const MAX_VALUES = 32;

export function only(value: Value): Domain {
  return 1 << value;
}

/** The first `count` values. */
export function fullDomain(count: number): Domain {
  return (-1 >>> (MAX_VALUES - count)) | 0;
}

export function has(domain: Domain, value: Value): boolean {
  return (domain & (1 << value)) !== 0;
}

export function isSubset(domain: Domain, of: Domain): boolean {
  return (domain & ~of) === 0;
}

/** Whether more than one value is left. */
export function isOpen(domain: Domain): boolean {
  return (domain & (domain - 1)) !== 0;
}

export function firstValue(domain: Domain): Value {
  return lowestBit(domain);
}

export function sizeOf(domain: Domain): number {
  return bitCount(domain);
}

/** How many of a domain's values come before `value`. */
export function rankIn(domain: Domain, value: Value): number {
  return sizeOf(domain & (only(value) - 1));
}

/** How many bits it takes to number a domain's values. */
export function bitsFor(domain: Domain): number {
  return 32 - Math.clz32(sizeOf(domain) - 1);
}

/** In how many ways some signals can take values from their `domains`. */
export function combinationsOf(signals: Iterable<number>, domains: Int32Array): number {
  let count = 1;
  for (const signal of signals) count *= sizeOf(domains[signal]);
  return count;
}

export function valuesOf(domain: Domain): Value[] {
  const values: Value[] = [];
  for (let rest = domain; rest !== 0; rest &= rest - 1) values.push(firstValue(rest));
  return values;
}

/** Joins the words for a domain's values. Each byte's text is cached, as rules come by the million. */
export function domainJoiner(words: readonly string[], separator: string): (domain: Domain) => string {
  const parts = new Map<Domain, string>();
  const join = (part: Domain): string =>
    valuesOf(part)
      .map((value) => words[value])
      .join(separator);
  return (domain) => {
    let text = '';
    for (let byte = 0xff, rest = domain; rest !== 0; rest &= ~byte, byte <<= 8) {
      if ((rest & byte) !== 0) text += (text && separator) + remember(parts, rest & byte, join);
    }
    return text;
  };
}
