// When the parts of a Liberty cell lose their power. A `power_down_function` says so where there is one. Most libraries
// give it only for outputs, and some not at all, so otherwise it follows from the cell's supply pins.

import type { Signal } from '../../../netlist/module.js';
import type { Load } from '../../../netlist/register.js';
import type { Place } from '../../../source/source.js';
import type { Gates } from '../../linking/gates.js';
import type { NoteTopic } from '../../linking/notes.js';
import { addFunction, type Formula, joinFormulas, not, signalFormula } from '../function/formula.js';
import type { CellFunctions } from './cell-functions.js';
import type { LibertyGroup } from './group.js';
import type { LibertyPin, Member, SupplyPin } from './pins.js';

const RETAINS: NoteTopic = {
  severity: 'note',
  one: (cell) => `the library does not say which state of ${cell} is retained, so all of it is`,
  many: (cells) => `the library does not say which states of ${cells} are retained, so all of them are`,
  assumes: 'states retained',
};

/** True while an output has no power. Undefined if that cannot happen. */
export function outputDown(pin: LibertyPin, functions: CellFunctions): Formula | undefined {
  if (!functions.context.readsSupplies) return undefined;
  const { supplies } = functions.pins;
  const related = ['related_power_pin', 'related_ground_pin'].flatMap(
    (attribute) => supplies.get(pin.attribute(attribute)?.value.text ?? '') ?? [],
  );
  return functions.of(pin, 'power_down_function') ?? anyOff(withPrimaries(related, functions), functions);
}

/** True while the state of an `ff`, a `latch` or a `statetable` group has no power. Undefined if that cannot happen. */
export function stateDown(
  cell: LibertyGroup,
  group: LibertyGroup,
  member: Member,
  functions: CellFunctions,
): Formula | undefined {
  const { readsSupplies, notes } = functions.context;
  if (!readsSupplies) return undefined;
  const read = (owner: LibertyGroup, attribute: string): Formula | undefined => {
    const text = owner.attribute(attribute);
    return text?.text ? functions.read(text, member) : undefined;
  };
  const own = read(group, 'power_down_function');
  if (own) return own;

  const backups = [...functions.pins.supplies.values()].filter(({ role }) => role === 'backup');
  // Where another group says when it is down, that one is what the cell retains its state in.
  const isSaid = cell.groups(...STATE_GROUPS).some((other) => other.attribute('power_down_function'));
  const retains = !!cell.attribute('retention_cell') && backups.length > 0 && !isSaid;
  const off = anyOff(withPrimaries(retains ? backups : [], functions), functions);
  if (!retains || !off) return off;
  notes.gather(RETAINS, cell.name.text, cell.name);
  const breaches = cell.groups('retention_condition').flatMap((condition) => {
    const [down, required] = [read(condition, 'power_down_function'), read(condition, 'required_condition')];
    return down && required ? joinFormulas('and', [down, not(required)]) : [];
  });
  return joinFormulas('or', [off, ...breaches]);
}

const STATE_GROUPS = ['ff', 'ff_bank', 'latch', 'latch_bank', 'statetable'];

/** The load by which a register loses its state. It must be the strongest. */
export function lossOfState(down: Formula | undefined, gates: Gates, at: Place): Load[] {
  return down ? [{ signal: addFunction(gates, down, at), isActiveHigh: true, value: gates.constant('x', at) }] : [];
}

/** A value that is x while a condition holds. */
export function spoiled(value: Signal, when: Formula | undefined, gates: Gates, at: Place): Signal {
  return when ? gates.passingMux(addFunction(gates, when, at), value, gates.constant('x', at), at) : value;
}

/** Some supplies, and where they lack a power or a ground, the cell's primary ones. */
function withPrimaries(chosen: readonly SupplyPin[], { pins }: CellFunctions): SupplyPin[] {
  const isLacking = ({ role, level }: SupplyPin): boolean =>
    role === 'primary' && !chosen.some((supply) => supply.level === level);
  return [...chosen, ...[...pins.supplies.values()].filter(isLacking)];
}

function anyOff(supplies: readonly SupplyPin[], { context }: CellFunctions): Formula | undefined {
  const terms = supplies.flatMap(({ name, level }) => {
    if (!level) return [];
    const pin = signalFormula(context.wiring.net(name));
    return level === '1' ? not(pin) : pin;
  });
  return terms.length > 0 ? joinFormulas('or', terms) : undefined;
}
