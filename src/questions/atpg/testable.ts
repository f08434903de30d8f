import { hasBit } from '../../base/bits.js';
import { memoised } from '../../base/caches.js';
import { listedBriefly, quoted } from '../../base/words.js';
import type { Value } from '../../logic/domain.js';
import { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import { graphOf } from '../../netlist/graph.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { originOfCell } from '../../netlist/origin.js';
import { functionalCut } from '../../netlist/views/cut.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';

/** Refuses a circuit whose outputs are no function of its inputs and registers, over 0 and 1. */
export function requireTestable(original: Netlist): void {
  const { netlist } = functionalCut(original);
  const { top, logic, cells, alphabets } = netlist;
  const refused = new Set(cells.kinds.filter((kind) => !(kind instanceof Gate && isTestable(kind, logic))));
  for (let cell = 0; refused.size > 0 && cell < cells.count; cell++) {
    if (!refused.has(cells.relation(cell))) continue;
    const { type, at } = originOfCell(netlist, cell);
    const flaw = cells.isGate(cell) ? 'works with values other than 0 and 1' : 'has no direction';
    const hint = 'atpg needs a circuit of binary gates';
    throw new InputError({ message: `${quoted(type)} ${flaw}, so it has no stuck-at faults`, at, hint });
  }
  const port = top.ports.find(({ direction, signal }) => direction === 'none' || alphabets[signal] !== logic.alphabet);
  if (port) {
    const message = `the port ${quoted(port.name)} is not a binary input or output`;
    const hint = 'declare the ports as in: circuit c(a, b -> y)';
    throw new InputError({ message, at: top.at, hint });
  }
  const [cell] = graphOf(netlist).checks;
  if (cell !== undefined) throw feedbackAt(netlist, cell);
}

/** Whether all that it makes of 0 and 1 is 0, 1, unknown or floating. */
function isTestable(gate: Gate, logic: Logic): boolean {
  const { alphabet, falseValue, trueValue } = logic;
  if (gate.columns.some((column) => column.alphabet !== alphabet)) return false;
  const allowed = [falseValue, trueValue, ...['x', 'u', 'z'].map((name) => alphabet.parse(name))];
  return resultsOf(gate, logic).every((value) => allowed.includes(value));
}

/** Whether a gate makes only 0 and 1 of 0 and 1, as a tri-state buffer does not. */
export function isBinary(gate: Gate, logic: Logic): boolean {
  return resultsOf(gate, logic).every((value) => value === logic.falseValue || value === logic.trueValue);
}

/** What a gate gives for each row of 0s and 1s, in whose index pin `i` is bit `i`. */
export const resultsOf = memoised((gate: Gate, { falseValue, trueValue }: Logic): readonly Value[] => {
  const row = (bits: number): Value[] =>
    Array.from({ length: gate.inputCount }, (_, pin) => (hasBit(bits, pin) ? trueValue : falseValue));
  return Array.from({ length: 2 ** gate.inputCount }, (_, bits) => gate.evaluate(row(bits)));
});

/** The cell is on a loop, or shares its output. */
function feedbackAt(netlist: Netlist, cell: number): InputError {
  const graph = graphOf(netlist);
  const names = Names.of(netlist);
  const { at } = originOfCell(netlist, cell);
  if (!graph.feedback.includes(cell)) {
    const message = `${quoted(names.name(netlist.pins.last(cell)))} has more than one driver`;
    return new InputError({ message, at, hint: 'remove one: atpg needs each signal to be a function of the inputs' });
  }
  const named = graph.loopThrough(cell).flatMap((signal) => names.given(signal) ?? []);
  return new InputError({
    message: `a loop of gates runs through ${listedBriefly(named.map(quoted)) || 'this one'}`,
    at,
    hint: phrase`a scan test cannot set what a loop holds: put a register in it, or make its module a ${option('blackbox')}`,
  });
}
