import { checkpoint } from '../../base/deadline.js';
import type { Place, Source } from '../../source/source.js';

/** A word, a continuation, or nothing at the end of a line. Parameters may be texts in quotes. */
const NEXT = /[^\S\n]*(?:(\\[^\S\n]*(?:\n|$))|("[^"\n]*"(?!\S)|[^\s#]+(?<!\\(?=[^\S\n]*(?:\n|$)))))?/y;

/** Steps through the lines of a BLIF file, with comments dropped and continued lines joined. */
export class BlifLines {
  /** The words of the current line. */
  words: string[] = [];
  #offsets: number[] = [];

  constructor(
    readonly source: Source,
    /** Where the line after the current one starts. */
    public next: number,
    readonly end = source.text.length,
  ) {}

  /** The current line's directive in lower case, or nothing for a row of a cover. */
  get directive(): string | undefined {
    return this.words[0]?.[0] === '.' ? this.words[0].toLowerCase() : undefined;
  }

  /** Moves to the next line that has words, and returns whether there is one. */
  advance(): boolean {
    checkpoint();
    this.words = [];
    this.#offsets = [];
    while (this.words.length === 0 && this.next < this.end) this.#readLine();
    return this.words.length > 0;
  }

  place(word: number): Place {
    return this.source.at(this.#offsets[word], this.words[word].length);
  }

  #readLine(): void {
    const { text } = this.source;
    for (NEXT.lastIndex = this.next; ; ) {
      const match = NEXT.exec(text) as RegExpExecArray;
      const word: string | undefined = match[2];
      if (word !== undefined) this.#offsets[this.words.push(word) - 1] = NEXT.lastIndex - word.length;
      else if (match[1] === undefined) break;
    }
    this.next = text.indexOf('\n', NEXT.lastIndex) + 1 || text.length;
  }
}
