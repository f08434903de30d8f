import { checkpoint } from '../../base/deadline.js';
import { IntList, Palette, partitionPoint } from '../../base/lists.js';
import { figure, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';

/** A piece of text that is its own place in the source. */
export interface SourceWord extends Place {
  readonly text: string;
}

/** A token as the syntax tree holds it. */
export interface Token extends SourceWord {
  readonly type: string;
}

/** A token takes two integers: its offset, and `length << CODE_BITS | code`, where `code` numbers its type. */
const FIELDS = 2;
const CODE_BITS = 8;
const MAX_LENGTH = 2 ** (31 - CODE_BITS) - 1;
/** The types' codes are the same in all files, so that a parser can reuse shapes from one file in the next. */
const TYPES = new Palette<string>();

/** A file's tokens, packed into one array: as objects, those of a million gates would fill a gigabyte. */
export class Tokens {
  length = 0;
  readonly #fields = new IntList();
  /** The source changes where one file includes another. Each has the index of its first token. */
  readonly #sources: Source[] = [];
  readonly #firsts: number[] = [];

  push(type: string, source: Source, offset: number, length: number): void {
    if (length > MAX_LENGTH) {
      const message = `this word is longer than the limit of ${figure(MAX_LENGTH)} characters`;
      throw new InputError({ message, at: source.at(offset), hint: 'check that this is the right file' });
    }
    if (this.#sources[this.#sources.length - 1] !== source) {
      this.#sources.push(source);
      this.#firsts.push(this.length);
    }
    this.#fields.push(offset);
    this.#fields.push((length << CODE_BITS) | TYPES.indexOf(type));
    this.length++;
  }

  /** Makes room for `count` more tokens. */
  reserve(count: number): void {
    this.#fields.reserve(FIELDS * count);
  }

  pop(): void {
    this.#fields.length = FIELDS * --this.length;
  }

  /** A small integer that stands for a token's type. */
  code(index: number): number {
    return this.#fields.items[FIELDS * index + 1] & ((1 << CODE_BITS) - 1);
  }

  type(index: number): string {
    return TYPES.things[this.code(index)];
  }

  /** For a word that is a keyword only where it stands. */
  retype(index: number, type: string): void {
    this.#fields.items[FIELDS * index + 1] += TYPES.indexOf(type) - this.code(index);
  }

  source(index: number): Source {
    const sources = this.#sources;
    if (sources.length === 1) return sources[0];
    return sources[partitionPoint(sources.length, (run) => this.#firsts[run] <= index) - 1];
  }

  offset(index: number): number {
    return this.#fields.items[FIELDS * index];
  }

  end(index: number): number {
    return this.offset(index) + (this.#fields.items[FIELDS * index + 1] >> CODE_BITS);
  }

  text(index: number): string {
    return this.source(index).text.slice(this.offset(index), this.end(index));
  }

  /** Where a token is, which unlike the token itself takes no string. */
  place(index: number): Place {
    return this.source(index).at(this.offset(index), this.end(index) - this.offset(index));
  }

  at(index: number): Token {
    const text = this.text(index);
    return {
      type: this.type(index),
      text,
      source: this.source(index),
      offset: this.offset(index),
      length: text.length,
    };
  }
}

export function describeToken({ type, text }: Token): string {
  if (type === 'eof') return 'the end of the file';
  return type === 'newline' ? 'the end of the line' : quoted(text);
}

/** Each type of token, as its one character or as a pattern. The first that matches wins. */
export type Rules = Readonly<Record<string, string | RegExp>>;

/** Finds tokens without making an object or a string for each, of which a large netlist would need ten million. */
export class Scanner {
  /** Where the latest token ends. */
  end = 0;
  readonly #marks = new Array<string | undefined>(128).fill(undefined);
  readonly #types: string[] = [];
  readonly #patterns: RegExp[] = [];

  constructor(rules: Rules) {
    for (const [type, rule] of Object.entries(rules)) {
      if (typeof rule === 'string') this.#marks[rule.charCodeAt(0)] = type;
      else {
        this.#types.push(type);
        this.#patterns.push(new RegExp(rule, `${rule.flags}y`));
      }
    }
  }

  /** The type of the token at an offset before the text's end. A character that starts none is a `stray`. */
  scan(text: string, offset: number): string {
    checkpoint();
    this.end = offset + 1;
    const code = text.charCodeAt(offset);
    const mark = code < 128 ? this.#marks[code] : undefined;
    if (mark !== undefined) return mark;
    for (let rule = 0; rule < this.#patterns.length; rule++) {
      const pattern = this.#patterns[rule];
      pattern.lastIndex = offset;
      if (!pattern.test(text)) continue;
      this.end = pattern.lastIndex;
      return this.#types[rule];
    }
    return 'stray';
  }
}
