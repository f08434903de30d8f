import { checkpoint } from '../../base/deadline.js';
import { figure, quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';
import type { Constant } from '../linking/definition.js';

export type Json = string | number | boolean | null | Json[] | JsonObject;

/** An object with its place in the file. `JSON.parse` gives no places, and would reorder ports named like `22`. */
export class JsonObject extends Map<string, Json> {
  /** `at` is the key that the object stands under. */
  constructor(public at: Place) {
    super();
  }
}

/** `write_json -aig` puts comments in. */
const FILLER = /\s+|\/\*[\s\S]*?\*\/|\/\/.*/y;
const PLAIN_STRING = /"[^"\\\n]*"/y;
const SCALAR = /"[^"\\\n]*(?:\\.[^"\\\n]*){0,65536}"|[\w.+-]+/y;

export function parseJson(source: Source): Json {
  const parser = new JsonParser(source);
  const value = parser.value(source.at(0), 0);
  parser.expect('', 'the end of the file');
  return value;
}

class JsonParser {
  readonly #text: string;
  #next = 0;

  constructor(readonly source: Source) {
    this.#text = source.text;
  }

  value(at: Place, depth: number): Json {
    checkpoint();
    const opening = this.#peek();
    if (opening !== '{' && opening !== '[') return this.#scalar('a value');
    if (depth >= MAX_NESTING) {
      const message = `values are nested deeper than the limit of ${figure(MAX_NESTING)}`;
      throw new InputError({ message, at: this.source.at(this.#next), hint: 'check that Yosys wrote this file' });
    }
    this.#next++;
    return opening === '{' ? this.#object(at, depth + 1) : this.#array(at, depth + 1);
  }

  expect(mark: string, what: string): void {
    if (!this.#take(mark)) throw this.#expected(what);
  }

  #object(at: Place, depth: number): JsonObject {
    const object = new JsonObject(at);
    if (this.#take('}')) return object;
    do {
      if (this.#peek() !== '"') throw this.#expected('a key in double quotes');
      const start = this.#next;
      const key = this.#scalar('a key in double quotes') as string;
      const keyAt = this.source.at(start, this.#next - start);
      if (object.has(key)) {
        const hint = 'rename or remove one';
        throw new InputError({ message: `the key ${quoted(key)} is given twice`, at: keyAt, hint });
      }
      this.expect(':', "':'");
      object.set(key, this.value(keyAt, depth));
    } while (this.#take(','));
    this.expect('}', "',' or '}'");
    return object;
  }

  #array(at: Place, depth: number): Json[] {
    const items: Json[] = [];
    if (this.#take(']')) return items;
    do items.push(this.value(at, depth));
    while (this.#take(','));
    this.expect(']', "',' or ']'");
    return items;
  }

  #scalar(what: string): Json {
    const start = this.#next;
    if (this.#match(PLAIN_STRING)) return this.#text.slice(start + 1, this.#next - 1);
    try {
      this.#match(SCALAR);
      return JSON.parse(this.#text.slice(start, this.#next));
    } catch {
      this.#next = start;
      throw this.#expected(what);
    }
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.#next;
    if (!pattern.test(this.#text)) return false;
    this.#next = pattern.lastIndex;
    return true;
  }

  #take(mark: string): boolean {
    if (this.#peek() !== mark) return false;
    this.#next++;
    return true;
  }

  #peek(): string {
    while (this.#match(FILLER));
    return this.#text.charAt(this.#next);
  }

  #expected(what: string): InputError {
    const [word] = /^(?:\w+|.)/s.exec(this.#text.slice(this.#next, this.#next + 80)) ?? [];
    return new InputError({
      message: `expected ${what}, but found ${word ? quoted(word) : 'the end of the file'}`,
      at: word ? this.source.at(this.#next, word.length) : this.source.at(this.#text.trimEnd().length, 0),
      hint: 'this is not valid JSON: check whether the file has been cut short or edited',
    });
  }
}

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

export function bitsOn(cell: JsonObject, direction: 'input' | 'output'): YosysBit[] {
  return [...objectIn(cell, 'port_directions')].flatMap(([pin, own]) =>
    own === direction && objectIn(cell, 'connections').has(pin) ? bitsIn(objectIn(cell, 'connections'), pin) : [],
  );
}

export function isHidden(name: string, object: JsonObject): boolean {
  return object.has('hide_name') ? isSet(object, 'hide_name') : name.startsWith('$');
}
