import { assumptionsOf } from '../../netlist/black-boxes.js';
import { graphOf } from '../../netlist/graph.js';
import { Names } from '../../netlist/naming/names.js';
import { type Assumption, assumingOf } from '../../source/assumption.js';
import { faultName } from './faults/fault-names.js';
import { isPassive } from './pins/pin-level-module.js';
import type { ScanCircuit } from './scan-circuit.js';

/** What the verdicts on some faults take for granted. `unproved` are the untestable ones whose search was given up. */
export function assumptionsFor(
  circuit: ScanCircuit,
  redundant: readonly number[],
  unproved: readonly number[],
): Assumption[] {
  const { original } = circuit.pinLevel;
  const doubted = redundant.length > 0 ? original.registers.filter(({ doubt }) => doubt) : [];
  return [
    ...assumptionsOf(original),
    ...assumingOf(
      'one clock each',
      doubted.map(({ q }) => Names.of(original).name(q)),
    ),
    ...assumingOf('passive cells', passiveCellsBehind(circuit, redundant)),
    ...assumingOf(
      'no cancelling',
      unproved.map((fault) => faultName(circuit, fault)),
    ),
  ];
}

/** A library does not tell a diode from a converter with no digital output. These are the types that some faults reach. */
function passiveCellsBehind({ pinLevel: { netlist }, lines }: ScanCircuit, faults: readonly number[]): string[] {
  const cells = netlist.scopes.filter(({ module, parent }) => parent && isPassive(module) && module.ports.length > 0);
  if (cells.length === 0) return [];
  const states = new Set(netlist.registers.map(({ q }) => q));
  const sites = new Set(faults.map((fault) => lines[fault >> 1].signal));
  const reach = graphOf(netlist).ahead(sites, (signal) => sites.has(signal) || !states.has(signal));
  const reached = cells.filter(({ module, signals }) =>
    module.ports.some(({ signal, supply }) => supply === undefined && reach.has(signals[signal])),
  );
  return [...new Set(reached.map(({ module }) => module.name))];
}
