import { quoted } from '../../../base/words.js';
import { MAX_NESTING } from '../../../netlist/limits.js';
import { Parsed } from '../../parsing/shape.js';
import { StatementParser } from '../../parsing/statement-parser.js';
import type { Token } from '../../parsing/tokens.js';
import grammar from '../grammar.generated.js';
import { notStructural } from '../refusals.js';
import { EMPTY_BLOCK, type Event, type Expression, type ProceduralStatement, type Process } from '../syntax.js';
import { type Cursor, tooDeep } from './cursor.js';

/** The system tasks that change no value. Others may, as `$deposit` and `$readmemh` do. */
const HARMLESS_TASK =
  /^\$(?:f?(?:display|write|strobe|monitor)[bho]?|monitoro(?:n|ff)|dump\w+|fsdbDump\w+|vcdplus\w+|sdf_annotate|finish|stop|timeformat|printtimescale|fclose|fflush|info|warning|error|fatal)$/;

/** Cuts always and initial blocks into pieces for the grammar. */
export class ProcessParser {
  readonly #events = new StatementParser<Event[]>(grammar, 'Sensitivity');
  readonly #tests = new StatementParser<Expression>(grammar, 'Test');
  readonly #updates = new StatementParser<ProceduralStatement>(grammar, 'Update');

  /** The system tasks that the block calls are added to `tasks`. */
  parse(cursor: Cursor, tasks: Token[]): Process {
    const at = cursor.token();
    const what = `an ${at.type === 'initial' ? 'initial' : 'always'} block with more than assignments and 'if'`;

    // What does not parse is most likely Verilog that we do not read.
    const piece = <T>(parser: StatementParser<T>, closing?: string): T => {
      const start = cursor.token();
      const result = cursor.attempt(parser, closing);
      if (result instanceof Parsed) return result.tree();
      throw notStructural(what, start);
    };
    const step = (depth: number): ProceduralStatement => {
      if (depth > MAX_NESTING) throw tooDeep(cursor.token());
      if (cursor.take('semicolon')) return EMPTY_BLOCK;
      if (cursor.take('begin')) {
        cursor.take('colon', 'name');
        const steps: ProceduralStatement[] = [];
        while (!cursor.take('end_')) steps.push(step(depth + 1));
        cursor.take('colon', 'name');
        return { kind: 'block', steps: steps.filter((inner) => inner !== EMPTY_BLOCK) };
      }
      // A wait before a task would put off the statements after it too, unless it takes no time.
      if (cursor.type() === 'hash' && cursor.type(2) === 'system' && cursor.tokens.at(cursor.next + 1).text === '0')
        cursor.next += 2;
      if (cursor.type() === 'system') {
        const task = cursor.token();
        if (!HARMLESS_TASK.test(task.text)) throw notStructural(quoted(task.text), task);
        tasks.push(task);
        cursor.skip();
        return EMPTY_BLOCK;
      }
      if (cursor.type() !== 'if_') return piece(this.#updates);
      const cases: { test: Expression; step: ProceduralStatement }[] = [];
      do {
        cases.push({ test: piece(this.#tests, 'rparen'), step: step(depth + 1) });
        if (!cursor.take('else_')) return { kind: 'if', cases };
      } while (cursor.type() === 'if_');
      return { kind: 'if', cases, otherwise: step(depth + 1) };
    };

    cursor.next++;
    const hasList =
      at.type === 'always' && !cursor.take('at', 'times') && !cursor.take('at', 'lparen', 'times', 'rparen');
    const events = hasList ? piece(this.#events, 'rparen') : undefined;
    if (events?.some(({ edge }) => !edge !== !events[0].edge))
      throw notStructural('a list of both edges and levels', at);
    return { at, events, step: step(0) };
  }
}
