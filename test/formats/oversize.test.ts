import { expect, test } from 'vitest';
import { refuseOversize } from '../../src/formats/read.js';
import { Source } from '../../src/source/source.js';

test.each([
  ['bench', 'y = BUF(a)\n', '# y = BUF(a)\n', ''],
  ['net', 'y = buf(a)\n', '// y = buf(a)\n', '}\n'],
  ['blif', '.names a y\n', '# .names a y\n', '.end\n'],
  ['verilog', 'buf (y, a);\n', '/* buf (y, a); */\n', 'endmodule\n'],
])('in %s, only the statements of one module count towards the limit', (format, gate, comment, end) => {
  const refuse = (text) => () => refuseOversize(new Source('big', text), format, 10);
  expect(refuse(gate.repeat(15))).toThrow(/^big:11:\d+: .*limit of 10 gates/);
  expect(refuse(gate.repeat(10) + comment.repeat(5) + (end && end + gate.repeat(10)))).not.toThrow();
});
