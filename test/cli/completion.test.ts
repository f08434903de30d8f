import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { run } from '../support/cli.js';

test.skipIf(process.platform === 'win32').each([
  ['circuit ex', 'explain explore export'],
  ['circuit check a.net --l', '--level --logic --lib'],
  ['circuit table and --logic b', 'boolean bochvar belnap'],
  ['circuit check a.net --inputs-file k', ''],
])('bash completes %j', async (line, offered) => {
  const { stdout: script } = await run('completion');
  const call = `COMP_WORDS=(${line}); COMP_CWORD=${line.split(' ').length - 1}; _circuit; echo \${COMPREPLY[@]}`;
  expect(execFileSync('bash', ['-c', script + call], { encoding: 'utf8' }).trim()).toBe(offered);
});
