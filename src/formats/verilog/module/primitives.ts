import { counted, quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Connection, Use } from '../../linking/definition.js';
import { takesAnyWidth } from '../../linking/gates/gates.js';
import type { Token } from '../../parsing/tokens.js';
import type { Drives } from './drives.js';

/** Adds one of the language's own gates. Its outputs come first. */
export function addPrimitive(
  drives: Drives,
  { type, label, at, connections }: Use,
  strengths: readonly Token[] | null,
): void {
  const { gates } = drives.site;
  const refuse = (message: string, place = at): never => {
    throw new InputError({ message, at: place, hint: `write ${type} name(${usageOf(type)});` });
  };
  const bit = (connection: Connection, direction: 'in' | 'out'): Signal => {
    if (typeof connection.pin === 'string') refuse(`the pins of ${quoted(type)} have no names`, connection.at);
    const signals = connection.signals(direction, 1);
    if (signals.length === 1) return signals[0];
    return refuse(`a pin of ${quoted(type)} takes 1 bit, but is given ${signals.length}`, connection.at);
  };
  const isPull = type.startsWith('pull');
  const isTristate = type.includes('if');
  const least = isPull ? 1 : isTristate ? 3 : 2;
  if (connections.length < least || (isTristate && connections.length > least)) {
    refuse(
      `${quoted(type)} takes ${isTristate ? '' : 'at least '}${counted(least, 'pin')}, but is given ${connections.length}`,
    );
  }

  const outputCount = isPull ? connections.length : isTristate || takesAnyWidth(type) ? 1 : connections.length - 1;
  const outputs = connections.slice(0, outputCount).map((connection) => bit(connection, 'out'));
  const inputs = connections.slice(outputCount).map((connection) => bit(connection, 'in'));
  for (const output of outputs) {
    if (isPull) drives.pull(output, type === 'pullup' ? '1' : '0', at, strengths);
    else if (isTristate) gates.tristate(type, inputs[0], inputs[1], at, drives.through(output, strengths, at), label);
    else gates.apply(type, inputs, at, drives.through(output, strengths, at), label);
  }
}

function usageOf(type: string): string {
  if (type.startsWith('pull')) return 'y';
  if (type.includes('if')) return 'y, data, control';
  return takesAnyWidth(type) ? 'y, a, b' : 'y, a';
}
