import { printable } from '../lines.js';
import { type Figure, FONT, type Mark } from './figure.js';
import { styleSheet } from './style.js';

const MARGIN = 20;

/** A figure as a document that needs nothing else. It brings its own paper, so it reads on a page of any colour. */
export function svgOf(figure: Figure, title: string, description: string): string {
  const [width, height] = [figure.width, figure.height].map((length) => Math.ceil(length) + 2 * MARGIN);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="schematic" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-size="${FONT.normal}">`,
    `<title>${escaped(title)}</title>`,
    `<desc>${escaped(description)}</desc>`,
    `<style>\n${styleSheet()}\n</style>`,
    `<rect class="paper" x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="6"/>`,
    ...figure.marks.flatMap((mark) => elementsOf(mark, MARGIN, MARGIN)),
    '</svg>\n',
  ].join('\n');
}

/** `left` and `top` say where the mark's origin is on the page. */
function elementsOf(mark: Mark, left: number, top: number): string[] {
  switch (mark.kind) {
    case 'path': {
      const data = mark.path.replace(/\d+\.\d{3,}(?:e-\d+)?/g, (number) => rounded(Number(number)));
      return [`<path class="${mark.style}" transform="translate(${rounded(left)} ${rounded(top)})" d="${data}"/>`];
    }
    case 'text': {
      const style = mark.style ? ` class="${mark.style}"` : '';
      const size = mark.size === FONT.normal ? '' : ` font-size="${mark.size}"`;
      const place = `x="${rounded(left + mark.x)}" y="${rounded(top + mark.y)}"`;
      return [`<text${style} ${place}${size}>${escaped(mark.text)}</text>`];
    }
    case 'group': {
      const elements = mark.marks.flatMap((inner) => elementsOf(inner, left + mark.x, top + mark.y));
      return mark.tooltip ? [`<g><title>${escaped(mark.tooltip)}</title>`, ...elements, '</g>'] : elements;
    }
  }
}

function rounded(number: number): string {
  return String(Math.round(number * 100) / 100);
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Any text as XML text. XML has no way at all to write a lone surrogate, U+FFFE or U+FFFF. */
function escaped(text: string): string {
  return printable(text).replace(/[&<>\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? '\ufffd');
}
