import type { Model } from '../../compile/model.js';
import { Gate } from '../../logic/gate.js';
import type { Relation } from '../../logic/relation.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';
import { holdsState } from '../../render/components/component.js';
import type { WirePart } from './parts.js';

/** A relation, with the name of the pin and the signal behind each of its columns. */
export interface PartTable {
  readonly relation: Relation;
  readonly pins: readonly NamedSignal[];
}

/** A part's table, or why it has none. Of a library cell's outputs, it is that of `signal` if that is one. */
export function tableOf(part: WirePart, signal: Signal, model: Model): PartTable | string {
  if (part.kind === 'cell') return part;
  if (part.kind === 'black box') return 'A black box has no table: what it puts out is free.';
  if (!('scope' in part) || (part.kind === 'library cell' && holdsState(part)))
    return 'A register has no table: it puts out what it stored before.';
  const { module, signals } = part.scope;
  const gate = part.kind === 'library cell' ? outputGate(part.scope, signal) : undefined;
  const relation = gate ? undefined : model.compound().tables.get(module);
  const pins = module.ports.map((port) => ({ name: port.name, signal: signals[port.signal] }));
  return gate ?? (relation ? { relation, pins } : `${module.name} has no table of its own; its gates do.`);
}

/** The one gate that computes an output from the cell's pins alone, if there is one. */
function outputGate({ module: { cells, ports }, signals }: Scope, wanted: Signal): PartTable | undefined {
  const gates = Array.from({ length: cells.count }, (_, cell): PartTable | [] => {
    const relation = cells.relation(cell);
    const named = Array.from(cells.pins.at(cell)).flatMap((pin) => ports.find(({ signal }) => signal === pin) ?? []);
    const pins = named.map(({ name, signal }) => ({ name, signal: signals[signal] }));
    return relation instanceof Gate && pins.length === relation.arity ? { relation, pins } : [];
  }).flat();
  return gates.find(({ pins }) => pins[pins.length - 1].signal === wanted) ?? gates[0];
}
