import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Tmux } from '../../scripts/tmux.js';
import { BIN, scratch } from '../support/cli.js';

/** Runs a script that calls `circuit`, and then reports whether the terminal's modes are as they were. */
function terminalWith(script: string) {
  const path = scratch({
    'run.sh': `
      circuit() { sh -c 'echo $$ > "$0"; exec "$@"' "$(dirname "$0")/pid" '${process.execPath}' $FLAGS '${BIN}' "$@"; }
      modes=$(stty -g); echo before
      ${script}
      echo "exit $? modes $([ "$modes" = "$(stty -g)" ] && echo kept)"; read -r _`,
    'crash.cjs': "process.on('SIGUSR2', () => { throw new Error('a crash on purpose'); });",
  });
  const terminal = new Tmux(['sh', path('run.sh')], { columns: 80, rows: 24, cwd: 'circuits' });
  onTestFinished(() => terminal.close());
  const signal = (name: string) => process.kill(Number(readFileSync(path('pid'), 'utf8')), name);
  const restored = async (code: number) => {
    const screen = await terminal.waitFor(/exit \d+ modes/);
    expect(screen).toMatch(/^before\n/);
    expect(screen).toContain(`exit ${code} modes kept`);
    expect(['alternate_on', 'cursor_flag', 'wrap_flag'].map((name) => terminal.fact(name))).toEqual(['0', '1', '1']);
    return screen;
  };
  return { terminal, signal, restored };
}

describe.runIf(spawnSync('tmux', ['-V']).status === 0)('the built explorer in a real terminal', () => {
  test('takes keys, follows a resize, and quits with the check command', async () => {
    const { terminal, restored } = terminalWith('circuit explore adder.net');
    await terminal.waitFor(/q quit/);
    terminal.press('1', 'Down', 'jjj', '0', 'Up');
    const screen = await terminal.waitFor(/i1 = 1, o2 = 0 → o1 ≠ 0/);
    expect(screen.split('\n')[23]).toContain('q quit');
    expect(terminal.screen({ colours: true })).toContain('\x1b[');

    terminal.resize(160, 50);
    await terminal.waitFor(/╭─ Rules[\s\S]*\n.{150,}q quit/);
    terminal.resize(80, 24);
    await terminal.waitFor(new RegExp(`^${screen.replace(/[^\p{L}\d\s]/gu, '.')}$`));
    terminal.press('q');
    expect(await restored(0)).toContain('circuit check adder.net --inputs i1=1,o2=0');
  });

  test('draws where CI is set, and without colour where NO_COLOR is', async () => {
    const { terminal } = terminalWith('export CI=true NO_COLOR=1; circuit explore adder.net');
    await terminal.waitFor(/q quit/);
    terminal.press('1');
    await terminal.waitFor(/1 given/);
    expect(terminal.screen({ colours: true })).not.toContain('\x1b');
  });

  test('reads the netlist from a pipe and the keys from the terminal', async () => {
    const { terminal, restored } = terminalWith('cat adder.net | circuit explore -');
    await terminal.waitFor(/q quit/);
    terminal.press('0', 'C-c');
    expect(await restored(0)).toContain('circuit check - --inputs i1=0');
  });

  test('ends after a search at exact', async () => {
    const { terminal, restored } = terminalWith('circuit explore ripple.net --inputs s=0 --level exact');
    await terminal.waitFor(/a solution exists/);
    terminal.press('5', 'Enter', 'q');
    await restored(0);
  });

  test('refuses keys from a pipe', async () => {
    const { restored } = terminalWith('echo q | circuit explore adder.net');
    expect(await restored(2)).toContain('explore needs a terminal');
  });

  test('restores the terminal on SIGTERM', async () => {
    const { terminal, signal, restored } = terminalWith('circuit explore adder.net');
    await terminal.waitFor(/q quit/);
    signal('SIGTERM');
    await restored(143);
  });

  test('restores the terminal on a crash, and leaves the error in view', async () => {
    const { terminal, signal, restored } = terminalWith(
      'FLAGS="-r $(dirname "$0")/crash.cjs"; circuit explore adder.net',
    );
    await terminal.waitFor(/q quit/);
    signal('SIGUSR2');
    expect(await restored(1)).toContain('a crash on purpose');
  });
});
