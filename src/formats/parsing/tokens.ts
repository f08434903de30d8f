import { IntList } from '../../base/int-list.js';
import { Palette } from '../../base/palette.js';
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
  readonly #fields = new IntList();
  readonly #types = new Palette<string>();
  /** The source changes where one file includes another. */
  readonly #sources: Source[] = [];

  get length(): number {
    return this.#fields.length / FIELDS;
  }

  push(type: string, source: Source, offset: number, length: number): void {
    if (this.#sources[this.#sources.length - 1] !== source) this.#sources.push(source);
    this.#fields.push(((this.#sources.length - 1) << CODE_BITS) | this.#types.indexOf(type));
    this.#fields.push(offset);
    this.#fields.push(length);
  }

  pop(): void {
    this.#fields.length -= FIELDS;
  }

  /** A small integer that stands for a token's type. */
  code(index: number): number {
    return this.#fields.items[FIELDS * index] & ((1 << CODE_BITS) - 1);
  }

  type(index: number): string {
    return this.#types.things[this.code(index)];
  }

  /** For a word that is a keyword only where it stands. */
  retype(index: number, type: string): void {
    this.#fields.items[FIELDS * index] += this.#types.indexOf(type) - this.code(index);
  }

  source(index: number): Source {
    return this.#sources[this.#fields.items[FIELDS * index] >>> CODE_BITS];
  }

  offset(index: number): number {
    return this.#fields.items[FIELDS * index + 1];
  }

  end(index: number): number {
    return this.#fields.items[FIELDS * index + 1] + this.#fields.items[FIELDS * index + 2];
  }

  /** Where a token is, which unlike the token itself takes no string. */
  place(index: number): Place {
    return this.source(index).at(this.offset(index), this.#fields.items[FIELDS * index + 2]);
  }

  at(index: number): Token {
    const { source, offset, length } = this.place(index);
    return { type: this.type(index), text: source.text.slice(offset, offset + length), source, offset, length };
  }
}
