import { NONE } from '../../base/lists.js';
import { HIGH } from '../../formats/dump/change-log.js';
import type { Codes } from '../../formats/dump/codes.js';
import type { Match } from '../../formats/dump/net-names.js';
import type { Value } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import { padsOf } from '../../netlist/netlist.js';
import type { SimulatedCircuit } from './simulated-circuit.js';
import { isResolver } from './tables.js';

/** Which bit of a log each signal is. */
export class DumpBinding {
  /** `NONE` for a signal that the log does not have. */
  readonly bits: Int32Array;
  readonly isInverted: Uint8Array;

  constructor(size: number) {
    this.bits = new Int32Array(size).fill(NONE);
    this.isInverted = new Uint8Array(size);
  }

  has(signal: Signal): boolean {
    return this.bits[signal] !== NONE;
  }

  /** A signal's value, from its bit's. */
  read(signal: Signal, value: Value): Value {
    return value <= HIGH ? value ^ this.isInverted[signal] : value;
  }
}

/** Keeps each matched variable, and gives the same bits to the signals that no dump has but that must equal them. */
export function bindDump(fabric: SimulatedCircuit, matches: readonly Match[], codes: Codes): DumpBinding {
  const binding = new DumpBinding(fabric.size);
  for (const { variable, bit, signal } of matches) {
    const first = binding.has(signal) || isShare(signal, fabric) ? undefined : codes.keep(variable);
    if (first !== undefined) binding.bits[signal] = first + bit;
  }
  for (const { q } of fabric.netlist.registers) if (!binding.has(q)) bindToPin(q, fabric, binding);
  for (const [outside, pad] of padsOf(fabric.netlist)) binding.bits[outside] = binding.bits[pad];
  return binding;
}

/** Whether a signal is what one of several drivers gives. Under that port's name, a dump has the whole net's value. */
function isShare(signal: Signal, fabric: SimulatedCircuit): boolean {
  if (fabric.inputs.has(signal) || fabric.register(signal)) return false;
  return fabric.fanOut.at(signal).some((reader) => isResolver(fabric.gate(reader)));
}

/** A library cell's state shows on its output. Then it need not be worked out. */
function bindToPin(state: Signal, fabric: SimulatedCircuit, binding: DumpBinding): void {
  const copies = fabric.copiesOf(state);
  const pin = copies.find(({ signal }) => binding.has(signal));
  if (!pin) return;
  for (const { signal, isInverted } of copies) {
    if (fabric.isNet[signal]) continue;
    binding.bits[signal] = binding.bits[pin.signal];
    binding.isInverted[signal] = isInverted ^ pin.isInverted;
  }
}
