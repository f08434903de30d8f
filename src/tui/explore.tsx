// The explorer in a terminal. keys/ turns a key into a new state, panes/ turns a state into lines of text, and terminal/
// paints those lines with Ink. Only this file and terminal/ do any input or output.

import { render } from 'ink';
import type { Size, State } from '../explorer/state/state.js';
import { Display } from './terminal/alternate-screen.js';
import { Explorer } from './terminal/app.js';

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Runs the explorer until the user quits, and returns its last state. However it ends, the terminal is restored. */
export async function explore(
  start: (size: Size) => State,
  keyboard: NodeJS.ReadStream,
  colour: boolean,
): Promise<State> {
  const display = new Display(process.stdout);
  const restore = (): void => {
    display.close();
    keyboard.setRawMode(false);
  };
  const die = (signal: NodeJS.Signals): void => {
    restore();
    process.kill(process.pid, signal);
  };
  // The monitor runs before Node prints the error, which would otherwise vanish with the alternate screen.
  process.on('uncaughtExceptionMonitor', restore).on('exit', restore);
  for (const signal of FATAL_SIGNALS) process.once(signal, die);

  let ink: ReturnType<typeof render> | undefined;
  try {
    return await new Promise<State>((resolve, reject) => {
      const initial = start({ width: display.columns, height: display.rows });
      // In `debug`, Ink writes each frame whole and leaves the cursor alone.
      ink = render(<Explorer initial={initial} colour={colour} onQuit={resolve} onCrash={reject} />, {
        stdin: keyboard,
        stdout: display as unknown as NodeJS.WriteStream,
        debug: true,
        exitOnCtrlC: false,
        patchConsole: false,
      });
      ink.waitUntilExit().catch(reject);
    });
  } finally {
    restore();
    ink?.unmount();
    process.off('uncaughtExceptionMonitor', restore).off('exit', restore);
    for (const signal of FATAL_SIGNALS) process.off(signal, die);
  }
}
