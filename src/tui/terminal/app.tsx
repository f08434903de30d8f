import { Box, type Key, useInput, useStdout } from 'ink';
import { type ReactNode, useEffect, useReducer, useRef } from 'react';
import { Deadline } from '../../base/deadline.js';
import { asOutOfMemory } from '../../base/memory.js';
import { answer, openQuestion } from '../../explorer/state/levels.js';
import type { State } from '../../explorer/state/state.js';
import { InputError } from '../../source/diagnostic.js';
import { type Action, reduce } from '../keys/reducer.js';
import { screenOf } from '../panes/screen.js';
import { HasColour, Pane, ScreenRow } from './frame.js';

const STEP_INTERVAL_MS = 600;

interface ExplorerProps {
  readonly initial: State;
  readonly colour: boolean;
  readonly onQuit: (state: State) => void;
  readonly onCrash: (error: Error) => void;
}

/** Turns keys, the clock and the terminal's size into actions, and the state into a screen. */
export function Explorer({ initial, colour, onQuit, onCrash }: ExplorerProps): ReactNode {
  const [state, dispatch] = useReducer(reduce, initial);
  const { stdout } = useStdout();

  useInput((input, key) => {
    for (const name of keyNames(input, key)) dispatch({ type: 'key', key: name });
  });
  useExact(state, dispatch, onCrash);

  useEffect(() => {
    const resize = (): void => dispatch({ type: 'resize', size: { width: stdout.columns, height: stdout.rows } });
    stdout.on('resize', resize);
    return () => void stdout.off('resize', resize);
  }, [stdout]);

  useEffect(() => {
    const clock = state.isPlaying ? setInterval(() => dispatch({ type: 'tick' }), STEP_INTERVAL_MS) : undefined;
    return () => clearInterval(clock);
  }, [state.isPlaying]);

  useEffect(() => {
    if (state.hasQuit) onQuit(state);
  }, [state, onQuit]);

  const { header, body, panels, status, help } = screenOf(state);
  return (
    <HasColour value={colour}>
      <Box flexDirection="column" width={state.size.width}>
        <ScreenRow line={header} />
        <Box height={body.height}>
          {body.height > 2 && panels.map((panel) => <Pane key={panel.name} panel={panel} />)}
        </Box>
        <ScreenRow line={status} />
        <ScreenRow line={help} />
      </Box>
    </HasColour>
  );
}

/** Keeps the search at work on whatever the screen is waiting for, and stops it once that is something else. */
function useExact(state: State, dispatch: (action: Action) => void, onCrash: (error: Error) => void): void {
  const question = openQuestion(state);
  const { seconds } = state.workspace;
  // One search at a time: each waits until the one before it has noticed that it was stopped.
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    if (!question) return undefined;
    const stop = new AbortController();
    const { signal } = stop;
    const tell = (action: Action): void => {
      if (!signal.aborted) dispatch(action);
    };
    const onProgress = (progress: string): void =>
      tell({ type: 'exact', news: { scenario: question.scenario, progress } });
    const search = async (): Promise<void> => {
      // The screen is drawn first, since a search may begin with a long stretch of work.
      await new Promise((resolve) => setImmediate(resolve));
      if (!signal.aborted)
        tell({ type: 'exact', news: await answer(question, new Deadline({ seconds, signal, onProgress })) });
    };
    queue.current = queue.current.then(search).catch((error) => {
      const shortage = asOutOfMemory(error);
      if (shortage) tell({ type: 'out of memory', error: shortage });
      else if (error instanceof InputError) tell({ type: 'exact failed', error });
      else onCrash(error);
    });
    return () => stop.abort();
  }, [question, seconds, dispatch, onCrash]);
}

const SPECIAL_KEYS: Partial<Record<keyof Key, string>> = {
  upArrow: 'up',
  downArrow: 'down',
  leftArrow: 'left',
  rightArrow: 'right',
  pageUp: 'pgup',
  pageDown: 'pgdn',
  home: 'home',
  end: 'end',
  return: 'enter',
  escape: 'esc',
  backspace: 'backspace',
  // Most terminals' Backspace arrives as this.
  delete: 'backspace',
};

const CONTROLS: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
};

/** What Ink reports, as the key table names it. Fast typing arrives as one string, so there may be several keys. */
function keyNames(input: string, key: Key): string[] {
  if (key.tab) return [key.shift ? 'shift+tab' : 'tab'];
  const named = Object.entries(SPECIAL_KEYS).find(([flag]) => key[flag as keyof Key]);
  if (named) return [named[1]];
  if (key.ctrl) return [`ctrl+${input}`];
  // A key pressed just after Esc looks the same as that key with Alt, which no binding uses.
  return [...(key.meta ? ['esc'] : []), ...[...input].map(characterKey)];
}

function characterKey(character: string): string {
  // Ctrl+A to Ctrl+Z arrive as the codes 1 to 26.
  const letter = String.fromCharCode('a'.charCodeAt(0) - 1 + character.charCodeAt(0));
  return CONTROLS[character] ?? (character < ' ' ? `ctrl+${letter}` : character);
}
