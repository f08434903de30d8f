import { figure, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { decode, readReferenced } from '../../../source/files.js';
import type { Source } from '../../../source/source.js';
import type { SourceWord } from '../../parsing/tokens.js';
import { LibertyScanner } from './scanner.js';

/** A library may keep each cell in a file of its own. Past this, some file includes itself. */
const MAX_INCLUDED_FILES = 10_000;
const MAX_INCLUDE_DEPTH = 16;

interface Body {
  /** `name : value`, or `name (value, …)`. */
  readonly attributes: Map<string, readonly SourceWord[]>;
  readonly groups: LibertyGroup[];
}

/** `type (name, …) { … }`. The body is parsed on first use. */
export class LibertyGroup {
  readonly type: string;
  #body: Body | (() => Body);

  constructor(
    readonly at: SourceWord,
    readonly names: readonly SourceWord[],
    body: Body | (() => Body),
  ) {
    this.type = at.text.toLowerCase();
    this.#body = body;
  }

  get name(): SourceWord {
    if (this.names[0]?.text) return this.names[0];
    const hint = `write ${this.type} (NAME) { … }`;
    throw new InputError({ message: `this ${quoted(this.type)} group has no name`, at: this.at, hint });
  }

  attribute(name: string): SourceWord | undefined {
    return this.list(name)[0];
  }

  list(name: string): readonly SourceWord[] {
    return this.#parsed().attributes.get(name) ?? [];
  }

  groups(...types: string[]): LibertyGroup[] {
    return this.#parsed().groups.filter(({ type }) => types.includes(type));
  }

  #parsed(): Body {
    if (typeof this.#body === 'function') this.#body = this.#body();
    return this.#body;
  }
}

/** A whole file as one group, of which the libraries are parsed at once. */
export function parseLiberty(source: Source): LibertyGroup {
  const at = { ...source.at(0), text: 'file' };
  return new LibertyGroup(at, [], new BodyParser().parse(new LibertyScanner(source)));
}

class BodyParser {
  #includedFiles = 0;

  /** Up to the brace that closes the group of this `opening` word, or else to the end of the file. */
  parse(
    scanner: LibertyScanner,
    opening?: SourceWord,
    body: Body = { attributes: new Map(), groups: [] },
    depth = 0,
  ): Body {
    while (!(opening && scanner.take('}'))) {
      if (scanner.take(';')) continue;
      if (scanner.peek() === '') {
        if (opening) throw scanner.unclosed(opening);
        break;
      }
      const word = scanner.name();
      const name = word.text.toLowerCase();
      if (scanner.take(':') || scanner.take('=')) body.attributes.set(name, [scanner.value()]);
      else if (!scanner.take('(')) throw scanner.expected(`':' or '(' after ${quoted(word.text)}`);
      else {
        const words = scanner.arguments();
        if (scanner.take('{')) {
          const isLibrary = !opening && name === 'library';
          const inner = isLibrary ? this.parse(scanner, word, undefined, depth) : this.#lazyBody(scanner, word, depth);
          body.groups.push(new LibertyGroup(word, words, inner));
        } else if (name === 'include_file' && words.length > 0) this.#include(words[0], body, depth + 1);
        else body.attributes.set(name, words);
      }
    }
    return body;
  }

  /** Skips a group's body, which is parsed on first use. */
  #lazyBody(scanner: LibertyScanner, opening: SourceWord, depth: number): () => Body {
    const start = scanner.next;
    scanner.skipGroup(opening);
    return () => this.parse(new LibertyScanner(scanner.source, start), opening, undefined, depth);
  }

  #include(path: SourceWord, body: Body, depth: number): void {
    if (depth > MAX_INCLUDE_DEPTH || ++this.#includedFiles > MAX_INCLUDED_FILES) {
      throw new InputError({
        message: `files are included past the limit of ${figure(MAX_INCLUDED_FILES)} in all, or ${MAX_INCLUDE_DEPTH} deep`,
        at: path,
        hint: 'look for a file that includes itself',
      });
    }
    this.parse(new LibertyScanner(decode(readReferenced(path.text, path))), undefined, body, depth);
  }
}
