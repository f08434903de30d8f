import { quoted } from '../../../base/words.js';
import { InputError, InputFaults } from '../../../source/diagnostic.js';
import { Parsed, Statements } from '../../parsing/shape.js';
import { StatementParser } from '../../parsing/statement-parser.js';
import type { Token } from '../../parsing/tokens.js';
import grammar from '../grammar.generated.js';
import type { Tokenized } from '../lexing/tokenize.js';
import { beyondSynthesis, notStructural } from '../refusals.js';
import type { Item, ModuleHeader, ModuleSyntax } from '../syntax.js';
import { Cursor } from './cursor.js';
import type { Outline } from './outline.js';
import { ProcessParser } from './parse-process.js';

const DECLARATIONS = new Set(['direction', 'net', 'supply', 'parameter', 'defparam']);
const BEHAVIOUR = new Set(['behaviour', 'integer', 'real_', 'if_', 'begin']);

type Lists = Omit<ModuleSyntax, 'tokens' | 'header' | 'directives' | 'declarations' | 'items'>;
type Body = { -readonly [Part in keyof Lists]: Lists[Part][number][] } & Record<
  'declarations' | 'items',
  Statements<Item>
>;

/** Cuts modules into statements for the grammar. One parser serves a whole file, so that shapes are reused. */
export class ModuleParser {
  readonly #headers = new StatementParser<ModuleHeader>(grammar, 'Header');
  readonly #items = new StatementParser<Item>(grammar, 'Item');
  readonly #processes = new ProcessParser();

  constructor(readonly file: Tokenized) {}

  parse(outline: Outline): ModuleSyntax {
    const faults = new InputFaults();
    const cursor = new Cursor(this.file, outline.start, outline.end);
    const header = faults.attempt(() => this.#header(cursor)) as ModuleHeader;
    const body = { ...emptyBody(this.file), attributed: this.#attributed(outline) };
    faults.attempt(() => this.#body(cursor, outline, body, faults));
    faults.throwIfAny();
    return { tokens: this.file.tokens, header, directives: outline.directives, ...body };
  }

  /** A module with only the statements that its ports may need. The others are passed over, whatever they are. */
  parsePorts(outline: Outline): ModuleSyntax {
    const cursor = new Cursor(this.file, outline.start, outline.end);
    const header = this.#header(cursor);
    const body = emptyBody(this.file);
    for (let isInRoutine = false; !cursor.isDone; ) {
      const { type, text } = cursor.token();
      if (/^(?:end)?(?:function|task)$/.test(text)) isInRoutine = !text.startsWith('end');
      if (isInRoutine || (type !== 'direction' && type !== 'parameter')) cursor.next++;
      else {
        // A local parameter is often worked out by a function, and no port needs it.
        const parsed = text === 'localparam' ? cursor.attempt(this.#items) : cursor.parse(this.#items);
        if (parsed instanceof Parsed) body.declarations.push(parsed);
      }
    }
    return { tokens: this.file.tokens, header, directives: outline.directives, ...body };
  }

  /** Whether a primitive's first row has a column for the state. */
  isSequential({ start, end }: Outline): boolean {
    const cursor = new Cursor(this.file, start, end);
    while (!cursor.isDone && !cursor.take('table')) cursor.next++;
    return rowAt(cursor).split(':').length === 3;
  }

  #header(cursor: Cursor): ModuleHeader {
    const header = cursor.parse(this.#headers).tree();
    const [{ name, nets } = {}, second] = header.ports;
    return name || nets || second ? header : { ...header, ports: [] };
  }

  /** A fault in a statement is collected, unless the next statement's start cannot be found: then it is thrown. */
  #body(cursor: Cursor, { name, isPrimitive }: Outline, body: Body, faults: InputFaults): void {
    while (!cursor.isDone) {
      const type = cursor.type();
      if (type === 'switch_')
        throw beyondSynthesis(`the switch-level ${quoted(cursor.token().text)}`, cursor.token(), name.text);
      if (BEHAVIOUR.has(type)) throw notStructural(quoted(cursor.token().text), cursor.token());
      if (type === 'semicolon') cursor.next++;
      else if (type === 'table' && isPrimitive) body.table = tableAt(cursor);
      else if (type === 'always' || type === 'always_level')
        body.processes.push(this.#processes.parse(cursor, body.tasks));
      else if (type === 'initial') body.initials.push(this.#processes.parse(cursor, body.tasks));
      else {
        const parsed = faults.attempt(() => cursor.parse(this.#items));
        if (parsed) (DECLARATIONS.has(type) ? body.declarations : body.items).push(parsed);
        if (parsed && type === 'pull') body.pulls.push(parsed);
      }
    }
  }

  #attributed({ start, end }: Outline): Body['attributed'] {
    const { tokens, attributes } = this.file;
    const attributed: Body['attributed'] = [];
    for (let index = start; attributes.size > 0 && index < end; index++) {
      const init = attributes.get(index)?.init;
      if (!init || !DECLARATIONS.has(tokens.type(index))) continue;
      for (let next = index + 1, depth = 0; depth >= 0 && next < end; next++) {
        const type = tokens.type(next);
        if (type === 'semicolon' || type === 'direction' || type === 'equals') break;
        depth += Number(/^l(?:paren|bracket)$/.test(type)) - Number(/^r(?:paren|bracket)$/.test(type));
        if (type === 'name' && depth === 0) attributed.push({ name: tokens.at(next), init });
      }
    }
    return attributed;
  }
}

function emptyBody({ tokens }: Tokenized): Body {
  return {
    declarations: new Statements(tokens),
    items: new Statements(tokens),
    pulls: [],
    processes: [],
    initials: [],
    attributed: [],
    tasks: [],
    table: [],
  };
}

function tableAt(cursor: Cursor): Body['table'] {
  const rows: { at: Token; symbols: string }[] = [];
  for (cursor.next++; !cursor.take('endtable'); ) {
    rows.push({ at: cursor.token(), symbols: rowAt(cursor) });
    if (cursor.take('semicolon')) continue;
    const message = `this table is not complete at ${quoted(cursor.token().text)}`;
    throw new InputError({ message, at: cursor.token(), hint: "each row ends with ';', and the table with endtable" });
  }
  return rows;
}

function rowAt(cursor: Cursor): string {
  let symbols = '';
  for (; !cursor.isDone && cursor.type() !== 'semicolon' && cursor.type() !== 'endtable'; cursor.next++)
    symbols += cursor.token().text;
  return symbols;
}
