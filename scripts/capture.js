// Makes the explorer's pictures in docs/images/ again: runs the built explorer in tmux, presses some keys, and draws the screen.
import { writeFileSync } from 'node:fs';
import { terminalSvg } from './terminal-svg.js';
import { Tmux } from './tmux.js';

const SIZE = { columns: 92, rows: 23 };

const PICTURES = {
  explorer: {
    line: 'adder.net --logic kleene',
    // One input is 1 and the sum is 0. Then up to the carry.
    keys: ['1', 'jjjj', '0', 'k'],
    done: /Wires · o1/,
    title: 'circuit explore: with i1 = 1 and o2 = 0, compound finds that the carry o1 is 1, and says why',
  },
  'explorer-waves': {
    line: 'counter.net --cycles 10 --inputs en=1',
    // The count is 5 in cycle 7. Then its bits are unfolded, a cycle earlier.
    keys: ['j', '@7', 'Enter', '5', 'Enter', 'Enter', 'Left'],
    done: /@6 = 4/,
    title: 'circuit explore: a counter that shows 5 in cycle 7 must have shown 4 in cycle 6',
  },
};

for (const [name, { line, keys, done, title }] of Object.entries(PICTURES)) {
  const command = [process.execPath, '../dist/circuit.cjs', 'explore', ...line.split(' ')];
  const terminal = new Tmux(command, { ...SIZE, cwd: 'circuits' });
  try {
    await terminal.waitFor(/q quit/);
    terminal.press(...keys);
    await terminal.waitFor(done);
    writeFileSync(`docs/images/${name}.svg`, terminalSvg(terminal.screen({ colours: true }), { ...SIZE, title }));
  } finally {
    terminal.close();
  }
}
