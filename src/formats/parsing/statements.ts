import { IntList } from '../../base/lists.js';
import { type Form, Parsed } from './shape.js';
import type { Tokens } from './tokens.js';

/** Parsed statements in their order, with no object for each. */
export class Statements<T> {
  readonly #forms: Form<T>[] = [];
  readonly #starts = new IntList();

  constructor(readonly tokens: Tokens) {}

  push({ form, start }: Parsed<T>): void {
    this.#forms.push(form);
    this.#starts.push(start);
  }

  *[Symbol.iterator](): IterableIterator<Parsed<T>> {
    for (let index = 0; index < this.#forms.length; index++)
      yield new Parsed(this.#forms[index], this.tokens, this.#starts.items[index]);
  }
}
