// The reader of simulation dumps (VCD; the host converts FST to it). A dump may be far larger than memory, so it is
// streamed once, in chunks. `DumpHeader` reads the declarations. The caller then chooses the variables to keep, usually
// with `findDesign`, and `ChangeScanner` writes their changes to a `ChangeLog`, which spills to a temporary file.
//
// - Reading stops at the first time after the last one that the caller needs.
// - Times are whole ticks, and never go back.
// - A dump that a killed simulation cut off is read up to its last complete time step, with a warning.

import { latin1, latin1Bytes } from '../../base/bytes.js';
import type { Deadline } from '../../base/deadline.js';
import { quoted } from '../../base/words.js';
import { InputError, type Note } from '../../source/diagnostic.js';
import { host } from '../../source/host.js';
import { ChangeLog } from './change-log.js';
import { Codes } from './codes.js';
import { DumpHeader } from './header.js';
import { ChangeScanner } from './scanner.js';
import type { Timescale } from './timescale.js';

/** What has been kept of a dump. */
export interface Dump {
  readonly file: string;
  readonly timescale: Timescale;
  readonly log: ChangeLog;
  /** The stretch that was read. It begins anew at each `$dumpon`. */
  readonly start: number;
  readonly end: number;
  /** Whether the file goes on after `end`. */
  readonly hasMore: boolean;
  readonly notes: readonly Note[];
}

/** Longer than any vector's value. */
const MAX_WORD_BYTES = 2 ** 24;

/**
 * Reads a dump in one pass. Once the declarations are read, `choose` keeps the variables that it wants, and returns
 * the last time that it needs.
 */
export async function readDump(
  path: string,
  choose: (header: DumpHeader, codes: Codes) => number,
  deadline: Deadline,
): Promise<Dump> {
  const bytes = host().openDump(path);
  const header = new DumpHeader(path === '-' ? '<stdin>' : path);
  let scanner: ChangeScanner | undefined;
  const carry = new CarryBuffer();
  const status = (): string => {
    const share = bytes.share === undefined ? '' : `${Math.floor(100 * bytes.share)}%, `;
    return `reading the dump: ${share}${scanner ? `at ${header.timescale.format(scanner.time)}` : 'its names'}`;
  };
  try {
    for await (const chunk of bytes.chunks()) {
      await deadline.yieldAndCheck(status);
      const changes = scanner ? chunk : header.read(chunk);
      if (!changes) continue;
      scanner ??= scannerFor(header, choose);
      carry.feed(changes, scanner);
      if (scanner.isDone) break;
    }
    if (!scanner && header.read(latin1Bytes('\n'))) scanner = scannerFor(header, choose);
    if (!scanner) throw header.unfinished();
    return finish(scanner, header, scanner.isDone ? '' : carry.text, bytes.isCutOff);
  } catch (error) {
    scanner?.log.close();
    throw error;
  }
}

function scannerFor(header: DumpHeader, choose: (header: DumpHeader, codes: Codes) => number): ChangeScanner {
  const codes = new Codes(header.root);
  const until = choose(header, codes);
  return new ChangeScanner(header.file, header.line, codes, new ChangeLog(codes.width), until);
}

/** Carries the incomplete end of one chunk over to the next. */
class CarryBuffer {
  #buffer = new Uint8Array(0);
  #length = 0;

  get text(): string {
    return latin1(this.#buffer, 0, this.#length);
  }

  feed(chunk: Uint8Array, scanner: ChangeScanner): void {
    const length = this.#length + chunk.length;
    if (this.#length > MAX_WORD_BYTES)
      throw new InputError({ message: `${quoted(scanner.file)} is not text after line ${scanner.line}` });
    if (length > this.#buffer.length) {
      const grown = new Uint8Array(2 * length);
      grown.set(this.#buffer);
      this.#buffer = grown;
    }
    this.#buffer.set(chunk, this.#length);
    let end = length;
    while (end > 0 && this.#buffer[end - 1] > 0x20) end--;
    const used = scanner.scan(this.#buffer.subarray(0, end));
    this.#buffer.copyWithin(0, used, length);
    this.#length = length - used;
  }
}

/** `rest` is what follows the last line end. A killed simulation leaves half a line there, and so half of a step. */
function finish(scanner: ChangeScanner, { file, timescale }: DumpHeader, rest: string, isCutOff: boolean): Dump {
  const isWhole = (rest === '' || readsWhole(scanner, rest)) && (scanner.isDone || !scanner.isInBlock);
  const isStepWhole = isWhole ? !isCutOff || scanner.isDone : rest.startsWith('#');
  const { start, stoppedAt, isDone, log, until } = scanner;
  const last = isDone ? until : scanner.time - (isStepWhole ? 0 : 1);
  const end = Math.min(last, (stoppedAt ?? Infinity) - 1);
  if (start === undefined || (end < start && until >= start))
    throw new InputError({
      message: `${quoted(file)} holds no values${isWhole ? '' : ': it is cut off before the first are complete'}`,
      hint: 'let the simulation run longer',
    });
  const notes: Note[] = [];
  const warn = (how: string): void => {
    const message = `${file} ${how} at line ${scanner.line}, as by a killed simulation`;
    notes.push({ severity: 'warning', message, hint: `it is read up to ${timescale.format(end)}` });
  };
  if (!isWhole || isCutOff) warn('is cut off');
  else if (/^[^#$]/.test(rest)) warn('may be cut off');
  return { file, timescale, log, start, end, hasMore: isDone, notes };
}

/** Reads a last line that has no line end, unless it may be only the first part of one. */
function readsWhole(scanner: ChangeScanner, line: string): boolean {
  const code = /^[brs]/i.test(line) ? line.split(/\s+/)[1] : line.slice(1);
  if (line.startsWith('$') ? !/^\$end$/i.test(line) : !line.startsWith('#') && scanner.codes.isPrefix(code ?? ''))
    return false;
  try {
    return scanner.scan(latin1Bytes(`${line} `)) > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
