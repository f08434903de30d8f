import { counted, figure, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { MAX_GATES, MAX_WIRES } from '../../limits.js';
import type { Netlist } from '../../netlist.js';
import { cycleOf, type Moment } from '../../timeline.js';

/** Even an empty circuit takes some memory for each. */
export const MAX_CYCLES = 100_000;

/** Refuses, before anything is built, more cycles than one copy of the circuit for each leaves room for. */
export function checkSize(netlist: Netlist, cycles: number): void {
  const { cells, registers, alphabets } = netlist;
  const [most, limit] = [
    [Math.floor(MAX_GATES / (cells.count + registers.length)), `${figure(MAX_GATES)} gates`] as const,
    [Math.floor(MAX_WIRES / alphabets.length), `${figure(MAX_WIRES)} wires`] as const,
    [MAX_CYCLES, `${figure(MAX_CYCLES)} cycles`] as const,
  ].sort(([a], [b]) => a - b)[0];
  if (cycles > most) throw refusal(netlist, limit, most);
}

/** Latches and derived clocks take further copies of some gates, and how many shows only on the way. */
export function tooLarge(netlist: Netlist, moment: Moment): InputError {
  return refusal(netlist, `${figure(MAX_GATES)} gates`, cycleOf(moment));
}

function refusal({ top }: Netlist, limit: string, most: number): InputError {
  const smaller = phrase`a smaller part of the design, named with ${option('top')}`;
  return new InputError({
    message: `${quoted(top.name)} is too large for so many cycles: it would unroll past the limit of ${limit}`,
    at: top.at,
    hint: most > 0 ? phrase`ask for at most ${counted(most, 'cycle')}, or for ${smaller}` : phrase`analyse ${smaller}`,
  });
}
