import { listed, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { Cones } from '../../dataflow/cones.js';
import type { Signal } from '../../module.js';
import { Names } from '../../naming/names.js';
import type { Netlist } from '../../netlist.js';
import type { Register } from '../../register.js';
import { rolesOf } from './roles.js';

/** A register, and the inputs from which gates alone lead to its clock pin. */
interface Clocking {
  readonly register: Register;
  readonly inputs: readonly Signal[];
}

/**
 * The one input that reaches the clock pin of every flip-flop that any input reaches, or of every latch if there is no
 * such flip-flop. There is none where no register needs one.
 */
export function inferClocks(netlist: Netlist): Signal[] {
  const clockings = clockingsOf(netlist, 'flip-flop') ?? clockingsOf(netlist, 'latch');
  if (!clockings) return [];
  const common = clockings[0].inputs.filter((input) => clockings.every(({ inputs }) => inputs.includes(input)));
  if (common.length === 1) return common;

  const candidates = common.length > 0 ? common : [...new Set(clockings.flatMap(({ inputs }) => inputs))];
  const names = candidates.toSorted((a, b) => a - b).map((signal) => quoted(Names.of(netlist).address(signal)));
  const odd = clockings.find(({ inputs }) => !inputs.includes(clockings[0].inputs[0])) ?? clockings[0];
  throw new InputError({
    message: `cannot tell which input is the clock: it could be ${listed(names, 'or')}`,
    at: odd.register.at,
    hint: phrase`name it with ${option('clock', { placeholder: 'NAME' })}, and repeat that for clocks that tick together`,
  });
}

function clockingsOf(netlist: Netlist, kind: Register['kind']): Clocking[] | undefined {
  const byPin = new Map<Signal, Register>();
  for (const register of netlist.registers)
    if (register.kind === kind && register.clock) byPin.set(register.clock.signal, register);
  if (byPin.size === 0) return undefined;
  const cones = new Cones(netlist);
  const free = new Set(rolesOf(netlist).inputs);
  for (const { signal, supply } of netlist.top.ports) if (supply !== undefined) free.delete(signal);
  const clockings = [...byPin]
    .map(([pin, register]) => ({ register, inputs: cones.of([pin]).sources.filter((source) => free.has(source)) }))
    .filter(({ inputs }) => inputs.length > 0);
  return clockings.length > 0 ? clockings : undefined;
}
