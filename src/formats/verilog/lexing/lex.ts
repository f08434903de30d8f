import { NameTable } from '../../../base/name-table.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';
import { type Rules, Scanner, type Token, type Tokens } from '../../parsing/tokens.js';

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

/** The rules for every token but names and keywords. */
const RULES: Rules = {
  newline: '\n',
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
  lparen: /\((?!\*(?!\s*\)))/,
  equality: /[=!]==?/,
  equals: /=/,
  ampamp: /&&/,
  barbar: /\|\|/,
  caret: /~\^|\^~?/,
  prefix: /~[&|]?|!/,
  amp: /&/,
  bar: /\|/,
  space: /\s+/,
  escaped: /\\\S+/,
  backslash: /\\/,
  comment: /\/\/.*|\/\*[\s\S]*?\*\//,
  attribute: /\(\*(?!\s*\))(?:"[^"\\\n]*(?:\\.[^"\\\n]*){0,65536}"|[^"])*?\*\)/,
  unclosed: /\/\*|\(\*(?!\s*\))/,
  real: /\d[\d_]*(?:\.\d+(?:[eE][+-]?\d+|[munpf]?s\b)?|[eE][+-]?\d+|[munpf]?s\b)/,
  number: /\d[\d_]*/,
  based: /'[sS]?(?:[dD][ \t]*(?:\w+|\?)|[bohBOH][ \t]*[\w?]+)|'[01xzXZ]/,
  string: /"[^"\\\n]*(?:\\.[^"\\\n]*){0,65536}"/,
  system: /\$[\w$]+/,
  define: /`define\b[\s\S]*?$(?<!\\[ \t]*)/m,
  pragma: /`timescale[ \t]*\d+[ \t]*\w?s[ \t]*\/[ \t]*\d+[ \t]*\w?s|`(?:line|pragma)\b.*/,
  directive: /`[A-Za-z_][\w$]*/,
  shift: /<<<?|>>>?/,
  le: /<=/,
  order: /<|>=?/,
  span: /[+-]:/,
  sign: /[+-]/,
  power: /\*\*/,
  times: /[*/%]/,
};

/** What is done with the types of token that do not go straight to the grammar. */
const TREATMENTS = new Map<string, string>([
  ...['space', 'comment', 'pragma', 'advice', 'backslash'].map((type) => [type, 'skip'] as const),
  ...['directive', 'define', 'attribute', 'module', 'primitive', 'specify', 'logic'].map(
    (type) => [type, 'show'] as const,
  ),
  ['unclosed', 'refuse'],
  ['escaped', 'unescape'],
]);
const SPACE = 0x20;
const SMALL_A = 0x61;

// Trying patterns would take most of the time, so names and the commonest operators are told by their characters.
const [GAP, DIGIT, LETTER] = [1, 2, 3];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z_]/.test(character) ? LETTER : /[\d$]/.test(character) ? DIGIT : /[ (]/.test(character) ? GAP : 0;
});
/** The operators that are a whole token if the next character has a class, and so cannot continue them. */
const LONE = new Array<string | undefined>(128).fill(undefined);
for (const [type, mark] of Object.entries({ lparen: '(', equals: '=', amp: '&', bar: '|', caret: '^', prefix: '~' }))
  LONE[mark.charCodeAt(0)] = type;

/** Returns the next token. With a `sink`, ordinary tokens go there, with no object made, until a special one comes. */
export type TokenStream = (sink?: Sink) => Token | undefined;
export type Sink = Pick<Tokens, 'push'>;

const TYPES = Object.keys(KEYWORDS);
let lexicon: { scanner: Scanner; keywords: NameTable } | undefined;

function lexiconOf(): NonNullable<typeof lexicon> {
  if (lexicon) return lexicon;
  lexicon = { scanner: new Scanner(RULES), keywords: new NameTable() };
  for (const [index, type] of TYPES.entries())
    for (const word of KEYWORDS[type].split(/\s+/)) lexicon.keywords.set(word, index);
  return lexicon;
}

/** The tokens of a stretch of a file, without comments. An escaped name loses its backslash. */
export function lexVerilog(source: Source, from = 0, to = source.text.length): TokenStream {
  const { scanner, keywords } = lexiconOf();
  const text = source.text.slice(0, to);
  let position = from;
  return (sink) => {
    for (let start = position, end = start; start < to; start = end) {
      end = start + 1;
      const code = text.charCodeAt(start);
      if (code === SPACE) continue;
      let type: string | undefined = 'name';
      if (CLASSES[code] === LETTER) while (end < to && CLASSES[text.charCodeAt(end)] >= DIGIT) end++;
      else {
        type = CLASSES[text.charCodeAt(end)] > 0 ? LONE[code] : undefined;
        if (type === undefined) {
          type = scanner.scan(text, start);
          end = scanner.end;
        }
      }
      if (type === 'newline') continue;
      // A keyword's second character is a small letter, and that of most names in a netlist is not.
      const keyword =
        type === 'name' && text.charCodeAt(start + 1) >= SMALL_A ? keywords.get(text, start, end) : undefined;
      if (keyword !== undefined) type = TYPES[keyword];
      const treatment = type === 'name' ? undefined : TREATMENTS.get(type);
      if (treatment === 'skip') continue;
      if (treatment === 'refuse') throw unclosed(text.slice(start, end), source, start);
      if (treatment === 'unescape') {
        type = 'name';
        start++;
      }
      if (sink && treatment !== 'show') sink.push(type, source, start, end - start);
      else {
        position = end;
        return { type, text: text.slice(start, end), source, offset: start, length: end - start };
      }
    }
    position = to;
    return undefined;
  };
}

/** Whether a name would be a keyword in lower case. */
export function isMiscasedKeyword({ type, text }: Pick<Token, 'type' | 'text'>): boolean {
  return type === 'name' && text !== text.toLowerCase() && lexiconOf().keywords.has(text.toLowerCase());
}

function unclosed(opening: string, source: Source, offset: number): InputError {
  const [what, closing] = opening === '/*' ? ['comment', '*/'] : ['attribute', '*)'];
  const hint = `end it with ${closing}`;
  return new InputError({ message: `this ${what} is never closed`, at: source.at(offset, 2), hint });
}
