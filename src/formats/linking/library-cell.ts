import type { Logic } from '../../logic/logic.js';
import { type CondenseOptions, condense } from '../cells/condensing/condense.js';
import type { Assembly } from './connect.js';
import type { Definition } from './definition.js';
import { supplyOfPort } from './nets/supplies.js';
import type { Wiring } from './nets/wiring.js';

/** A library's module that is not marked as a cell counts as one up to these sizes, and else as part of the design. */
const MAX_PINS = 16;
const MAX_GATES = 32;

export function looksLikeCell({ module, formals }: Assembly): boolean {
  return (
    formals.length <= MAX_PINS && module.extent.cells <= MAX_GATES && formals.every(({ bits }) => bits.length === 1)
  );
}

/** Takes the ports that have the names of supplies to be supplies. */
export function markSupplies({ declaredPorts, supplies }: Wiring): void {
  for (const { name, direction, bits, at } of declaredPorts) {
    const level = supplyOfPort(name, direction, bits.length);
    if (level) supplies.add(bits[0].signal, level, at);
  }
}

/**
 * Whether a library's module has no body because it does nothing: a fill or a tap, which has only supplies, or a
 * standard cell with one input besides, such as a diode. Anything else may well use its inputs, as a DAC does.
 */
export function isPhysical({ isCell }: Definition, { declaredPorts, supplies }: Wiring): boolean {
  const pins = declaredPorts
    .filter(({ name, direction, bits }) => !supplyOfPort(name, direction, bits.length))
    .flatMap(({ direction, bits }) => bits.filter(({ signal }) => !supplies.levelOf(signal)).map(() => direction));
  return pins.length === 0 || (!!isCell && pins.length === 1 && pins[0] === 'in');
}

interface LibraryCell extends Assembly {
  readonly isCondensed: boolean;
  readonly hasFreeValue: boolean;
  readonly hasClockedControl: boolean;
}

/** Marks a module as a library cell, which the user sees as one gate, and condenses it if possible. */
export function libraryCell(assembly: Assembly, logic: Logic, options: CondenseOptions): LibraryCell {
  const { ports } = assembly.module;
  const condensed = condense(assembly.module, logic, options);
  const module = { ...(condensed ?? assembly).module, isLibraryCell: true };
  const staying = [...ports.keys()].filter(
    (port) => module.ports.length === ports.length || ports[port].supply === undefined,
  );
  const renumbered = (old: Iterable<number>): number[] =>
    [...old].map((port) => staying.indexOf(port)).filter((port) => port >= 0);
  return {
    module,
    formals: assembly.formals.map((formal) => ({
      ...formal,
      bits: formal.bits.map((bit) => ({ ...bit, ports: renumbered(bit.ports) })),
    })),
    weakPins: new Set(renumbered(assembly.weakPins)),
    sharesNets: assembly.sharesNets,
    isCondensed: condensed !== undefined,
    hasFreeValue: condensed?.hasFreeValue ?? false,
    hasClockedControl: condensed?.hasClockedControl ?? false,
  };
}
