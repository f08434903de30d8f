import { render, toned } from '../render/lines.js';
import { Stream, type Terminal } from './terminal.js';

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
