import type { Key } from 'ink';

const NAMES: Partial<Record<keyof Key, string>> = {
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
export function keyNames(input: string, key: Key): string[] {
  if (key.tab) return [key.shift ? 'shift+tab' : 'tab'];
  const named = Object.entries(NAMES).find(([flag]) => key[flag as keyof Key]);
  if (named) return [named[1]];
  if (key.ctrl) return [`ctrl+${input}`];
  // A key pressed hard on the heels of Esc cannot be told from one with Alt, for which there is no use here.
  return [...(key.meta ? ['esc'] : []), ...[...input].map(nameOf)];
}

function nameOf(character: string): string {
  return (
    CONTROLS[character] ?? (character < ' ' ? `ctrl+${String.fromCharCode(character.charCodeAt(0) + 96)}` : character)
  );
}
