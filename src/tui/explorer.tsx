import { Box, Text, useInput, useStdout } from 'ink';
import { memo, type ReactNode, useEffect, useReducer } from 'react';
import { type Line, render } from '../report/lines.js';
import { keyNames } from './key-names.js';
import { reduce } from './reducer.js';
import { screenOf } from './screen.js';
import type { State } from './state.js';
import { useExact } from './use-exact.js';

const STEP_INTERVAL_MS = 600;

export interface ExplorerProps {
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
  const row = (line: Line, key?: number): ReactNode => <Row key={key} text={render(line, colour)} />;
  return (
    <Box flexDirection="column" width={state.size.width}>
      {row(header)}
      <Box height={body.height}>
        {panels.map(({ name, x, y, width, lines }) => (
          <Box key={name} position="absolute" marginLeft={x} marginTop={y} width={width} flexDirection="column">
            {lines.map(row)}
          </Box>
        ))}
      </Box>
      {row(status)}
      {row(help)}
    </Box>
  );
}

/** Ink measures again only the rows that have changed. It would give an empty one no height. */
const Row = memo(({ text }: { readonly text: string }): ReactNode => <Text wrap="truncate">{text || ' '}</Text>);
