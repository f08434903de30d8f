import { Box, useInput, useStdout } from 'ink';
import { type ReactNode, useEffect, useReducer } from 'react';
import type { State } from '../../explorer/state/state.js';
import { reduce } from '../keys/reducer.js';
import { screenOf } from '../panes/screen.js';
import { Pane } from './frame.js';
import { keyNames } from './key-names.js';
import { HasColour, ScreenRow } from './row.js';
import { useExact } from './use-exact.js';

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
