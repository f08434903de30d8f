import { Text } from 'ink';
import { createContext, type ReactNode, useContext } from 'react';
import { type Line, render } from '../../render/lines.js';

/** Ink knows nothing of `NO_COLOR`, so the reports' own tones and rule for them are used. */
export const HasColour = createContext(false);

/** One line of the screen. Ink would give an empty one no height. */
export function ScreenRow({ line }: { readonly line: Line }): ReactNode {
  return <Text wrap="truncate">{render(line, useContext(HasColour)) || ' '}</Text>;
}
