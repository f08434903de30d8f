import { quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';

const BLANKS = /[^\S\n]*/y;
const WORD = /[^\s(),=#]+/y;
const SPACE = 32;

const HINT = 'a line is written as INPUT(a), OUTPUT(y) or y = AND(a, b)';

/** Steps through the words and marks of a .bench file. It makes no tokens, since it may read millions of lines. */
export class Scanner {
  readonly #text: string;
  #next = 0;
  #wordStart = 0;
  #wordEnd = 0;

  constructor(readonly source: Source) {
    this.#text = source.text;
  }

  /** Moves to the next line that holds more than a comment, and returns whether there is one. */
  findStatement(): boolean {
    while (this.#next < this.#text.length) {
      if (!this.#atLineEnd()) return true;
      this.skipLine();
    }
    return false;
  }

  skipLine(): void {
    this.#next = this.#text.indexOf('\n', this.#next) + 1 || this.#text.length;
  }

  word(what: string): string {
    this.#peek();
    WORD.lastIndex = this.#next;
    if (!WORD.test(this.#text)) throw this.expected(what);
    this.#wordStart = this.#next;
    this.#wordEnd = this.#next = WORD.lastIndex;
    return this.#text.slice(this.#wordStart, this.#wordEnd);
  }

  /** Where the last word stands. */
  place(): Place {
    return this.source.at(this.#wordStart, this.#wordEnd - this.#wordStart);
  }

  /** Steps over a mark if it comes next. */
  take(mark: string): boolean {
    if (this.#peek() !== mark) return false;
    this.#next++;
    return true;
  }

  /** Steps over a comma, and over the end of the line after it: some writers wrap long lists. */
  takeComma(): boolean {
    if (!this.take(',')) return false;
    if (this.#atLineEnd()) this.skipLine();
    return true;
  }

  endLine(): void {
    if (!this.#atLineEnd()) throw this.expected('the end of the line');
    this.skipLine();
  }

  expected(what: string): InputError {
    const isLineEnd = this.#atLineEnd();
    WORD.lastIndex = this.#next;
    const text = WORD.exec(this.#text)?.[0] ?? this.#text.charAt(this.#next);
    const isFileEnd = text === '';
    const found = isLineEnd ? `the end of the ${isFileEnd ? 'file' : 'line'}` : quoted(text);
    const at = this.source.at(this.#next, text.length);
    return new InputError({
      message: `expected ${what}, but found ${found}`,
      at,
      hint: isFileEnd ? 'the file may have been cut short' : HINT,
    });
  }

  #atLineEnd(): boolean {
    const next = this.#peek();
    return next === '\n' || next === '#' || next === '';
  }

  /** The next character that is no blank. */
  #peek(): string {
    let code = this.#text.charCodeAt(this.#next);
    if (code === SPACE) code = this.#text.charCodeAt(++this.#next);
    if (code <= SPACE || code > 126) {
      BLANKS.lastIndex = this.#next;
      BLANKS.test(this.#text);
      this.#next = BLANKS.lastIndex;
    }
    return this.#text.charAt(this.#next);
  }
}
