import { remember } from '../../../base/caches.js';
import { figure } from '../../../base/words.js';
import { MAX_NESTING } from '../../../netlist/limits.js';
import { InputError } from '../../../source/diagnostic.js';
import { decode, type FileContent, readFile, readReferenced } from '../../../source/files.js';
import { host } from '../../../source/host.js';
import { option, phrase } from '../../../source/message.js';
import type { Place, Source } from '../../../source/source.js';
import type { Token } from '../../parsing/tokens.js';
import { afterDirective, NO_DIRECTIVES } from './directives.js';
import { lexVerilog, type Sink, type TokenStream } from './lex.js';
import { actualsOf, type Macro, readMacro } from './macro.js';
import { MacroText, pasted, spelling } from './paste.js';

/** The limit on the tokens that macros expand to, plus the characters of files that are included again. */
const MAX_EXPANSION = 4_000_000;
/** What one use of a macro or a file counts as, however empty. */
const USE_COST = 8;

const NOWHERE: Sink = { push: () => {} };

/** What the files of one design share. */
export interface Environment {
  /** A macro lasts from one file into the next, as in a simulator. */
  readonly macros: Map<string, Macro>;
  /** Where an included file is looked for, if it is not beside the one that asks for it. */
  readonly folders: readonly string[];
}

interface Condition {
  readonly at: Token;
  isActive: boolean;
  /** No later branch can be taken. */
  isDecided: boolean;
}

/** A file's tokens, with its directives carried out. A macro that is undefined stays, as a token of type `unset`. */
export class Preprocessor {
  directives = NO_DIRECTIVES;
  /** The files and macros being read, the innermost last. */
  readonly #streams: TokenStream[];
  readonly #conditions: Condition[] = [];
  readonly #macros: Map<string, Macro>;
  readonly #included = new Map<string, Source>();
  #isActive = true;
  #expansion = 0;

  constructor(
    source: Source,
    readonly environment: Environment,
  ) {
    this.#macros = environment.macros;
    this.#streams = [lexVerilog(source)];
  }

