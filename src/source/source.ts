import { basename } from 'node:path';

/** A text that the user wrote: a file, standard input or the value of an option. */
export class Source {
  #lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    /** Where the files that it imports or includes are looked for. */
    readonly directory: string = '.',
  ) {}

  at(offset: number, length = 1): Place {
    return { source: this, offset, length };
  }

  /** Line and column, both counted from 1. Lines are indexed on first use, since most runs never ask. */
  position(offset: number): { line: number; column: number } {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  /** The word at a line and a column, or else the first after that, if the text has such a line. */
  wordAt(line: number, column: number): Place | undefined {
    if (line > this.#starts().length) return undefined;
    const [start, before] = [this.#starts()[line - 1], Math.max(0, column - 1)];
    const word = /[\w$]+|\S/.exec(this.line(line).slice(before));
    return word ? this.at(start + before + word.index, word[0].length) : this.at(start);
  }

  line(number: number): string {
    const starts = this.#starts();
    return this.text.slice(starts[number - 1], number < starts.length ? starts[number] - 1 : undefined);
  }

  #starts(): number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [0];
      for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n', end + 1)) {
        this.#lineStarts.push(end + 1);
      }
    }
    return this.#lineStarts;
  }
}

/** A stretch of a source. */
export interface Place {
  readonly source: Source;
  readonly offset: number;
  readonly length: number;
}

/** A place as `file:line`, without the folders, which would swamp a list of places. */
export function fileAndLine({ source, offset }: Place): string {
  return `${basename(source.name)}:${source.position(offset).line}`;
}
