import { IntList } from '../../base/lists.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Token, Tokens } from './tokens.js';

/** A token's stand-in while a grammar runs: its type, and its position in the statement. */
export class Slot {
  readonly value = '';

  constructor(
    readonly type: string,
    readonly position: number,
  ) {}
}

/** The tree that all statements with one sequence of token types share, with a slot for each token. */
export type StatementShape<T> = T extends Token
  ? Slot
  : T extends object
    ? { readonly [Key in keyof T]: StatementShape<T[Key]> }
    : T;

/** What is known of all statements with one sequence of token types. */
export interface ParsedShape<T> {
  /** Without the middle of any long run of like items. */
  readonly abridged: StatementShape<T>;
  whole(): StatementShape<T>;
}

/** Operators nest without brackets too. A level of nesting takes up to four nodes. */
const MAX_TREE_DEPTH = 4 * MAX_NESTING;

/** Copies a grammar's result, and turns each `LinkedList` in it into an array. `at` is where the statement starts. */
export function shapeOf(node: unknown, at: Token, depth = 0): unknown {
  if (typeof node !== 'object' || node === null || node instanceof Slot) return node;
  const items = 'before' in node ? unchain(node as LinkedList<unknown>) : node;
  if (Array.isArray(items)) return items.map((item) => shapeOf(item, at, depth));
  if (depth > MAX_TREE_DEPTH) {
    const message = `this statement is nested deeper than the limit of ${MAX_NESTING}`;
    throw new InputError({ message, at, hint: 'give some inner results names of their own' });
  }
  return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, shapeOf(child, at, depth + 1)]));
}

/** A copy of a shape, with something else for each slot. */
export function fill(shape: unknown, filling: (slot: Slot) => unknown): unknown {
  if (typeof shape !== 'object' || shape === null) return shape;
  if (shape instanceof Slot) return filling(shape);
  if (Array.isArray(shape)) return shape.map((item) => fill(item, filling));
  const node: Record<string, unknown> = { ...shape };
  for (const key in node) node[key] = fill(node[key], filling);
  return node;
}

/** A statement that has been parsed. Its syntax tree is built anew when asked for, and need not be kept. */
export class Parsed<T> {
  constructor(
    readonly form: ParsedShape<T>,
    readonly tokens: Tokens,
    /** The index of its first token. A slot's position counts from here. */
    readonly start: number,
  ) {}

  get shape(): StatementShape<T> {
    return this.form.whole();
  }

  tree(): T {
    return fill(this.shape, ({ position }) => this.tokens.at(this.start + position)) as T;
  }
}

/** Parsed statements in their order, with no object for each. */
export class Statements<T> {
  readonly #forms: ParsedShape<T>[] = [];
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

/** A list as a left-recursive rule builds it, last item first. Appending to an array would copy it at every step. */
interface LinkedList<T> {
  readonly before: LinkedList<T> | null;
  readonly item: T;
}

/** Call this only in a rule that has also matched what ends the list, or it runs once for every prefix. */
export function unchain<T>(chain: LinkedList<T> | null): T[] {
  const items: T[] = [];
  for (let link = chain; link; link = link.before) items.push(link.item);
  return items.reverse();
}
