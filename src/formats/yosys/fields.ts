import { quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import { InputError } from '../../source/diagnostic.js';
import type { Constant } from '../linking/definition.js';
import { type Json, JsonObject } from './json.js';

/** The number of a net, or a constant. */
export type YosysBit = number | Digit;

export function malformed(object: JsonObject, key: string, what: string): InputError {
  const hint = "the file must have the form that Yosys's write_json gives it";
  return new InputError({ message: `expected ${quoted(key)} here to be ${what}`, at: object.at, hint });
}

/** A field that holds an object. One that is left out is empty. */
export function objectIn(object: JsonObject, key: string): JsonObject {
  const value = object.get(key) ?? new JsonObject(object.at);
  if (value instanceof JsonObject) return value;
  throw malformed(object, key, 'an object');
}

/** The named things in a field: ports, cells, nets or modules. */
export function membersOf(object: JsonObject, key: string): [string, JsonObject][] {
  const members = objectIn(object, key);
  return [...members.keys()].map((name) => [name, objectIn(members, name)]);
}

export function stringIn(object: JsonObject, key: string): string {
  const value = object.get(key);
  if (typeof value === 'string') return value;
  throw malformed(object, key, 'a string');
}

/** Lowest first. */
export function bitsIn(object: JsonObject, key: string): YosysBit[] {
  const value = object.get(key);
  const isBit = (bit: Json): bit is YosysBit =>
    Number.isInteger(bit) || (typeof bit === 'string' && /^[01xz]$/.test(bit));
  if (Array.isArray(value) && value.every(isBit)) return value;
  throw malformed(object, key, 'a list of net numbers and constants');
}

/** A parameter or an attribute. Yosys now writes its binary digits, and up to version 0.9 wrote a number. */
export function constantOf(value: Json | undefined): Constant | undefined {
  if (typeof value === 'string') return /^[01xz]+$/.test(value) ? { digits: value, isSigned: false } : undefined;
  if (typeof value !== 'number' || !Number.isSafeInteger(value)) return undefined;
  return { digits: (value < 0 ? value >>> 0 : value).toString(2).padStart(32, '0'), isSigned: value < 0 };
}

export function isSet(object: JsonObject, key: string): boolean {
  return constantOf(object.get(key))?.digits.includes('1') ?? false;
}
