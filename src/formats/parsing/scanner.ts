import { checkpoint } from '../../base/deadline.js';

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
