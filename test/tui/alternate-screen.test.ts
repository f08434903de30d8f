import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { Display } from '../../src/tui/terminal/alternate-screen.js';

function terminal() {
  const written = [];
  const output = Object.assign(new EventEmitter(), { columns: 10, rows: 3, write: (text) => written.push(text) });
  return { output, written, display: new Display(output) };
}

test('only the lines that changed are painted, in one write', () => {
  const { display, written } = terminal();
  display.write('one\ntwo\nthree');
  written.length = 0;
  display.write('one\n2\nthree');
  display.write('one\n2\nthree');
  expect(written).toEqual(['\x1b[?2026h\x1b[2H\x1b[K2\x1b[?2026l']);
});

test('after a resize every line is painted again, and none past the last row', () => {
  const { display, output, written } = terminal();
  display.write('one\ntwo\nthree');
  output.rows = 2;
  output.emit('resize');
  display.write('one\ntwo\nthree');
  expect(written.at(-1).match(/one|two|three/g)).toEqual(['one', 'two']);
});

test('closing leaves the alternate screen once, and nothing is painted after it', () => {
  const { display, written } = terminal();
  display.close();
  display.close();
  display.write('late');
  expect(written).toEqual([expect.stringContaining('\x1b[?1049h'), expect.stringContaining('\x1b[?1049l')]);
});
