import { listed, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';

/** `name(args)`, or `name = type table (args)`. */
export interface Statement {
  readonly name: string;
  readonly at: Place;
  readonly type: string | undefined;
  readonly table: string | undefined;
  readonly args: readonly string[];
}

const NAME = String.raw`[^\s(),=#]+`;
const BLANK = String.raw`[^\S\n]`;
/** Some writers wrap a long list after a comma. */
const COMMA = String.raw`${BLANK}*,\s*`;
const GATE = `=${BLANK}*(${NAME})(?:${BLANK}+(${NAME}))?${BLANK}*`;
const LIST = String.raw`\(${BLANK}*(${NAME})(?:${COMMA}(${NAME}))?${BLANK}*(?:,([^()=#]*))?\)${BLANK}*`;
const STATEMENT = String.raw`(${NAME})${BLANK}*(?=[=(])(?:${GATE})?(?:${LIST})?(?=[#\n]|$)\s*`;

/** The same syntax a token at a time, to tell where a line goes wrong: each state's tokens, and where they lead. */
const STATES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  start: { 'a name': 'name' },
  name: { "'='": 'equals', "'('": 'open' },
  equals: { 'a name': 'type' },
  type: { "'('": 'open', 'a name': 'table' },
  table: { "'('": 'open' },
  open: { 'a name': 'argument' },
  argument: { "','": 'open', "')'": 'closed' },
  closed: {},
};

export const FORMS = 'a line is written as INPUT(a), OUTPUT(y) or y = AND(a, b)';

/** The statements of a .bench file. One match takes a whole line, which keeps the work out of unoptimised code. */
export class Statements {
  readonly #statement = new RegExp(STATEMENT, 'y');
  readonly #filler = /\s+|#.*/y;
  #next = 0;

  constructor(readonly source: Source) {}

  /** Nothing at the end of the file. After a fault, it goes on with the next line. */
  next(): Statement | undefined {
    const { text } = this.source;
    while (this.#next < text.length) {
      const offset = this.#next;
      this.#statement.lastIndex = offset;
      const match = this.#statement.exec(text);
      const args = match && argumentsOf(match[4], match[5], match[6]);
      if (args) {
        this.#next = this.#statement.lastIndex;
        const at = { source: this.source, offset, length: match[1].length };
        return { name: match[1], at, type: match[2], table: match[3], args };
      }
      this.#filler.lastIndex = offset;
      if (!this.#filler.test(text)) throw this.#syntaxError();
      this.#next = this.#filler.lastIndex;
    }
    return undefined;
  }

  #syntaxError(): InputError {
    const { text } = this.source;
    const token = new RegExp(String.raw`${BLANK}*(?:(${NAME})|([()=]|,\s*)|)`, 'y');
    token.lastIndex = this.#next;
    for (let state = STATES.start; ; ) {
      const [, word, mark = ''] = token.exec(text) as RegExpExecArray;
      const offset = token.lastIndex - (word ?? mark).length;
      const following = state[word ? 'a name' : quoted(mark.trim())];
      if (following) {
        state = STATES[following];
        continue;
      }
      this.#next = text.indexOf('\n', offset) + 1 || text.length;
      const found = word ?? mark.trim();
      const ending = offset === text.length ? 'the end of the file' : 'the end of the line';
      return new InputError({
        message: `expected ${listed(Object.keys(state), 'or') || 'the end of the line'}, but found ${found ? quoted(found) : ending}`,
        at: this.source.at(offset, found.length),
        hint: offset === text.length ? 'the file may have been cut short' : FORMS,
      });
    }
  }
}

/** Most gates have one input or two, which the match has found already. Nothing if the `others` are no list. */
function argumentsOf(first?: string, second?: string, others?: string): string[] | undefined {
  if (first === undefined) return [];
  if (others === undefined) return second === undefined ? [first] : [first, second];
  const names = others.split(',').map((name) => name.trim());
  return second !== undefined && names.every((name) => /^\S+$/.test(name)) ? [first, second].concat(names) : undefined;
}
