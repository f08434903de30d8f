import { fstatSync, statSync, writeSync } from 'node:fs';
import { fileError, pause } from '../node/files.js';
import { toJson } from '../render/json.js';
import { type Line, render, toned } from '../render/lines.js';

/** The reader of our output has gone, as `head` does. There is nobody left to tell anything. */
export class ClosedPipe extends Error {}

const DEFAULT_COLUMNS = 120;
const FLUSH_SIZE = 2 ** 16;
const FLUSH_INTERVAL_MS = 50;

/** Buffered text on its way to a terminal, a pipe or a test. */
export class Stream {
  readonly colour: boolean;

  #buffer = '';
  #lastFlush = 0;

  constructor(
    readonly sink: (text: string) => void,
    readonly isTerminal = false,
  ) {
    this.colour = isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  }

  /** How wide a line of results may be. */
  get width(): number {
    return (this.isTerminal && process.stdout.columns) || Number(process.env.COLUMNS) || DEFAULT_COLUMNS;
  }

  write(text: string): void {
    this.#buffer += text;
    if (this.#buffer.length >= FLUSH_SIZE) this.flush();
  }

  print(lines: Iterable<Line>): void {
    for (const line of lines) this.write(`${render(line, this.colour)}\n`);
  }

  json(value: unknown): void {
    this.write(`${toJson(value)}\n`);
  }

  /** For results that trickle in: shows them soon, without a system call for each. */
  flushSoon(): void {
    if (Date.now() - this.#lastFlush >= FLUSH_INTERVAL_MS) this.flush();
  }

  flush(): void {
    const text = this.#buffer;
    this.#buffer = '';
    this.#lastFlush = Date.now();
    if (text) this.sink(text);
  }
}

export interface Terminal {
  /** Results. */
  readonly out: Stream;
  /** Notes, progress and errors. */
  readonly err: Stream;
}

export function processTerminal(errors = 2): Terminal {
  const streamOn = (descriptor: number): Stream => {
    const isShown = isTerminal(descriptor);
    if (!isShown || descriptor > 2) return new Stream((text) => writeAll(descriptor, text), isShown);
    // Node's own stream knows how to talk to a Windows console.
    return new Stream((text) => process[descriptor === 1 ? 'stdout' : 'stderr'].write(text), true);
  };
  return { out: streamOn(1), err: streamOn(errors) };
}

/** Loading `node:tty` takes a tenth of a short run, and a pipe, a file or /dev/null can be told without it. */
export function isTerminal(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    const isDiscarded = (): boolean => stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
    return stats.isCharacterDevice() && !isDiscarded() && process.getBuiltinModule('node:tty').isatty(descriptor);
  } catch {
    return false;
  }
}

/** Writing synchronously makes a slow reader hold back the search, so that memory stays flat. */
function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'ECONNRESET') throw new ClosedPipe();
      if (code !== 'EAGAIN') throw fileError('write', descriptor === 1 ? 'standard output' : 'standard error', error);
      pause();
    }
  }
}

/** Work that ends sooner than this shows no progress at all. */
const DELAY_MS = 400;
const ERASE_LINE = '\r\x1b[K';
const MAX_WIDTH = 72;

/** A terminal with a status line on standard error, which any other output erases. */
export class ProgressTerminal implements Terminal {
  readonly out: Stream;
  readonly err: Stream;
  readonly #raw: Stream;
  readonly #start = Date.now();
  #isShown = false;

  constructor({ out, err }: Terminal) {
    const erasingFirst = ({ sink, isTerminal }: Stream): Stream =>
      new Stream((text) => {
        if (isTerminal) this.#erase();
        sink(text);
      }, isTerminal);
    this.#raw = err;
    this.out = erasingFirst(out);
    this.err = erasingFirst(err);
  }

  progress(status: string): void {
    this.out.flush();
    const elapsed = Date.now() - this.#start;
    if (!this.#raw.isTerminal || process.env.TERM === 'dumb' || elapsed < DELAY_MS) return;
    const text = `${Math.floor(elapsed / 1000)} s · ${status}`.slice(0, MAX_WIDTH);
    this.#raw.sink(ERASE_LINE + render(toned('faint', text), this.#raw.colour));
    this.#isShown = true;
  }

  close(): void {
    this.#erase();
    this.out.flush();
    this.err.flush();
  }

  #erase(): void {
    if (this.#isShown) this.#raw.sink(ERASE_LINE);
    this.#isShown = false;
  }
}
