import { counted, quoted } from '../../base/words.js';
import type { Netlist } from '../../netlist/netlist.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { InputError } from '../../source/diagnostic.js';
import { type Message, option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';

/** The cycles that follow a name's `@`: `3`, `0..2` with both ends, `3..` to the last, or `..2` from the first. */
export function readCycles(text: string, netlist: Netlist, at: Place | undefined): number[] {
  const refuse = (message: string, hint: Message): never => {
    throw new InputError({ message, at, hint });
  };
  const [, from, to = from] =
    /^(?=.*\d)(\d*)(?:\s*\.\.\s*(\d*))?$/.exec(text.trim()) ??
    refuse(`${quoted(`@${text}`)} is not a cycle`, 'write q@3, q@0..2 or q@3.., counting from 0');
  const needed = BigInt(Number(from) > Number(to) ? from : to) + 1n;
  if (!isUnrolled(netlist))
    return refuse(
      `${quoted(`@${text}`)} names a cycle, but there is only one instant`,
      phrase`add ${option('cycles', needed)}, or more`,
    );
  const { cycles } = netlist.time;
  if (needed > cycles) {
    const message = `there is no cycle ${needed - 1n}: of ${counted(cycles, 'cycle')}, the last is ${cycles - 1}`;
    refuse(message, phrase`cycles count from 0, so that one needs ${option('cycles', needed)}`);
  }
  const [first, last] = [Number(from), to === '' ? cycles - 1 : Number(to)];
  if (first > last) refuse(`the cycles ${text} run backwards`, `write @${last}..${first}`);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