  next(sink?: Sink): Token | undefined {
    const raw = (): Token | undefined => this.#raw(this.#isActive ? sink : NOWHERE);
    for (let token = raw(); token; token = raw()) {
      if (token.type === 'directive') {
        if (!this.#directive(token)) return { ...token, type: 'unset' };
      } else if (!this.#isActive) continue;
      else if (token.type !== 'define') return token;
      else {
        const macro = readMacro(token);
        this.#macros.set(macro.name, macro);
      }
    }
    const open = this.#conditions.at(-1);
    if (open)
      throw new InputError({ message: `this ${open.at.text} is never closed`, at: open.at, hint: 'add `endif' });
    return undefined;
  }

  #raw(sink?: Sink): Token | undefined {
    for (const streams = this.#streams; streams.length > 0; streams.pop()) {
      const token = streams[streams.length - 1](sink);
      if (token) return token;
    }
    return undefined;
  }

  /** Returns false for a word that is neither a directive nor a macro. */
  #directive(at: Token): boolean {
    const name = at.text.slice(1);
    if (/^(?:ifn?def|elsif|else|endif)$/.test(name)) this.#branch(name, at);
    else if (!this.#isActive) return true;
    else if (name === 'undef') this.#macros.delete(this.#macroName(at));
    else if (name === 'undefineall') this.#macros.clear();
    else if (name === 'include') this.#include(at);
    else {
      const after = afterDirective(this.directives, at, () => this.next());
      if (after) this.directives = after;
      else if (this.#macros.has(name)) this.#expand(this.#macros.get(name) as Macro, at);
      else return false;
    }
    return true;
  }

  #branch(name: string, at: Token): void {
    const conditions = this.#conditions;
    if (name.startsWith('if')) conditions.push({ at, isActive: false, isDecided: !this.#isActive });
    const condition = conditions.at(-1);
    if (!condition)
      throw new InputError({ message: `this ${at.text} has no \`ifdef`, at, hint: 'remove it, or add one' });
    if (name === 'endif') conditions.pop();
    else {
      const holds = name === 'else' || this.#macros.has(this.#macroName(at)) !== (name === 'ifndef');
      condition.isActive = holds && !condition.isDecided;
      condition.isDecided ||= holds;
    }
    this.#isActive = conditions.at(-1)?.isActive ?? true;
  }

  #macroName(at: Token): string {
    const word = this.#raw()?.text ?? '';
    if (/^[A-Za-z_]/.test(word)) return word;
    throw new InputError({ message: `${at.text} needs the name of a macro`, at, hint: `write ${at.text} NAME` });
  }

  #include(directive: Token): void {
    const at = this.next();
    if (at?.type !== 'string') {
      throw new InputError({ message: '`include needs a file name', at: directive, hint: 'write `include "cells.v"' });
    }
    const written = at.text.slice(1, -1);
    const path = host().path.join(at.source.directory, written);
    const known = this.#included.get(path);
    const source = known ?? decode(readIncluded(written, at, this.environment.folders));
    this.#included.set(path, source);
    this.#enter(known ? source.text.length : 0, at, () => lexVerilog(source));
  }

  #expand(macro: Macro, at: Token): void {
    const { body } = macro;
    const actuals = actualsOf(macro, at, () => this.#raw());
    const sizeOf = (pieces: readonly ArrayLike<unknown>[]): number =>
      pieces.reduce((sum, { length }) => sum + length, 0);
    if (typeof body !== 'string') {
      const pieces = body.map((token) => actuals.get(token.text) ?? [token]);
      this.#enter(sizeOf(pieces), at, () => streamOf(pieces.flat()));
      return;
    }
    const texts = new Map<string, string | undefined>();
    const textOf = (word: string): string | undefined => {
      const inner = word.startsWith('`') ? this.#macros.get(word.slice(1)) : undefined;
      const tokens = inner && !inner.formals ? [{ ...at, text: word }] : actuals.get(word);
      return tokens && remember(texts, word, () => spelling(this.#expanded(tokens, at)));
    };
    const pieces = pasted(body, textOf);
    this.#enter(sizeOf(pieces), at, () => lexVerilog(new MacroText(pieces.join(''), at)));
  }

  /** Some tokens with their macros expanded, as they must be before they are pasted. */
  #expanded(tokens: readonly Token[], at: Token): Token[] {
    const last = { ...at, type: 'end' };
    this.#enter(tokens.length, at, () => streamOf([...tokens, last]));
    const expanded: Token[] = [];
    for (let token = this.next(); token && token !== last; token = this.next()) expanded.push(token);
    this.#streams.pop();
    return expanded;
  }

  #enter(size: number, at: Token, open: () => TokenStream): void {
    this.#expansion += size + USE_COST;
    const isTooDeep = this.#streams.length > MAX_NESTING;
    if (isTooDeep || this.#expansion > MAX_EXPANSION) {
      const excess = isTooDeep
        ? `are nested deeper than the limit of ${figure(MAX_NESTING)}`
        : `expand to more than the limit of ${figure(MAX_EXPANSION)} tokens`;
      const hint = 'look for a macro that uses itself, or a file that includes itself';
      throw new InputError({ message: `macros and included files ${excess}`, at, hint });
    }
    this.#streams.push(open());
  }
}

function streamOf(tokens: readonly Token[]): TokenStream {
  let next = 0;
  return () => tokens[next++];
}

/** Looks beside the including file, then in the user's folders, and last in the current one. */
function readIncluded(written: string, at: Place, folders: readonly string[]): FileContent {
  const { isAbsolute, join } = host().path;
  const path = written.replaceAll('\\', '/');
  if (isAbsolute(path) || host().exists(join(at.source.directory, path))) return readReferenced(written, at);
  const found = [...folders, '.'].map((folder) => join(folder, path)).find(host().exists);
  if (found !== undefined) return readFile(found === '-' ? './-' : found, at);
  const hint = phrase`check the name, or give its folder with ${option('include', { placeholder: 'DIR' })}`;
  throw new InputError({ message: `cannot read '${path}': there is no such file`, at, hint });
}
