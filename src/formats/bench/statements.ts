import { checkpoint } from '../../base/deadline.js';
import { listed, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';

export const FORMS = 'a line is written as INPUT(a), OUTPUT(y) or y = AND(a, b)';

const [NAME, EQUALS, OPEN, CLOSE, COMMA, END, BLANK] = [0, 1, 2, 3, 4, 5, 6];
const DESCRIPTIONS = ['a name', "'='", "'('", "')'", "','"];
const MARKS: Partial<Record<string, number>> = { '=': EQUALS, '(': OPEN, ')': CLOSE, ',': COMMA };
const ASCII = Uint8Array.from({ length: 128 }, (_, code) => kindOf(String.fromCharCode(code)));

/** A state of the automaton that accepts `name(args)` and `name = type table (args)`, by kind of token. */
interface State {
  readonly next: Partial<Record<number, State>>;
  readonly isFinal?: boolean;
}

const CLOSED: State = { next: {}, isFinal: true };
const LIST: State = { next: {} };
LIST.next[NAME] = { next: { [CLOSE]: CLOSED, [COMMA]: LIST } };
const TYPED: State = { next: { [NAME]: { next: { [OPEN]: LIST }, isFinal: true }, [OPEN]: LIST }, isFinal: true };
const START: State = { next: { [NAME]: { next: { [EQUALS]: { next: { [NAME]: TYPED } }, [OPEN]: LIST } } } };

/** Steps through the statements of a .bench file. Words stay where they are in the text, and are only pointed to. */
export class BenchStatements {
  /** How many words the current statement has, and how many of them come before its arguments. */
  count = 0;
  heads = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  #next = 0;

  constructor(readonly source: Source) {}

  word(index: number): string {
    return this.source.text.slice(this.starts[index], this.ends[index]);
  }

  place(index: number): Place {
    return this.source.at(this.starts[index], this.ends[index] - this.starts[index]);
  }

  /** Returns false at the end of the file. After a fault, it goes on with the next line. */
  advance(): boolean {
    checkpoint();
    const { text } = this.source;
    this.count = this.heads = 0;
    for (let offset = this.#next, state = START, previous = END; ; ) {
      const kind = kindAt(text, offset);
      // Some writers wrap a long list after a comma.
      if (kind === BLANK || (previous === COMMA && text[offset] === '\n')) offset++;
      else if (kind === END && (state.isFinal || state === START)) {
        offset = this.#next = text.indexOf('\n', offset) + 1 || text.length;
        if (state !== START || offset === text.length) return state !== START;
      } else {
        const start = offset++;
        if (kind === NAME) while (kindAt(text, offset) === NAME) offset++;
        const following = state.next[kind];
        if (!following) throw this.#syntaxError(state, start, kind === END ? start : offset);
        if (kind === NAME) this.#addWord(start, offset, state !== LIST);
        state = following;
        previous = kind;
      }
    }
  }

  #addWord(start: number, end: number, isHead: boolean): void {
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
    if (isHead) this.heads++;
  }

  #syntaxError({ next }: State, start: number, end: number): InputError {
    const { text } = this.source;
    this.#next = text.indexOf('\n', start) + 1 || text.length;
    const expected = [EQUALS, OPEN, COMMA, CLOSE, NAME].filter((kind) => next[kind]).map((kind) => DESCRIPTIONS[kind]);
    const ending = start === text.length ? 'the end of the file' : 'the end of the line';
    return new InputError({
      message: `expected ${listed(expected, 'or') || 'the end of the line'}, but found ${end > start ? quoted(text.slice(start, end)) : ending}`,
      at: this.source.at(start, end - start),
      hint: start === text.length ? 'the file may have been cut short' : FORMS,
    });
  }
}

function kindAt(text: string, offset: number): number {
  if (offset >= text.length) return END;
  const code = text.charCodeAt(offset);
  return code < 128 ? ASCII[code] : kindOf(text[offset]);
}

function kindOf(character: string): number {
  if (character === '\n' || character === '#') return END;
  return /\s/.test(character) ? BLANK : (MARKS[character] ?? NAME);
}
