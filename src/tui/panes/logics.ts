import { clamp } from '../../base/lists.js';
import { type Size, type State, viewIn } from '../../explorer/state/state.js';
import { alignTable, toned } from '../../render/lines.js';
import { type Content, pageOf, scrolled } from './content.js';
import { fit, highlighted } from './fit.js';
import { MARKS } from './marks.js';

export function logicsPane(state: State, cursor: number, { width, height }: Size): Content {
  const rows = state.workspace.logics.map(({ name, alphabet, summary }, i) => [
    `${i === cursor ? MARKS.cursor : ' '} ${name}${name === viewIn(state).logic.name ? ' ✓' : ''}`,
    toned('given', alphabet.values.join(' ')),
    toned('faint', summary ?? ''),
  ]);
  const lines = alignTable(rows).map((line, i) => {
    const fitted = fit(line.slice(0, -1), width);
    return i === cursor ? highlighted(fitted) : fitted;
  });
  return scrolled(pageOf(lines), 'Logic', clamp(cursor - (height >> 1), 0, lines.length), height);
}
