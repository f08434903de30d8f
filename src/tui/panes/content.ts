import type { Line } from '../../render/lines.js';

/** What a pane shows: at most as many lines as it has room for. */
export interface Content {
  readonly title: Line;
  readonly lines: readonly Line[];
  /** Set into the bottom border. */
  readonly footer?: string;
}

/** A text that scrolls under a fixed `header`. Only the lines on the screen are ever made. */
export interface ScrollingPage {
  /** What it is about, for the footer. */
  readonly subject?: string;
  readonly header: readonly Line[];
  readonly length: number;
  lineAt(index: number): Line;
}

export function pageOf(lines: readonly Line[], subject?: string): ScrollingPage {
  return { subject, header: [], length: lines.length, lineAt: (index) => lines[index] };
}

export function lastScroll({ header, length }: ScrollingPage, height: number): number {
  return Math.max(0, length - Math.max(1, height - header.length));
}

export function scrolled(page: ScrollingPage, title: Line, scroll: number, height: number): Content {
  const from = Math.min(scroll, lastScroll(page, height));
  const count = Math.min(page.length - from, Math.max(1, height - page.header.length));
  const lines = [...page.header, ...Array.from({ length: count }, (_, i) => page.lineAt(from + i))];
  const more = `${from > 0 ? '↑' : ''}${from + count < page.length ? '↓' : ''}`;
  const footer = [page.subject, more].filter(Boolean).join(' ');
  return { title, lines, footer };
}
