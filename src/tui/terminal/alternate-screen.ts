import { EventEmitter } from 'node:events';

/** The alternate screen, with no cursor and no wrapping, and back again. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[?7h\x1b[?25h\x1b[?1049l';
/** A terminal that knows these (synchronized output) shows all that lies between them at once. */
const BEGIN_FRAME = '\x1b[?2026h';
const END_FRAME = '\x1b[?2026l';
const ERASE_TO_END = '\x1b[K';

type Output = Pick<NodeJS.WriteStream, 'columns' | 'rows' | 'write' | 'on' | 'off'>;

/**
 * Stands in for the terminal, takes whole frames from Ink, and paints the lines that have changed. Left to itself Ink
 * erases and redraws everything, clears the screen for a frame of full height, and draws nothing where `CI` is set.
 */
export class Display extends EventEmitter {
  readonly #output: Output;
  #lines: readonly string[] = [];
  #isOpen = true;

  constructor(output: Output) {
    super();
    this.#output = output;
    output.write(ENTER);
    output.on('resize', this.#resized);
  }

  /** A serial line or a bare pseudo-terminal reports no size. */
  get columns(): number {
    return this.#output.columns || 80;
  }

  get rows(): number {
    return this.#output.rows || 24;
  }

  write(frame: string): boolean {
    if (!this.#isOpen) return true;
    const lines = frame.split('\n');
    let changes = '';
    for (let row = 0; row < this.rows; row++) {
      const line = lines[row] ?? '';
      // Erasing after a full line would take its last character too, so the line goes over a blank one.
      if (line !== (this.#lines[row] ?? '') || this.#lines.length === 0)
        changes += `\x1b[${row + 1}H${ERASE_TO_END}${line}`;
    }
    this.#lines = lines;
    if (changes) this.#output.write(BEGIN_FRAME + changes + END_FRAME);
    return true;
  }

  readonly close = (): void => {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#output.off('resize', this.#resized);
    this.#output.write(LEAVE);
  };

  /** A terminal may move or cut its lines when resized, so every line must be painted again. */
  readonly #resized = (): void => {
    this.#lines = [];
    this.emit('resize');
  };
}
