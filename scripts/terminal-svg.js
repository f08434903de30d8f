// A terminal's screen, as tmux captures it with its colours, drawn as an SVG.

const CELL = { width: 9, height: 19 };
const MARGIN = 14;
const FONT = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
const BACKGROUND = '#161b22';
const COLOURS = { 31: '#ff7b72', 32: '#56d364', 33: '#e3b341', 34: '#58a6ff', 36: '#56d4dd', 39: '#e6edf3' };
const FAINT = '#8b949e';
const PLAIN = { colour: 39, isBold: false, isFaint: false, isInverse: false };
const EFFECTS = {
  0: PLAIN,
  1: { isBold: true },
  2: { isFaint: true },
  7: { isInverse: true },
  22: { isBold: false, isFaint: false },
  27: { isInverse: false },
};

/** Box characters are drawn as lines, since few fonts make them meet. By their arms: up, down, left and right. */
const ARMS = {
  lr: '─━',
  ud: '│┃',
  dr: '┌╭┏',
  dl: '┐╮┓',
  ur: '└╰┗',
  ul: '┘╯┛',
  udr: '├',
  udl: '┤',
  dlr: '┬',
  ulr: '┴',
  udlr: '┼',
};
const HEAVY = '━┃┏┓┗┛';
const REACH = {
  u: `v${-CELL.height / 2}`,
  d: `v${CELL.height / 2}`,
  l: `h${-CELL.width / 2}`,
  r: `h${CELL.width / 2}`,
};

export function terminalSvg(capture, { columns, rows, title }) {
  const backgrounds = [];
  const strokes = new Map();
  const glyphs = new Map();
  const add = (groups, key, item) => groups.set(key, [...(groups.get(key) ?? []), item]);

  for (const { character, column, row, style } of cellsOf(capture)) {
    const [x, y] = [MARGIN + column * CELL.width, MARGIN + row * CELL.height];
    const ink = style.isFaint ? FAINT : COLOURS[style.colour];
    const arms = Object.keys(ARMS).find((key) => ARMS[key].includes(character));
    if (style.isInverse) backgrounds.push(`M${x} ${y}h${CELL.width}v${CELL.height}h${-CELL.width}z`);
    if (arms) {
      const path = [...arms].map((arm) => `M${x + CELL.width / 2} ${y + CELL.height / 2}${REACH[arm]}`).join('');
      add(strokes, `stroke="${ink}" stroke-width="${HEAVY.includes(character) ? 2 : 1}"`, path);
    } else if (character !== ' ') {
      const look = `fill="${style.isInverse ? BACKGROUND : ink}"${style.isBold ? ' font-weight="bold"' : ''}`;
      // Each character has a place of its own, so the columns hold in any font.
      add(glyphs, look, `<text x="${x}" y="${y + 14}">${escaped(character)}</text>`);
    }
  }

  const [width, height] = [columns * CELL.width + 2 * MARGIN, rows * CELL.height + 2 * MARGIN];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${FONT}" font-size="15">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>`,
    `<path fill="${COLOURS[39]}" d="${backgrounds.join('')}"/>`,
    ...[...strokes].map(([look, paths]) => `<path ${look} stroke-linecap="square" d="${paths.join('')}"/>`),
    ...[...glyphs].map(([look, texts]) => `<g ${look}>${texts.join('')}</g>`),
    '</svg>\n',
  ].join('\n');
}

/** Every character is taken to be one column wide. */
function* cellsOf(capture) {
  let style = PLAIN;
  for (const [row, line] of capture.split('\n').entries()) {
    let column = 0;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: colours are escape sequences
    for (const [character, codes] of line.matchAll(/\x1b\[([\d;]*)m|./gu)) {
      if (codes === undefined) yield { character, column: column++, row, style };
      for (const code of codes?.split(';').map(Number) ?? []) {
        style = { ...style, ...(code in COLOURS ? { colour: code } : EFFECTS[code]) };
      }
    }
  }
}

function escaped(text) {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
