// A real terminal to run commands in: a tmux server of our own, with none of the user's settings.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const PATIENCE_MS = 60_000;

export class Tmux {
  #folder = mkdtempSync(join(tmpdir(), 'circuit-tmux-'));

  /** Starts `command`, a list of words, in a terminal of this size. */
  constructor(command, { columns, rows, cwd = '.' }) {
    this.#run('new-session', '-d', '-c', cwd, ...command, ';', 'set', 'status', 'off');
    this.resize(columns, rows);
  }

  #run(...args) {
    const { NO_COLOR: _, ...env } = process.env;
    const server = ['-u', '-f', '/dev/null', '-S', join(this.#folder, 'socket')];
    return execFileSync('tmux', [...server, ...args], { encoding: 'utf8', env });
  }

  resize(columns, rows) {
    this.#run('resize-window', '-x', columns, '-y', rows);
  }

  /** Each word is a key's name, such as `Enter` or `C-c`, or else text to type. */
  press(...words) {
    this.#run('send-keys', '--', ...words);
  }

  /** With `colours`, as escape sequences. */
  screen({ colours = false } = {}) {
    return this.#run('capture-pane', '-p', ...(colours ? ['-e'] : []));
  }

  /** One of tmux's facts about the terminal, such as `alternate_on`. */
  fact(name) {
    return this.#run('display-message', '-p', `#{${name}}`).trim();
  }

  /** The screen, once it matches and stands still: tmux may be caught halfway through a frame. */
  async waitFor(pattern) {
    let previous;
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await setTimeout(50)) {
      const screen = this.screen();
      if (screen === previous && pattern.test(screen)) return screen;
      previous = screen;
    }
    throw new Error(`${pattern} never appeared on this screen:\n${this.screen()}`);
  }

  close() {
    this.#run('kill-server');
    rmSync(this.#folder, { recursive: true });
  }
}
