import { figure, quoted } from '../../base/words.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { Faults, InputError } from '../../source/diagnostic.js';
import { Parsed, StatementParser } from '../parsing/statement-parser.js';
import type { Token, Tokens } from '../parsing/tokens.js';
import grammar from './grammar.generated.js';
import type { Outline } from './outline.js';
import { beyondSynthesis, notStructural, syntaxError } from './refusals.js';
import type { Expression, Header, Item, ModuleSyntax, Process, Sensitivity, Step } from './syntax.js';

const DECLARATIONS = new Set(['direction', 'net', 'parameter']);
const BEHAVIOUR = new Set(['behaviour', 'integer', 'real_', 'if_', 'begin']);
const OPENING = new Set(['lparen', 'lbrace', 'lbracket']);
const CLOSING = new Set(['rparen', 'rbrace', 'rbracket']);

/** Cuts modules into statements, and hands each to the grammar. One serves a whole file, and remembers its shapes. */
export class ModuleParser {
  readonly #headers = new StatementParser<Header>(grammar, 'Header');
  readonly #items = new StatementParser<Item>(grammar, 'Item');
  readonly #clocks = new StatementParser<Sensitivity>(grammar, 'Clocked');
  readonly #tests = new StatementParser<Expression>(grammar, 'Test');
  readonly #updates = new StatementParser<Step>(grammar, 'Update');
  #next = 0;
  #end = 0;

  constructor(readonly tokens: Tokens) {}

  parse(outline: Outline): ModuleSyntax {
    const faults = new Faults();
    this.#next = outline.start;
    this.#end = outline.end;
    const header = faults.attempt(() => this.#parse(this.#headers, 'semicolon').tree());
    const body = faults.attempt(() => this.#body(outline, faults));
    faults.throwIfAny();
    return { header, ...body } as ModuleSyntax;
  }

  /** A module with only the statements that its ports need. The others are passed over, whatever they are. */
  parsePorts(outline: Outline): ModuleSyntax {
    this.#next = outline.start;
    this.#end = outline.end;
    const header = this.#parse(this.#headers, 'semicolon').tree();
    const declarations: Parsed<Item>[] = [];
    for (let isInRoutine = false; this.#next < this.#end; ) {
      const { type, text } = this.#token();
      if (/^(?:end)?(?:function|task)$/.test(text)) isInRoutine = !text.startsWith('end');
      if (!isInRoutine && (type === 'direction' || type === 'parameter'))
        declarations.push(this.#parse(this.#items, 'semicolon'));
      else this.#next++;
    }
    return { header, declarations, items: [], processes: [], table: [] };
  }

  /** A fault in a statement is collected. One that leaves no telling where the next starts is thrown. */
  #body({ name, isPrimitive }: Outline, faults: Faults): Omit<ModuleSyntax, 'header'> {
    const declarations: Parsed<Item>[] = [];
    const items: Parsed<Item>[] = [];
    const processes: Process[] = [];
    let table: ModuleSyntax['table'] = [];
    while (this.#next < this.#end) {
      const type = this.#type();
      if (type === 'switch_') throw beyondSynthesis(`the switch-level ${this.#word()}`, this.#token(), name.text);
      if (BEHAVIOUR.has(type)) throw notStructural(this.#word(), this.#token());
      if (type === 'semicolon') this.#next++;
      else if (type === 'table' && isPrimitive) table = this.#table();
      else if (type === 'always') processes.push({ ...this.#behaviour(this.#clocks, 'rparen'), step: this.#step(0) });
      else if (type === 'initial') items.push(this.#initial());
      else
        faults.attempt(() =>
          (DECLARATIONS.has(type) ? declarations : items).push(this.#parse(this.#items, 'semicolon')),
        );
    }
    return { declarations, items, processes, table };
  }

  #table(): ModuleSyntax['table'] {
    const rows: { at: Token; symbols: string }[] = [];
    for (this.#next++; !this.#take('endtable'); ) {
      const row = { at: this.#token(), symbols: '' };
      while (!this.#take('semicolon')) {
        if (this.#next >= this.#end || this.#type() === 'endtable') {
          const hint = "each row ends with ';', and the table with endtable";
          throw new InputError({ message: `this table is not complete at ${this.#word()}`, at: this.#token(), hint });
        }
        row.symbols += this.tokens.at(this.#next++).text;
      }
      rows.push(row);
    }
    return rows;
  }

  #initial(): Parsed<Item> {
    const at = this.#token();
    const result = this.#attempt(this.#items, 'semicolon');
    if (result instanceof Parsed) return result;
    throw notStructural('an initial block that is more than one assignment', at);
  }

  #step(depth: number): Step {
    if (depth > MAX_NESTING) throw tooDeep(this.#token());
    if (this.#take('semicolon')) return { kind: 'block', steps: [] };
    if (this.#take('begin')) {
      if (this.#take('colon')) this.#take('name');
      const steps: Step[] = [];
      while (!this.#take('end_')) steps.push(this.#step(depth + 1));
      return { kind: 'block', steps };
    }
    if (this.#type() !== 'if_') return this.#behaviour(this.#updates, 'semicolon');
    const cases: { test: Expression; step: Step }[] = [];
    do {
      cases.push({ test: this.#behaviour(this.#tests, 'rparen'), step: this.#step(depth + 1) });
      if (!this.#take('else_')) return { kind: 'if', cases };
    } while (this.#type() === 'if_');
    return { kind: 'if', cases, otherwise: this.#step(depth + 1) };
  }

  /** A piece of an always block. What does not parse is most likely Verilog that we do not read. */
  #behaviour<T>(parser: StatementParser<T>, closing: string): T {
    const at = this.#token();
    const result = this.#attempt(parser, closing);
    if (result instanceof Parsed) return result.tree();
    throw notStructural('an always block that is more than clocked assignments', at);
  }

  #parse<T>(parser: StatementParser<T>, closing: string): Parsed<T> {
    const start = this.#next;
    const result = this.#attempt(parser, closing);
    if (result instanceof Parsed) return result;
    throw syntaxError(this.tokens, start, result);
  }

  /** Parses up to the next semicolon, or up to the parenthesis that closes the first. */
  #attempt<T>(parser: StatementParser<T>, closing: string): ReturnType<StatementParser<T>['parse']> {
    const start = this.#next;
    let tooDeepAt: Token | undefined;
    for (
      let depth = 0, type = '';
      this.#next < this.#end && type !== 'semicolon' && (type !== closing || depth > 0);
    ) {
      type = this.#type();
      if (OPENING.has(type) && ++depth > MAX_NESTING) tooDeepAt ??= this.#token();
      if (CLOSING.has(type)) depth--;
      this.#next++;
    }
    if (tooDeepAt) throw tooDeep(tooDeepAt);
    return parser.parse(this.tokens, start, this.#next);
  }

  #take(type: string): boolean {
    if (this.#type() !== type) return false;
    this.#next++;
    return true;
  }

  #type(): string {
    return this.tokens.type(this.#next);
  }

  #token(): Token {
    return this.tokens.at(this.#next);
  }

  #word(): string {
    return quoted(this.#token().text);
  }
}

function tooDeep(at: Token): InputError {
  return new InputError({
    message: `this is nested deeper than the limit of ${figure(MAX_NESTING)}`,
    at,
    hint: "look for a missing ')', or give some inner results names of their own",
  });
}
