import { render } from 'ink-testing-library';
import { act } from 'react';
import { onTestFinished } from 'vitest';
import { checkCommandLine } from '../../src/cli/explore.js';
import { loadFile } from '../../src/cli/files.js';
import { commandCaller, parseCommandLine } from '../../src/cli/main.js';
import { ProgressTerminal, Stream } from '../../src/cli/terminal.js';
import { openExploration } from '../../src/explorer/workspace.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { Explorer } from '../../src/tui/terminal/app.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const silent = new Stream(() => {});

const SEQUENCES = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  end: '\x1b[F',
  pgdn: '\x1b[6~',
  enter: '\r',
  esc: '\x1b',
  tab: '\t',
  'shift+tab': '\x1b[Z',
  backspace: '\x7f',
  'ctrl+c': '\x03',
  'ctrl+z': '\x1a',
};

/** What `circuit explore` makes of these arguments, short of the terminal. */
export async function load(...argv: string[]) {
  const line = await parseCommandLine(['explore', ...argv]);
  const invocation = { ...line, caller: commandCaller(undefined, new ProgressTerminal({ out: silent, err: silent })) };
  const { start, optionsFor } = await openExploration(loadFile(line.positionals.file, invocation), line.options);
  const commandFor = (state) => checkCommandLine(invocation, optionsFor(state));
  return { start, commandFor, state: start({ width: 80, height: 24 }) };
}

/** The state after some keys. A word that names no key is typed a character at a time. */
export function after(state, ...words: string[]) {
  const keys = words.flatMap((word) => (word in SEQUENCES ? word : [...word]));
  return keys.reduce((now, key) => reduce(now, { type: 'key', key }), state);
}

/** The explorer in Ink, at 80 × 24, with keys arriving as a terminal sends them. */
export async function open(argv: string[], { colour = false } = {}) {
  const { state, commandFor } = await load(...argv);
  let ink: ReturnType<typeof render>;
  const settle = (event = () => {}) =>
    act(async () => {
      event();
      // Ink waits a turn to tell Esc from the start of a sequence.
      await new Promise((resolve) => setImmediate(resolve));
    });
  const ui = {
    command: undefined,
    get screen() {
      return ink.lastFrame();
    },
    get lines() {
      return ui.screen.split('\n');
    },
    get status() {
      return ui.lines.at(-2).trim();
    },
    get help() {
      return ui.lines.at(-1).trim();
    },
    /** The lines inside the pane with this title. */
    pane(title: string) {
      const top = ui.lines.findIndex((line) => /[╭┏]/.test(line) && line.includes(title));
      const titleAt = ui.lines[top].indexOf(title);
      const left = Math.max(...[...'╭┏'].map((corner) => ui.lines[top].lastIndexOf(corner, titleAt)));
      const right = left + ui.lines[top].slice(left).search(/[╮┓]/);
      const bottom = ui.lines.findIndex((line, i) => i > top && '╰┗'.includes(line[left]));
      return ui.lines.slice(top + 1, bottom).map((line) => line.slice(left + 2, right).trimEnd());
    },
    /** A pane's text as one line, however it is wrapped. */
    text: (title: string) => ui.pane(title).join(' ').replace(/ +/g, ' ').trim(),
    /** The list's rows, with single spaces. */
    get rows() {
      const rows = ui.pane('Signals').map((line) => line.replace(/ +/g, ' ').trim());
      return rows.slice(1).filter(Boolean);
    },
    get selected() {
      return ui.rows.find((row) => row.startsWith('›'));
    },
    async press(...words: string[]) {
      for (const word of words) await settle(() => ink.stdin.write(SEQUENCES[word] ?? word));
    },
    async resize(columns: number, rows: number) {
      Object.defineProperties(ink.stdout, {
        columns: { value: columns, configurable: true },
        rows: { value: rows, configurable: true },
      });
      await settle(() => ink.stdout.emit('resize'));
    },
    async until(holds: () => boolean) {
      while (!holds()) await settle();
    },
  };
  const onQuit = (last) => {
    ui.command = commandFor(last);
  };
  const onCrash = (error) => {
    throw error;
  };
  await settle(() => {
    ink = render(<Explorer initial={state} colour={colour} onQuit={onQuit} onCrash={onCrash} />);
  });
  onTestFinished(() => settle(() => ink.unmount()));
  return ui;
}
