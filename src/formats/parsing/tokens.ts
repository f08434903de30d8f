import type { Place, Source } from '../../source/source.js';

/** A token as the syntax tree holds it. It is its own place in the source. */
export interface Token extends Place {
  readonly type: string;
  readonly text: string;
}

/** A token is its offset, its length, and its type's code with its source's index above that. */
const FIELDS = 3;
const CODE_BITS = 8;

/** A file's tokens, packed into one array: as objects, those of a million gates would fill a gigabyte. */
export class Tokens {
  length = 0;
  #fields = new Int32Array(FIELDS * 256);
  readonly #types: string[] = [];
  readonly #typeCodes = new Map<string, number>();
  /** The source changes where one file includes another. */
  readonly #sources: Source[] = [];

  push(type: string, source: Source, offset: number, length: number): void {
    const start = FIELDS * this.length++;
    if (start === this.#fields.length) {
      const grown = new Int32Array(2 * start);
      grown.set(this.#fields);
      this.#fields = grown;
    }
    if (this.#sources[this.#sources.length - 1] !== source) this.#sources.push(source);
    this.#fields[start] = ((this.#sources.length - 1) << CODE_BITS) | this.#codeOf(type);
    this.#fields[start + 1] = offset;
    this.#fields[start + 2] = length;
  }

  /** A small integer that stands for a token's type. */
  code(index: number): number {
    return this.#fields[FIELDS * index] & ((1 << CODE_BITS) - 1);
  }

  type(index: number): string {
    return this.#types[this.code(index)];
  }

  /** For a word that is a keyword only where it stands. */
  retype(index: number, type: string): void {
    this.#fields[FIELDS * index] += this.#codeOf(type) - this.code(index);
  }

  at(index: number): Token {
    const source = this.#sources[this.#fields[FIELDS * index] >>> CODE_BITS];
    const offset = this.#fields[FIELDS * index + 1];
    const length = this.#fields[FIELDS * index + 2];
    return { type: this.type(index), text: source.text.slice(offset, offset + length), source, offset, length };
  }

  #codeOf(type: string): number {
    let code = this.#typeCodes.get(type);
    if (code === undefined) {
      code = this.#types.push(type) - 1;
      this.#typeCodes.set(type, code);
    }
    return code;
  }
}
