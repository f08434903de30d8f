import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { levelColumnsOf } from '../../src/explorer/state/levels.js';
import { Names } from '../../src/netlist/naming/names.js';
import { BIN, json, run, scratch } from '../support/cli.js';
import { after, load, open } from './support.js';

test('without a terminal, explore says so and points to check', async () => {
  const { code, stdout, stderr } = await run('explore', 'my adder.net');
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain('explore needs a terminal');
  expect(stderr).toContain("circuit check 'my adder.net'");
  expect(spawnSync(process.execPath, [BIN, 'explore', 'adder.net']).status).toBe(2);
});

test('a circuit with no signal is refused', async () => {
  await expect(load(scratch({ 'a.net': 'circuit c() {}' })('a.net'))).rejects.toThrow('no signal to explore');
});

test('q quits, and Ctrl-C does even in a prompt', async () => {
  for (const keys of [['q'], ['/', 'ctrl+c']]) {
    const ui = await open(['adder.net']);
    await ui.press('1', ...keys);
    expect(ui.command).toBe('circuit check adder.net --inputs i1=1');
  }
});

const hasBash = spawnSync('bash', ['-c', '']).status === 0;

describe.runIf(hasBash)('the printed command, run by a shell, reproduces the state', () => {
  async function reproduce(argv: string[], ...keys: string[]) {
    const loaded = await load(...argv);
    const state = after(loaded.state, ...keys);
    const command = loaded.commandFor(state);
    const words = execFileSync('bash', ['-c', `circuit() { printf '%s\\0' "$@"; }; ${command}`], { encoding: 'utf8' });
    const answer = await json(...words.split('\0').slice(0, -1));

    const { netlist, settings } = state.scenario.model;
    expect(state.scenario.givens).not.toEqual([]);
    expect([answer.circuit, answer.logic, answer.rules]).toEqual([netlist.top.name, netlist.logic.name, settings.kind]);
    for (const { level, domains } of levelColumnsOf(state).slice(0, 2)) {
      const spelled = ({ name, signal }) => [name, netlist.alphabets[signal].spell(domains[signal])];
      expect(answer.levels[level].signals).toEqual(Object.fromEntries(Names.of(netlist).all().map(spelled)));
    }
    return command;
  }

  test('with the top, a switched logic and kind of rule, words and exclusions', async () => {
    const keys = ['L', 'down', 'enter', 'R', '13', 'enter', 'j', '0b1?u0', 'enter', 'j', '!'];
    expect(await reproduce(['ripple.net', '--top', 'ripple4'], ...keys)).toBe(
      "circuit check ripple.net --inputs 'a=13,b=0b1?u0,cin!=0' --logic kleene --top ripple4 --rules equality",
    );
  });

  test('with exact, a bound on premises, and values from a file', async () => {
    const inputs = scratch({ 'in.txt': 'i1=1\no2=0\n' })('in.txt');
    expect(await reproduce(['adder.net', '--inputs-file', inputs, '--max-premise', '1'], 'e')).toBe(
      'circuit check adder.net --inputs i1=1,o2=0 --level basic,compound,exact --max-premise 1',
    );
  });

  test("with a reader's options, and a path and names that a shell would mangle", async () => {
    const names = ['-a', "$it's", 'b\x1b`x`', '信号'];
    const text = `${names.map((name) => `INPUT(${name})`).join('\n')}\nOUTPUT(y)\ny = AND(${names.join(', ')})\n`;
    const path = scratch({ "it's $HOME.txt": text })("it's $HOME.txt");
    const command = await reproduce([path, '--from', 'bench'], '1j1j1j1');
    expect(command).not.toContain('\x1b');
  });

  test('with a logic from a file, after a visit to another', async () => {
    const logic = 'logic tiny { values 0 1; gate not(a -> y) { 0 0; 1 1 } }';
    const path = scratch({ 'tiny.net': logic, 'a.net': 'circuit c(a -> y) { y = not(a) }' });
    const keys = ['1', 'L', 'g', 'enter', 'L', 'G', 'enter'];
    expect(await reproduce([path('a.net'), '--logic', path('tiny.net')], ...keys)).toContain('tiny.net');
  });

  test('with a value on a signal that has no name', async () => {
    const path = scratch({ 'a.net': 'circuit c(a, b -> y) { y = and(not(a), or(not(a), b)) }' })('a.net');
    expect(await reproduce([path], 'jjj', '1', 'L', 'down', 'enter')).toMatch(/--inputs 'not\(a\)#\d=1'/);
  });
});
