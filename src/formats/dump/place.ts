import { type Place, Source } from '../../source/source.js';

/** One line of a file that is too long to keep. */
class Excerpt extends Source {
  constructor(
    name: string,
    text: string,
    readonly number: number,
  ) {
    super(name, text);
  }

  override position(offset: number): { line: number; column: number } {
    return { line: this.number, column: offset + 1 };
  }

  override line(): string {
    return this.text;
  }
}

/** The word at an offset in a stretch of a dump, which begins on line `firstLine`. */
export function placeIn(name: string, stretch: string, firstLine: number, offset: number): Place {
  const start = stretch.lastIndexOf('\n', offset - 1) + 1;
  const [line] = stretch.slice(start).split(/[\r\n]/, 1);
  const [word] = line.slice(offset - start).split(/\s/, 1);
  return new Excerpt(name, line, firstLine + lineEndsIn(stretch, start)).at(offset - start, word.length);
}

export function lineEndsIn(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
