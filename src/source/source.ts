import { IntList, partitionPoint } from '../base/lists.js';

/** A text that the user wrote: a file, standard input or the value of an option. */
export class Source {
  #lineStarts: IntList | undefined;
  #isIndexed = false;

  constructor(
    readonly name: string,
    readonly text: string,
    /** Where the files that it imports or includes are looked for. */
    readonly directory: string = '.',
  ) {}

  at(offset: number, length = 1): Place {
    return { source: this, offset, length };
  }

  /** Line and column, both counted from 1. */
  position(offset: number): { line: number; column: number } {
    const starts = this.#startsUpTo(offset, 0);
    const line = partitionPoint(starts.length, (index) => starts[index] <= offset) || 1;
    return { line, column: offset - starts[line - 1] + 1 };
  }

  /** The word at a line and a column, or else the first after that, if the text has such a line. */
  wordAt(line: number, column: number): Place | undefined {
    const starts = this.#startsUpTo(0, line);
    if (line > starts.length) return undefined;
    const [start, before] = [starts[line - 1], Math.max(0, column - 1)];
    const word = /[\w$]+|\S/.exec(this.line(line).slice(before));
    return word ? this.at(start + before + word.index, word[0].length) : this.at(start);
  }

  line(number: number): string {
    const starts = this.#startsUpTo(0, number);
    return this.text.slice(starts[number - 1], number < starts.length ? starts[number] - 1 : undefined);
  }

  /** Where lines start, to one past an offset and a line. Most runs never ask, and a long text has millions. */
  #startsUpTo(offset: number, line: number): Int32Array {
    this.#lineStarts ??= new IntList();
    const starts = this.#lineStarts;
    if (starts.length === 0) starts.push(0);
    for (let last = starts.items[starts.length - 1]; !this.#isIndexed && (last <= offset || starts.length <= line); ) {
      last = this.text.indexOf('\n', last) + 1;
      if (last > 0) starts.push(last);
      else this.#isIndexed = true;
    }
    return starts.view();
  }
}

/** A stretch of a source. */
export interface Place {
  readonly source: Source;
  readonly offset: number;
  readonly length: number;
}
