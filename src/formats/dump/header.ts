import { latin1, latin1Bytes } from '../../base/bytes.js';
import { remember } from '../../base/caches.js';
import { figure, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { decodeEightBit } from '../../source/files.js';
import { type Place, Source } from '../../source/source.js';
import { Timescale } from './timescale.js';

export interface Variable {
  /** As the dump spells it, with any index or range: `\a.b [3:0]`. */
  readonly reference: string;
  readonly type: string;
  readonly width: number;
  /** The identifier code that its changes use. Variables that are one net may share a code. */
  readonly code: string;
}

export interface DumpScope {
  readonly name: string;
  readonly parent?: DumpScope;
  /** A scope that is opened again is the same scope. */
  readonly children: Map<string, DumpScope>;
  readonly variables: Variable[];
}

/** Far above any bus, and as much as a simulator makes of a whole memory. */
export const MAX_VARIABLE_BITS = 2 ** 24;

/** Longer than any comment, and short enough to tell soon that a file is something else. */
const MAX_COMMAND_BYTES = 2 ** 24;

// A code may be any printable word, `$end` too, so a variable is matched word by word.
const VARIABLE = /\s*\$var\s+(\S+)\s+(\d+)\s+([!-~]+)\s+([^\r\n]+?)\s+\$end(?=\s)/iy;
const COMMAND = /\s*\$(\w+)(.*?)\$end(?=\s)/isy;
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/** Reads a VCD file's declarations, a chunk at a time. */
export class DumpHeader {
  readonly root: DumpScope = { name: '', children: new Map(), variables: [] };
  timescale = new Timescale();
  /** The line on which the text that is not yet read begins. */
  line = 1;
  #scope = this.root;
  /** A character for each byte. */
  #text = '';

  constructor(readonly file: string) {}

  /** Returns what follows the declarations, once they have ended. */
  read(chunk: Uint8Array): Uint8Array | undefined {
    this.#text = (this.#text + latin1(chunk)).replace(BYTE_ORDER_MARK, '');
    const text = this.#text;
    let offset = 0;
    let hasEnded = false;
    while (!hasEnded) {
      VARIABLE.lastIndex = COMMAND.lastIndex = offset;
      const variable = VARIABLE.exec(text);
      if (variable) {
        const [, type, width, code, reference] = variable;
        if (Number(width) > MAX_VARIABLE_BITS) throw this.#tooWide(offset);
        this.#scope.variables.push({ reference: decoded(reference), type, width: Number(width), code });
        offset = VARIABLE.lastIndex;
        continue;
      }
      const command = COMMAND.exec(text);
      if (!command || (/^var$/i.test(command[1]) && !text.includes('\n', COMMAND.lastIndex))) break;
      hasEnded = this.#command(command[1].toLowerCase(), command[2].trim(), offset);
      offset = COMMAND.lastIndex;
    }
    this.line += lineEndsIn(text, offset);
    this.#text = text.slice(offset);
    if (hasEnded) return latin1Bytes(this.#text);
    if (/^\s*[^\s$]/.test(this.#text) || this.#text.length > MAX_COMMAND_BYTES) throw this.unfinished();
    return undefined;
  }

  /** The error for a file whose declarations stop here. */
  unfinished(): InputError {
    const isBegun = this.root.children.size + this.root.variables.length > 0 || /^\s*\$/.test(this.#text);
    if (!isBegun) {
      const isEmpty = this.line === 1 && !/\S/.test(this.#text);
      const message = `${quoted(this.file)} is ${isEmpty ? 'empty' : 'not a VCD or FST dump'}`;
      const hint = 'name the netlist first and then the dump, which a simulator writes for $dumpfile and $dumpvars';
      return new InputError({ message, hint });
    }
    if (/^\s*[^\s$]/.test(this.#text))
      return this.#fault(0, 'expected a declaration or $enddefinitions', 'the file is damaged: simulate again');
    return this.#fault(0, 'the dump ends within its declarations, before any value', 'let the simulation run longer');
  }

  /** Returns whether the command is the last. */
  #command(keyword: string, body: string, offset: number): boolean {
    if (keyword === 'scope') {
      const parent = this.#scope;
      const name = decoded(body.replace(/^\S+\s*/, ''));
      this.#scope = remember(parent.children, name, () => ({ name, parent, children: new Map(), variables: [] }));
    } else if (keyword === 'upscope') this.#scope = this.#scope.parent ?? this.root;
    else if (keyword === 'timescale') {
      const timescale = Timescale.parse(body);
      if (!timescale) throw this.#fault(offset, `${quoted(body)} is no timescale`, 'it should be like 1ps or 10 ns');
      this.timescale = timescale;
    } else if (keyword === 'var') {
      throw /^port\s/i.test(body)
        ? this.#fault(offset, 'this is an extended VCD file, from $dumpports', 'dump with $dumpvars')
        : this.#fault(offset, 'cannot read this variable', 'it should be like $var wire 1 ! clk $end');
    }
    return keyword === 'enddefinitions';
  }

  #tooWide(offset: number): InputError {
    const message = `this variable is wider than the limit of ${figure(MAX_VARIABLE_BITS)} bits`;
    return this.#fault(offset, message, 'leave it out of $dumpvars');
  }

  #fault(offset: number, message: string, hint: string): InputError {
    const word = offset + Math.max(0, this.#text.slice(offset).search(/\S/));
    return new InputError({ message, hint, at: placeIn(this.file, this.#text, this.line, word) });
  }
}

/** A name from its bytes, as a netlist's would be decoded. */
function decoded(name: string): string {
  return /[\x80-\xff]/.test(name) ? decodeEightBit(latin1Bytes(name)) : name;
}

/** A scope and all those inside it, outer ones first. */
export function scopesUnder(scope: DumpScope): DumpScope[] {
  const scopes = [scope];
  for (const { children } of scopes) for (const child of children.values()) scopes.push(child);
  return scopes;
}

/** `tb.dut`, as `--scope` takes it. */
export function dumpScopePath(scope: DumpScope): string {
  const names: string[] = [];
  for (let inner = scope; inner.parent; inner = inner.parent) names.push(inner.name);
  return names.reverse().join('.');
}

interface Bits {
  /** The reference without its range. */
  readonly stem: string;
  /** The indexes of the leftmost bit and of the rightmost. None for a scalar. */
  readonly range?: readonly [number, number];
}

/** Real numbers, strings and events have no bits. */
export function hasBits({ type, width }: Variable): boolean {
  return width > 0 && !/real|string|event/i.test(type);
}

export function bitsOf({ reference, width }: Variable): Bits {
  const range = reference.endsWith(']') ? /\s*\[(-?\d+):(-?\d+)\]$/.exec(reference) : null;
  const isRanged = range !== null && Math.abs(Number(range[1]) - Number(range[2])) + 1 === width;
  if (!isRanged && width === 1) return { stem: reference };
  if (!isRanged) return { stem: reference, range: [width - 1, 0] };
  return { stem: reference.slice(0, range.index), range: [Number(range[1]), Number(range[2])] };
}

/** One line of a file that is too long to keep. */
class Excerpt extends Source {
  constructor(
    name: string,
    text: string,
    readonly number: number,
  ) {
    super(name, text);
  }

  override position(offset: number): { line: number; column: number } {
    return { line: this.number, column: offset + 1 };
  }

  override line(): string {
    return this.text;
  }
}

/** The word at an offset in a stretch of a dump, which begins on line `firstLine`. */
export function placeIn(name: string, stretch: string, firstLine: number, offset: number): Place {
  const start = stretch.lastIndexOf('\n', offset - 1) + 1;
  const [line] = stretch.slice(start).split(/[\r\n]/, 1);
  const [word] = line.slice(offset - start).split(/\s/, 1);
  return new Excerpt(name, line, firstLine + lineEndsIn(stretch, start)).at(offset - start, word.length);
}

function lineEndsIn(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
