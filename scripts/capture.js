// Makes docs/images/explorer.svg again: runs the built explorer in tmux, presses some keys, and draws the screen.
import { writeFileSync } from 'node:fs';
import { terminalSvg } from './terminal-svg.js';
import { Tmux } from './tmux.js';

const SIZE = { columns: 92, rows: 23 };

const terminal = new Tmux([process.execPath, '../dist/circuit.cjs', 'explore', 'adder.net', '--logic', 'kleene'], {
  ...SIZE,
  cwd: 'circuits',
});
try {
  await terminal.waitFor(/q quit/);
  // One input is 1 and the sum is 0. Then up to the carry.
  terminal.press('1', 'jjjj', '0', 'k');
  await terminal.waitFor(/Wires · o1/);
  const title = 'circuit explore: with i1 = 1 and o2 = 0, compound finds that the carry o1 is 1, and says why';
  writeFileSync('docs/images/explorer.svg', terminalSvg(terminal.screen({ colours: true }), { ...SIZE, title }));
} finally {
  terminal.close();
}
