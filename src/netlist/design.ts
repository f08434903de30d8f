import type { Gate } from '../logic/gate.js';
import type { Logic } from '../logic/logic.js';
import type { Relation } from '../logic/relation.js';
import type { Note } from '../source/diagnostic.js';
import { type Place, Source } from '../source/source.js';
import { directionOf, type Module } from './module.js';
import { ModuleBuilder } from './module-builder.js';
import { flatten, type Netlist } from './netlist.js';

/** What a reader makes of a file, in one logic. */
export interface Design {
  readonly top: Module;
  readonly logic: Logic;
  /** The relations and the logics that the file declares. */
  readonly relations: readonly Relation[];
  readonly logics: readonly Logic[];
  readonly notes: readonly Note[];
  /** A supply may be off, so cells and black boxes have their supply pins as inputs. */
  readonly readsSupplies?: boolean;
}

/** A gate or a relation as a circuit of its own, so that it can be the top. */
export function moduleOf(relation: Relation, logic: Logic, at: Place): Module {
  const builder = new ModuleBuilder(relation.name, at, logic);
  const pins = relation.columns.map(({ name, alphabet }, column) => {
    builder.port(name, directionOf(relation, column));
    builder.setAlphabet(builder.signal(name), alphabet);
    return builder.signal(name);
  });
  builder.cell(relation, pins, at);
  return builder.finish();
}

/** A design that is one gate of a logic. */
export function gateDesign(gate: Gate, logic: Logic): Design {
  const top = moduleOf(gate, logic, new Source(logic.name, gate.name).at(0));
  return { top, logic, relations: [], logics: [], notes: [] };
}

export function netlistOf({ top, logic, notes }: Design): Netlist {
  return flatten(top, logic, { assumptions: notes.flatMap(({ assumption }) => assumption ?? []) });
}
