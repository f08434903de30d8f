import { listedBriefly, quoted } from '../../base/words.js';
import type { Query } from '../../deduction/derive.js';
import { formatName } from '../../formats/inputs/givens.js';
import { only } from '../../logic/domain.js';
import { type Given, intersectGivens, switchedSupplies } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import { type Message, option, phrase } from '../../source/message.js';
import type { HeldPin, ScanCircuit } from './scan-circuit.js';

/** The circuit with the given pins and registers held. A supply that is given as on is so anyway. */
export function holding(circuit: ScanCircuit, { model, givens }: Query): ScanCircuit {
  const [off] = switchedSupplies(givens, model.netlist);
  if (off) refuse(off, 'it is a supply', 'a scan test needs the supplies on: leave it out');

  const { pinLevel, inputs, clocks, supplies, graph } = circuit;
  const { registers, logic } = pinLevel.original;
  const firstRegister = inputs.length - registers.length;
  const signalOf = ({ signal }: { signal: Signal }): Signal => pinLevel.originalOf(signal);
  const settable = [...inputs.slice(0, firstRegister).map(signalOf), ...registers.map(({ q }) => q)];
  const columns = new Map(settable.map((signal, column) => [signal, column]));
  const clockNames = new Map(clocks.map((port) => [signalOf(port), port.name]));
  const powered = new Set(supplies.map(signalOf));

  const held = [...intersectGivens(givens).values()].flatMap((given): HeldPin | [] => {
    if (powered.has(given.signal)) return [];
    const column = columns.get(given.signal);
    const name = column === undefined ? clockNames.get(given.signal) : inputs[column].name;
    if (name === undefined) refuse(given, 'it is no input pin and no register', whatToHold(circuit, given));
    if (given.domain === 0) refuse(given, 'the values that it is given clash', 'give it one value');
    if (given.domain !== only(logic.falseValue) && given.domain !== only(logic.trueValue))
      refuse(given, 'a pin is held at 0 or at 1', 'give it one of those, or leave it out to let the patterns set it');
    return { name, value: given.domain === only(logic.trueValue) ? '1' : '0', column };
  });
  const literals = held.flatMap(({ column, value }) => {
    if (column === undefined) return [];
    const { bit, canFloat } = inputs[column];
    const level = 2 * graph.inputs[bit] + Number(value === '0');
    return canFloat ? [level, 2 * graph.inputs[bit + 1] + 1] : level;
  });
  return { ...circuit, held, graph: { ...graph, held: literals } };
}

/** A held pin as `--inputs` takes it. */
export function heldItem({ name, value }: HeldPin): string {
  return `${formatName(name)}=${value}`;
}

function whatToHold({ pinLevel, inputs }: ScanCircuit, { name }: Given): string {
  const outside = pinLevel.original.top.ports.find(({ pad }) => pad === name);
  if (outside) return `what a tester drives on that port is ${quoted(outside.name)}`;
  return `hold the pins that set it; a tester can set ${listedBriefly(inputs.map((input) => input.name)) || 'nothing'}`;
}

function refuse({ name }: Given, reason: string, hint: Message): never {
  throw new InputError({ message: phrase`${option('inputs')} cannot hold ${quoted(name)}: ${reason}`, hint });
}
