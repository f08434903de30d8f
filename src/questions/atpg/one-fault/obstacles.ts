import { quoted } from '../../../base/words.js';
import type { Gate } from '../../../logic/gate.js';
import { boxesOf } from '../../../netlist/black-boxes.js';
import { Cones } from '../../../netlist/dataflow/cones.js';
import { dataflowOf, SOURCE } from '../../../netlist/dataflow/dataflow.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { instanceLabel, originOfCell } from '../../../netlist/origin.js';
import { fileAndLine } from '../../../source/files.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { isBinary } from '../testable.js';
import type { Stuck } from './faulty-circuit.js';
import { reachOf } from './reach.js';

/** What keeps a tester from a fault, each in a few words. */
export interface Obstacles {
  /** The values that bear on its way to the outputs, and that nobody can set. */
  readonly unknowns: readonly string[];
  /** Where its effect goes and is not seen. */
  readonly unseen: readonly string[];
}

export function obstaclesTo(circuit: ScanCircuit, stuck: Stuck): Obstacles {
  const { netlist, original, nets } = circuit.spread;
  const { cells, logic, registers } = netlist;
  const { drivers } = dataflowOf(netlist);
  const reach = reachOf(netlist, stuck.signal);
  const boxes = boxesOf(netlist);
  const boxPins = new Map(
    boxes.flatMap((box) => box.outputs.map(({ name, signal }) => [signal, `${box.name}.${name}`])),
  );
  const set = new Set([...circuit.inputs, ...circuit.supplies].map(({ signal }) => signal));
  const nameOf = (signal: Signal): string => quoted(Names.of(netlist).name(signal));

  const describe = (signal: Signal): string | [] => {
    if (boxPins.has(signal)) return `the black box output ${quoted(boxPins.get(signal) as string)}`;
    const cell = drivers[signal];
    if (cell === SOURCE) return set.has(signal) ? [] : `the undriven ${nameOf(signal)}`;
    const gate = cells.relation(cell) as Gate;
    if (isBinary(gate, logic)) return [];
    const { type, instance, at } = originOfCell(netlist, cell);
    if (gate.inputCount === 0) return `the constant ${gate.name} at ${fileAndLine(at)}`;
    if (gate.name === 'resolve')
      return `the drivers of ${nets.has(signal) ? nameOf(signal) : 'a bus'}, which may clash`;
    return `${instance ? instanceLabel({ instance, type }) : `the ${type} at ${fileAndLine(at)}`}, which may give z or x`;
  };
  const ends = circuit.outputs.map(({ signal }) => signal).filter((signal) => reach.has(signal));
  const cone = new Cones(netlist).of([stuck.signal, ...ends]);
  const clocked = registers.flatMap(({ clock }, index) =>
    clock && reach.has(clock.signal)
      ? `the clock of ${quoted(Names.of(original).name(original.registers[index].q))}`
      : [],
  );
  const entered = boxes.filter(({ inputs }) => inputs.some(({ signal }) => reach.has(signal)));
  return {
    unknowns: [...new Set(cone.signals.flatMap(describe))],
    unseen: [...entered.map(({ name }) => `the black box ${quoted(name)}`), ...clocked],
  };
}
