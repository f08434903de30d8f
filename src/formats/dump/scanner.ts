import { latin1 } from '../../base/bytes.js';
import { NONE } from '../../base/lists.js';
import { quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { type ChangeLog, HIGH, LOW, X, Z } from './change-log.js';
import { type Codes, IGNORED, KEPT, UNDECLARED } from './codes.js';
import { placeIn } from './header.js';

const SPACE = 0x20;
const NEWLINE = 0x0a;
const NO_DIGIT = 4;

/** What each byte means as a value. VHDL's weak values count as their strong ones, and its other unknowns as X. */
const VALUES = new Uint8Array(256).fill(NO_DIGIT);
for (const [value, digits] of [
  [LOW, '0lL'],
  [HIGH, '1hH'],
  [X, 'xXuUwW-'],
  [Z, 'zZ'],
] as const)
  for (const digit of digits) VALUES[digit.charCodeAt(0)] = value;

const DAMAGED = 'the file is damaged here: simulate again, or ask about an earlier time';

/** Reads the changes of a VCD file into a log. */
export class ChangeScanner {
  /** The first time from which the dump is unbroken, and the last that has been read. */
  start: number | undefined;
  time = 0;
  /** When `$dumpoff` stopped the dump, if no `$dumpon` has followed. */
  stoppedAt: number | undefined;
  /** Whether a time later than `until` has come. */
  isDone = false;
  /** Whether `$dumpvars` or the like has begun, and not yet ended. */
  isInBlock = false;
  #isInComment = false;
  #bytes: Uint8Array = new Uint8Array(0);
  #firstLine = 0;

  constructor(
    readonly file: string,
    public line: number,
    readonly codes: Codes,
    readonly log: ChangeLog,
    readonly until: number,
  ) {
    log.advance(0);
  }

  /** Reads as far as it can. The last byte must be white space. Returns how many bytes it has used. */
  scan(bytes: Uint8Array): number {
    this.#bytes = bytes;
    this.#firstLine = this.line;
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    while (at < bytes.length && !this.isDone) {
      if (!this.#isInComment && this.start !== undefined) at = this.#scalars(words, at);
      if (at === bytes.length) break;
      if (bytes[at] <= SPACE) {
        if (bytes[at++] === NEWLINE) this.line++;
        continue;
      }
      const next = this.#item(at);
      if (next === NONE) break;
      at = next;
    }
    return at;
  }

  /**
   * Nearly all of a gate-level dump is lines like `1k#`. Their lengths are as good as random, so the end of each is
   * found by arithmetic on four bytes at once, and not by a branch. Stops at any other kind of line.
   */
  #scalars(words: DataView, from: number): number {
    const { log } = this;
    const { short, widths } = this.codes;
    let at = from;
    let lines = 0;
    for (const last = words.byteLength - 5; at <= last; lines++) {
      const value = VALUES[words.getUint8(at)];
      const word = words.getInt32(at + 1, true);
      // The top bit of each byte that is a space or less. Only the lowest such is sure to be right.
      const blanks = (word - 0x21212121) & ~word & 0x80808080;
      // How many bits of the word come before that byte: the code's length.
      const bits = 24 - Math.clz32(blanks & -blanks);
      if (value === NO_DIGIT || blanks === 0 || ((word >>> bits) & 0xff) !== NEWLINE) break;
      const code = word & ~(-1 << bits);
      // Three bytes packed at seven bits each, as in `Codes.find`.
      const meaning = short[(code & 0x7f) | ((code >> 1) & 0x3f80) | ((code >> 2) & 0x1fc000)];
      if (meaning !== IGNORED) {
        if (meaning === UNDECLARED || widths[meaning - KEPT] !== 1) break;
        log.set(meaning - KEPT, value);
      }
      at += (bits >> 3) + 2;
    }
    this.line += lines;
    return at;
  }

  /** Reads a time, a keyword or a change. Returns its end, or `NONE` if the bytes end first. */
  #item(at: number): number {
    const bytes = this.#bytes;
    const end = this.#wordEnd(at);
    const letter = String.fromCharCode(bytes[at] | SPACE);
    if (this.#isInComment) this.#isInComment = !/\$end$/i.test(latin1(bytes, at, end));
    else if (letter === '#') this.#advance(at, end);
    else if (letter === '$') this.#command(latin1(bytes, at + 1, end).toLowerCase());
    else {
      const isScalar = VALUES[bytes[at]] !== NO_DIGIT;
      if (!isScalar && letter !== 'b' && letter !== 'r' && letter !== 's')
        throw this.#fault(at, 'expected a time or a change of value');
      let code = isScalar && end > at + 1 ? at + 1 : end;
      let lines = 0;
      for (; code < bytes.length && bytes[code] <= SPACE; code++) if (bytes[code] === NEWLINE) lines++;
      if (code === bytes.length) return NONE;
      const codeEnd = code < end ? end : this.#wordEnd(code);
      const meaning = this.codes.find(bytes, code, codeEnd);
      if (meaning === UNDECLARED) throw this.#fault(code, 'no variable is declared with this code');
      this.start ??= this.time;
      if (meaning >= KEPT && isScalar) this.#assign(meaning - KEPT, at, at + 1);
      else if (meaning >= KEPT && letter === 'b') this.#assign(meaning - KEPT, at + 1, end);
      this.line += lines;
      return codeEnd;
    }
    return end;
  }

  #assign(first: number, start: number, end: number): void {
    const bytes = this.#bytes;
    const width = this.codes.widths[first];
    if (end === start || end - start > width)
      throw this.#fault(start, `this value has ${end - start} digits, and its variable has ${width}`);
    // A short value is extended with its leftmost digit, save that a 1 is extended with 0.
    const padding = VALUES[bytes[start]] === HIGH ? LOW : VALUES[bytes[start]];
    for (let bit = 0, digit = end - width; bit < width; bit++, digit++) {
      const value = digit < start ? padding : VALUES[bytes[digit]];
      if (value === NO_DIGIT) throw this.#fault(Math.max(digit, start), 'a digit must be 0, 1, x or z');
      this.log.set(first + bit, value);
    }
  }

  #advance(at: number, end: number): void {
    const word = latin1(this.#bytes, at + 1, end);
    if (!/^\d+(?:\.0*)?$/.test(word)) throw this.#fault(at, `${quoted(word)} is not a whole number of ticks`);
    const time = Number(word);
    if (time < this.time) throw this.#fault(at, `time goes back here, from ${this.time}`);
    this.isDone = time > this.until && this.start !== undefined;
    if (this.isDone) return;
    if (!Number.isSafeInteger(time))
      throw this.#fault(at, 'this time is past the limit of 2^53 ticks', 'dump with a coarser timescale');
    this.time = time;
    this.isInBlock = false;
    this.log.advance(time);
  }

  #command(keyword: string): void {
    this.isInBlock = keyword.startsWith('dump');
    if (keyword === 'dumpoff') this.stoppedAt ??= this.time;
    else if (keyword === 'dumpon' && this.stoppedAt !== undefined)
      [this.start, this.stoppedAt] = [this.time, undefined];
    else this.#isInComment = !/^(?:end|dump(?:vars|all|on))$/.test(keyword);
  }

  #wordEnd(at: number): number {
    let end = at;
    while (this.#bytes[end] > SPACE) end++;
    return end;
  }

  #fault(at: number, message: string, hint = DAMAGED): InputError {
    return new InputError({ message, hint, at: placeIn(this.file, latin1(this.#bytes), this.#firstLine, at) });
  }
}
