import { json, scratch } from './cli.js';

/**
 * Runs some Verilog with a library, with no clock of its own. Each wave has a character for each cycle, and so has each
 * signal of the result: its value, or `?` if that is open.
 */
export async function overTime(top: string, library: string, waves: Record<string, string>, ...options: string[]) {
  const path = scratch({ 'top.v': top, cells: library });
  const { length } = Object.values(waves)[0];
  const items = Object.entries(waves).flatMap(([name, wave]) => [...wave].map((v, cycle) => `${name}@${cycle}=${v}`));
  const files = [path('top.v'), ...(library ? ['--lib', path('cells')] : [])];
  const timing = ['--cycles', `${length}`, '--clock', 'none'];
  const { levels } = await json('check', ...files, ...timing, '--level', 'basic', '--inputs', `${items}`, ...options);
  const shown: Record<string, string[]> = {};
  for (const [timed, values] of Object.entries<string[]>(levels.basic.signals)) {
    const [name, cycle] = timed.split('@');
    shown[name] ??= [];
    shown[name][cycle] = values.length === 1 ? values[0] : '?';
  }
  return Object.fromEntries(Object.entries(shown).map(([name, wave]) => [name, wave.join('')]));
}
