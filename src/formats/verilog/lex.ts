import moo from 'moo';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import type { Token } from '../parsing/tokens.js';

/** The words of each type of keyword. */
const KEYWORDS: Readonly<Record<string, string>> = {
  module: 'module macromodule',
  endmodule: 'endmodule',
  primitive: 'primitive',
  endprimitive: 'endprimitive',
  table: 'table',
  endtable: 'endtable',
  specify: 'specify',
  endspecify: 'endspecify',
  direction: 'input output inout',
  net: 'wire tri uwire reg tri0 tri1',
  supply: 'supply0 supply1',
  // SystemVerilog's net type is an ordinary name in Verilog.
  logic: 'logic',
  advice: 'vectored scalared',
  signed: 'signed unsigned',
  parameter: 'parameter localparam specparam',
  integer: 'integer',
  real_: 'real realtime time',
  assign: 'assign',
  gate: 'and or xor nand nor xnor buf not bufif0 bufif1 notif0 notif1',
  pull: 'pullup pulldown',
  strength: 'strong0 strong1 pull0 pull1 weak0 weak1 highz0 highz1',
  always: 'always always_ff',
  always_level: 'always_comb always_latch',
  defparam: 'defparam',
  edge: 'posedge negedge',
  initial: 'initial',
  if_: 'if',
  else_: 'else',
  begin: 'begin',
  end_: 'end',
  behaviour: `case casex casez event for force forever fork function generate genvar
    repeat task triand trior wait wand while wor`,
  switch_: 'cmos nmos pmos rcmos rnmos rpmos rtran rtranif0 rtranif1 tran tranif0 tranif1 trireg',
};

function rules(): moo.Rules {
  const keywords = Object.entries(KEYWORDS).map(([type, words]) => [type, words.split(/\s+/)]);
  return {
    // Only one-character rules that come first get the lexer's fast path.
    comma: ',',
    semicolon: ';',
    rparen: ')',
    lbracket: '[',
    rbracket: ']',
    lbrace: '{',
    rbrace: '}',
    colon: ':',
    question: '?',
    hash: '#',
    at: '@',
    dot: '.',
    space: { match: /\s+/, lineBreaks: true },
    name: { match: /[A-Za-z_][\w$]*/, type: moo.keywords(Object.fromEntries(keywords)) },
    escaped: /\\\S+/,
    comment: { match: /\/\/.*|\/\*[\s\S]*?\*\//, lineBreaks: true },
    attribute: { match: /\(\*(?!\s*\))(?:"(?:[^"\\\n]|\\.)*"|[^"])*?\*\)/, lineBreaks: true },
    unclosed: /\/\*|\(\*(?!\s*\))/,
    lparen: /\(/,
    real: /\d[\d_]*(?:\.\d+(?:[eE][+-]?\d+|[munpf]?s\b)?|[eE][+-]?\d+|[munpf]?s\b)/,
    number: /\d[\d_]*/,
    based: /'[sS]?(?:[dD][ \t]*(?:\w+|\?)|[bohBOH][ \t]*[\w?]+)|'[01xzXZ]/,
    string: /"[^"\\\n]*(?:\\.[^"\\\n]*){0,65536}"/,
    system: /\$[\w$]+/,
    define: { match: /`define\b[\s\S]*?$(?<!\\[ \t]*)/, lineBreaks: true },
    pragma: /`timescale[ \t]*\d+[ \t]*\w?s[ \t]*\/[ \t]*\d+[ \t]*\w?s|`(?:line|pragma)\b.*/,
    directive: /`[A-Za-z_][\w$]*/,
    equality: /[=!]==?/,
    equals: /=/,
    ampamp: /&&/,
    barbar: /\|\|/,
    caret: /~\^|\^~?/,
    prefix: /~[&|]?|!/,
    amp: /&/,
    bar: /\|/,
    shift: /<<<?|>>>?/,
    le: /<=/,
    order: /<|>=?/,
    span: /[+-]:/,
    sign: /[+-]/,
    power: /\*\*/,
    times: /[*/%]/,
    stray: /\S/,
  };
}

export type TokenStream = () => Token | undefined;

/** Its type declarations leave `clone` out. */
type Lexer = moo.Lexer & { clone(): moo.Lexer };

let prototype: Lexer | undefined;
let allKeywords: ReadonlySet<string> | undefined;

/** The tokens of a stretch of a file, without comments. An escaped name loses its backslash. */
export function lex(source: Source, start = 0, end = source.text.length): TokenStream {
  prototype ??= moo.compile(rules()) as Lexer;
  const lexer = prototype.clone().reset(source.text.slice(start, end));
  return () => {
    for (let token = lexer.next(); token; token = lexer.next()) {
      const { type = 'stray', text } = token;
      const offset = start + token.offset;
      if (type === 'space' || type === 'comment' || type === 'pragma' || type === 'advice' || text === '\\') continue;
      if (type === 'unclosed') throw unclosed(text, source, offset);
      if (type !== 'escaped') return { type, text, source, offset, length: text.length };
      return { type: 'name', text: text.slice(1), source, offset: offset + 1, length: text.length - 1 };
    }
    return undefined;
  };
}

/** Whether a name would be a keyword in lower case. */
export function isMiscasedKeyword({ type, text }: Token): boolean {
  allKeywords ??= new Set(Object.values(KEYWORDS).join(' ').split(/\s+/));
  return type === 'name' && text !== text.toLowerCase() && allKeywords.has(text.toLowerCase());
}

function unclosed(opening: string, source: Source, offset: number): InputError {
  const [what, closing] = opening === '/*' ? ['comment', '*/'] : ['attribute', '*)'];
  return new InputError({
    message: `this ${what} is never closed`,
    at: source.at(offset, 2),
    hint: `end it with ${closing}`,
  });
}
