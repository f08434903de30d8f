import { checkpoint } from '../../../base/deadline.js';
import { quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place, Source } from '../../../source/source.js';
import type { SourceWord } from '../../parsing/tokens.js';

const FILLER = /\s+|\\[ \t]*\n|\/\/.*/y;
const NAME = /[\w.$-]+/y;
const ARGUMENT = /(?:[^\s,(){};"\\/]|\/(?![*/])|\\(?![ \t]*\n)){1,4096}/y;
/** An expression with no quotes runs to its semicolon or, since that may be left out, to the end of its line. */
const BARE_VALUE = /(?:[^\n;{}"\\/]+|\/(?![*/])|\\[ \t]*\n?){1,4096}/y;
const STRUCTURE = /[{}"]|\/[*/]/g;

const CUT_SHORT = 'check whether the file has been cut short or edited';

/** The words and marks of a Liberty file, from some offset on. A word is a name or a value, without its quotes. */
export class LibertyScanner {
  readonly #text: string;

  constructor(
    readonly source: Source,
    public next = 0,
  ) {
    this.#text = source.text;
  }

  /** The next character that is not space or a comment, or nothing at the end. */
  peek(): string {
    for (;;) {
      if (this.#text.startsWith('/*', this.next)) this.#skipComment();
      else if (!this.#match(FILLER)) return this.#text.charAt(this.next);
    }
  }

  take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.next++;
    return true;
  }

  name(): SourceWord {
    return this.#word(NAME, 'an attribute or a group');
  }

  value(): SourceWord {
    return this.#word(BARE_VALUE, 'a value');
  }

  /** The words of a list whose `(` has been taken. */
  arguments(): SourceWord[] {
    const words: SourceWord[] = [];
    while (!this.take(')')) if (!this.take(',')) words.push(this.#word(ARGUMENT, "')'"));
    return words;
  }

  /** Passes the rest of a group without building anything: nearly all of a library is tables of delays. */
  skipGroup(opening: SourceWord): void {
    for (let depth = 1; depth > 0; ) {
      if (!this.#match(STRUCTURE)) throw this.unclosed(opening);
      const mark = this.#text[this.next - 1];
      if (mark === '{') depth++;
      else if (mark === '}') depth--;
      else if (mark === '"') this.#skipString();
      else {
        this.next -= 2;
        this.peek();
      }
    }
  }

  unclosed(opening: SourceWord): InputError {
    const message = `the file ends inside a ${quoted(opening.text)} group`;
    const hint = `a '}' is missing: ${CUT_SHORT}`;
    return new InputError({ message, at: this.#end(), also: { at: opening, label: 'it starts here' }, hint });
  }

  expected(what: string): InputError {
    const [found] = /^(?:\w+|.)/su.exec(this.#text.slice(this.next, this.next + 80)) ?? [];
    const message = `expected ${what}, but found ${found ? quoted(found) : 'the end of the file'}`;
    const hint = found ? 'Liberty is made of attributes, name : value; and groups, name (…) { … }' : CUT_SHORT;
    return new InputError({ message, at: found ? this.source.at(this.next, found.length) : this.#end(), hint });
  }

  #word(bare: RegExp, what: string): SourceWord {
    checkpoint();
    const isQuoted = this.take('"');
    const offset = this.next;
    if (isQuoted) this.#skipString();
    else if (!this.#match(bare)) throw this.expected(what);
    const text = this.#text.slice(offset, this.next - Number(isQuoted)).trimEnd();
    return { source: this.source, offset, length: text.length, text };
  }

  #skipString(): void {
    const start = this.next - 1;
    do {
      this.next = this.#text.indexOf('"', this.next) + 1;
      if (this.next === 0) throw this.#neverClosed('string', start);
    } while (this.#text[this.next - 2] === '\\');
  }

  #skipComment(): void {
    const end = this.#text.indexOf('*/', this.next + 2);
    if (end < 0) throw this.#neverClosed('comment', this.next);
    this.next = end + 2;
  }

  #neverClosed(what: string, start: number): InputError {
    return new InputError({ message: `this ${what} is never closed`, at: this.source.at(start), hint: CUT_SHORT });
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.next;
    if (!pattern.test(this.#text)) return false;
    this.next = pattern.lastIndex;
    return true;
  }

  #end(): Place {
    return this.source.at(this.#text.trimEnd().length, 0);
  }
}
