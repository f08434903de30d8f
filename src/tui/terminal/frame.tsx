import { Box, Text } from 'ink';
import { createContext, type ReactNode, useContext } from 'react';
import { type Line, render, type Span, spansOf, toned } from '../../render/lines.js';
import { clip, clipName, fit, spread } from '../panes/fit.js';
import { inside } from '../panes/layout.js';
import type { Panel } from '../panes/screen.js';

/** A panel in its border, which is heavy if it has the focus. Ink's own borders have no room for a title. */
export function Pane({ panel }: { readonly panel: Panel }): ReactNode {
  const { x, y, title, lines, footer, hasFocus, isPopup } = panel;
  const { width, height } = inside(panel);
  const [topLeft, topRight, bottomLeft, bottomRight, flat, wall] = [...(hasFocus ? '┏┓┗┛━┃' : '╭╮╰╯─│')].map((piece) =>
    toned(hasFocus ? 'focus' : 'faint', piece),
  );
  const inset = (text: Line): Span[] => [' ', ...clip(text, width - 2), ' '];
  const heading = spansOf(title).map((span) => (hasFocus && typeof span === 'string' ? toned('strong', span) : span));
  const closing = footer ? inset(toned('faint', clipName(footer, width - 2))) : '';
  const colour = useContext(HasColour);
  const column = (text: string): ReactNode => <Text>{Array(height).fill(text).join('\n')}</Text>;

  // Ink's cost is by the character, so the walls are columns of their own and no line is padded out to them.
  return (
    <Box position="absolute" marginLeft={x} marginTop={y} width={panel.width} flexDirection="column">
      <ScreenRow line={[topLeft, flat, ...fit(inset(heading), width, flat), flat, topRight]} />
      <Box height={height}>
        {isPopup && <Box position="absolute">{column(' '.repeat(panel.width))}</Box>}
        {column(render(wall, colour))}
        <Box width={width} marginX={1} flexDirection="column">
          {lines.slice(0, height).map((line, i) => (
            <ScreenRow key={i} line={clip(line, width)} />
          ))}
        </Box>
        {column(render(wall, colour))}
      </Box>
      <ScreenRow line={[bottomLeft, flat, ...spread('', closing, width, flat), flat, bottomRight]} />
    </Box>
  );
}

/** Ink ignores `NO_COLOR`, so lines are coloured by `render`, as reports are. */
export const HasColour = createContext(false);

/** One line of the screen. Ink would give an empty one no height. */
export function ScreenRow({ line }: { readonly line: Line }): ReactNode {
  return <Text wrap="truncate">{render(line, useContext(HasColour)) || ' '}</Text>;
}
