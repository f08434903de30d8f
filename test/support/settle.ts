import { graphOf } from '../../src/netlist/graph.js';
import { portsOf } from '../../src/netlist/netlist.js';

/** The outputs after each vector in turn, with registers that start at their initial values or else at x. */
export function settledOutputs(netlist, vectors: string[]) {
  const { logic, registers, cells, pins } = netlist;
  const { alphabet } = logic;
  const values = new Int8Array(netlist.alphabets.length).fill(alphabet.parse('x'));
  for (const { q, initial } of registers) values[q] = initial ?? values[q];
  const gates = [...graphOf(netlist).order].map((cell) => ({
    gate: cells.relation(cell),
    pins: [...pins.at(cell)],
  }));
  const isAt = (levels: Int8Array, control, isOn = true) =>
    control && levels[control.signal] === (control.isActiveHigh === isOn ? logic.trueValue : logic.falseValue);

  let before = values.slice();
  return vectors.map((vector) => {
    for (const [index, { signal }] of portsOf(netlist, 'in').entries()) values[signal] = alphabet.parse(vector[index]);
    for (let hasChanged = true; hasChanged; ) {
      for (const { gate, pins } of gates) values[pins.at(-1)] = gate.evaluate(pins.map((pin) => values[pin]));
      const now = values.slice();
      for (const { kind, d, q, clock, loads } of registers) {
        const isOpen = isAt(now, clock) && (kind === 'latch' || isAt(before, clock, false));
        if (isOpen || loads.some((load) => isAt(now, load))) values[q] = now[d];
      }
      hasChanged = registers.some(({ q }) => values[q] !== now[q]);
      before = now;
    }
    return portsOf(netlist, 'out')
      .map(({ signal }) => alphabet.values[values[signal]])
      .join('');
  });
}
