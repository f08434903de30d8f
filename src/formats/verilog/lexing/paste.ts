// The macros that work on text, since their bodies paste words together (``) or make a string (`" and `\`"). Any other
// macro is a list of tokens, which keep their places in the file.

import { type Place, Source } from '../../../source/source.js';
import type { Token } from '../../parsing/tokens.js';

const MARKS = /``|`\\`"|`"/;
/** A mark, a comment, the end of a continued line, a word that may follow a backtick, or any other character. */
const PIECE = /``|`\\`"|`"|\/\/.*|\/\*[\s\S]*?\*\/|\\[ \t]*\n|`?[A-Za-z_][\w$]*|[\s\S]/y;
const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const REPLACEMENTS: Readonly<Record<string, string>> = { '``': '', '`"': '"', '`\\`"': '\\"' };

export function worksOnText(body: string): boolean {
  return MARKS.test(body);
}

/** The pieces of a body's text, with its marks carried out. `textOf` says what a formal or a `macro stands for. */
export function pasted(body: string, textOf: (word: string) => string | undefined): string[] {
  const pieces: string[] = [];
  let isQuoted = false;
  for (let next = 0; next < body.length; ) {
    STRING.lastIndex = PIECE.lastIndex = next;
    const [piece] = (!isQuoted && STRING.exec(body)) || (PIECE.exec(body) as RegExpExecArray);
    const isComment = /^\/[/*]/.test(piece);
    // In a string, what looks like a comment is none.
    next += isComment && isQuoted ? 1 : piece.length;
    if (piece === '`"') isQuoted = !isQuoted;
    if (Object.hasOwn(REPLACEMENTS, piece)) pieces.push(REPLACEMENTS[piece]);
    else if (isComment) pieces.push(isQuoted ? '/' : ' ');
    else if (/^\\\s/.test(piece)) pieces.push(' ');
    else if (!/^`\w/.test(piece)) pieces.push(textOf(piece) ?? piece);
    else {
      // A macro must be expanded here only if its name would be lost. A formal may stand for that name.
      const use = `\`${textOf(piece.slice(1)) ?? piece.slice(1)}`;
      pieces.push(((isQuoted || body.startsWith('``', next)) && textOf(use)) || use);
    }
  }
  return pieces;
}

/** Tokens as text again, with a space where the file had any. */
export function spelling(tokens: readonly Token[]): string {
  const spell = ({ text, source, offset, type }: Token, index: number): string => {
    const before = tokens[index - 1];
    const touches = !before || (before.source === source && before.offset + before.length === offset);
    const isEscaped = type === 'name' && source.text[offset - 1] === '\\';
    return (touches ? '' : ' ') + (isEscaped ? `\\${text} ` : text);
  };
  return tokens.map(spell).join('');
}

/** Text that a macro has made. To the user, all of it is where the macro is used. */
export class MacroText extends Source {
  constructor(
    text: string,
    readonly use: Place,
  ) {
    super(use.source.name, text, use.source.directory);
  }

  override position(): { line: number; column: number } {
    return this.use.source.position(this.use.offset);
  }

  override line(number: number): string {
    return this.use.source.line(number);
  }
}
