import { NameTable } from '../../base/name-table.js';
import type { InputFaults } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import { Parsed } from '../parsing/shape.js';
import { StatementParser } from '../parsing/statement-parser.js';
import type { Tokens } from '../parsing/tokens.js';
import grammar from './grammar.generated.js';
import { lexNet } from './lex.js';
import type { CircuitSyntax, Declaration, FileSyntax, LogicItem, RowSyntax, Statement } from './syntax.js';
import { type Context, netSyntaxError } from './syntax-errors.js';

const IN_FILE: Context = {
  keywords: new Map(
    Object.entries({ circuit: 'circuit', relation: 'relation', domain: 'domain', logic: 'logic', import: 'import_' }),
  ),
  hint: 'a circuit is written as: circuit name(a, b -> y) { y = and(a, b) }',
};
const IN_CIRCUIT: Context = {
  keywords: new Map(),
  hint: 'a statement is written as y = and(a, b) or as and(a, b, y), one to a line',
};
const IN_LOGIC: Context = {
  keywords: new Map(Object.entries({ values: 'values', gate: 'gate', false: 'false_', true: 'true_', alias: 'alias' })),
  hint: 'a logic is written as: logic name { values 0 1; gate not(a -> y) { 0 1; 1 0 } }',
};
const IN_TABLE: Context = {
  keywords: new Map(),
  hint: "a row is a list of values, and ends with its line or a ';'",
};

/** A file's syntax. It throws its faults unless all of them lie inside circuits, where reading can go on. */
export function parseNet(source: Source, faults: InputFaults): FileSyntax {
  return new BlockParser(source, faults).file();
}

/** Follows the braces, and hands each statement to the grammar's rule for the block that it is in. */
class BlockParser {
  readonly #tokens: Tokens;
  readonly #declarations = new StatementParser<Declaration>(grammar, 'Declaration');
  readonly #statements = new StatementParser<Statement>(grammar, 'Statement');
  readonly #logicItems = new StatementParser<LogicItem>(grammar, 'LogicItem');
  readonly #rows = new StatementParser<RowSyntax>(grammar, 'Row');
  #next = 0;
  #faultsInCircuits = 0;

  constructor(
    readonly source: Source,
    readonly faults: InputFaults,
  ) {
    this.#tokens = lexNet(source);
  }

  file(): FileSyntax {
    const earlierFaults = this.faults.count;
    const declarations: Declaration[] = [];
    for (const head of this.#block(this.#declarations, IN_FILE)) declarations.push(this.#withBody(head.tree()));
    if (this.faults.count > earlierFaults + this.#faultsInCircuits) this.faults.throwIfAny();
    return { source: this.source, declarations };
  }

  #withBody(head: Declaration): Declaration {
    switch (head.kind) {
      case 'circuit': {
        const earlierFaults = this.faults.count;
        const start = this.#next;
        const body = [...this.#block(this.#statements, IN_CIRCUIT)];
        this.#faultsInCircuits += this.faults.count - earlierFaults;
        return { ...head, ...this.#callsAndIndexes(start), body, damaged: this.faults.count > earlierFaults };
      }
      case 'logic': {
        const items: LogicItem[] = [];
        for (const parsed of this.#block(this.#logicItems, IN_LOGIC)) {
          const item = parsed.tree();
          items.push(item.kind === 'gate' ? { ...item, rows: [...this.#block(this.#rows, IN_TABLE)] } : item);
        }
        return { ...head, items };
      }
      case 'domain':
      case 'relation':
        return { ...head, rows: [...this.#block(this.#rows, IN_TABLE)] };
      default:
        return head;
    }
  }

  /** Yields the statements up to the block's `}`. If one opens a block, the caller must read that block next. */
  *#block<T>(parser: StatementParser<T>, context: Context): Generator<Parsed<T>> {
    const tokens = this.#tokens;
    const opening = this.#next - 1;
    for (;;) {
      const type = tokens.type(this.#next);
      if (type === 'eof' && context === IN_FILE) return;
      if (type === 'eof') this.#refuseUnclosed(opening);
      if (type === 'newline' || type === 'semicolon') this.#next++;
      else if (type === 'rbrace') {
        const at = tokens.at(this.#next++);
        if (context !== IN_FILE) return;
        this.faults.add({ message: "this '}' closes nothing", at, hint: "remove it, or add the missing '{'" });
      } else {
        const parsed = this.#statement(parser, context);
        if (parsed) yield parsed;
      }
    }
  }

  #statement<T>(parser: StatementParser<T>, context: Context): Parsed<T> | undefined {
    const tokens = this.#tokens;
    const start = this.#next;
    while (!ENDS_STATEMENT.has(tokens.type(this.#next))) this.#next++;
    const opensBlock = tokens.type(this.#next) === 'lbrace';
    if (opensBlock) this.#next++;
    const keyword = context.keywords.size > 0 && context.keywords.get(tokens.at(start).text.toLowerCase());
    if (keyword) tokens.retype(start, keyword);

    const result = parser.parse(tokens, start, this.#next);
    if (result instanceof Parsed) return result;
    this.faults.add(netSyntaxError(tokens, start, result, context));
    // What follows would only repeat the fault: the file ends here, or is in another language altogether.
    if (tokens.type(result.index) === 'eof' || (context === IN_FILE && result.index === start && !opensBlock)) {
      this.faults.throwIfAny();
    }
    if (opensBlock) this.#skipBlock();
    return undefined;
  }

  #callsAndIndexes(start: number): Pick<CircuitSyntax, 'calls' | 'hasIndexes'> {
    const tokens = this.#tokens;
    const firstCalls = new NameTable();
    let hasIndexes = false;
    for (let i = start; i < this.#next; i++) {
      hasIndexes ||= tokens.type(i) === 'lbracket';
      if (tokens.type(i) !== 'lparen') continue;
      firstCalls.intern(this.source.text, tokens.offset(i - 1), tokens.end(i - 1), i - 1);
    }
    return { calls: new Map([...firstCalls].map(([name, index]) => [name, tokens.at(index)])), hasIndexes };
  }

  #skipBlock(): void {
    for (let depth = 1; depth > 0 && this.#tokens.type(this.#next) !== 'eof'; this.#next++) {
      if (this.#tokens.type(this.#next) === 'lbrace') depth++;
      if (this.#tokens.type(this.#next) === 'rbrace') depth--;
    }
  }

  #refuseUnclosed(opening: number): void {
    this.faults.add({
      message: "the file ends inside a block: a '}' is missing",
      at: this.#tokens.at(this.#next),
      also: { at: this.#tokens.at(opening), label: 'the block starts here' },
      hint: "add the '}', or check whether the file has been cut short",
    });
    this.faults.throwIfAny();
  }
}

const ENDS_STATEMENT: ReadonlySet<string> = new Set(['newline', 'semicolon', 'lbrace', 'rbrace', 'eof']);
