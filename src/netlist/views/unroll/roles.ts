import { listed, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { graphOf, SOURCE } from '../../graph.js';
import { type Signal, suppliesOf } from '../../module.js';
import { Names } from '../../naming/names.js';
import type { Netlist } from '../../netlist.js';
import type { Register } from '../../register.js';

/** A netlist's cells and sources, by what becomes of them from one cycle to the next. */
export interface Roles {
  /** New in each cycle: inputs, undriven signals, and the outputs of black boxes. */
  readonly inputs: readonly Signal[];
  /** Constants other than true and false. Each is new in each cycle too, since two X need not be equal. */
  readonly unknowns: readonly number[];
  /** The outputs of `unknowns`, and the `inputs` that are neither ports nor under a constraint. They change at any moment. */
  readonly restless: readonly Signal[];
  /** Each after those that it reads. */
  readonly gates: readonly number[];
  /** The gates at which loops are cut, upstream ones first. Their outputs hold state. */
  readonly feedback: readonly number[];
  /** Relations, and gates that share an output. They hold of each cycle's values. */
  readonly constraints: readonly number[];
}

export function rolesOf(netlist: Netlist): Roles {
  const { cells, pins, logic, registers } = netlist;
  const graph = graphOf(netlist);
  const { drivers, order, signals, constraints } = graph;
  const isUnknown = (cell: number): boolean => {
    const gate = cells.gate(cell);
    const truths = gate.alphabet === logic.alphabet ? [logic.falseValue, logic.trueValue] : [];
    return gate.inputCount === 0 && !truths.includes(gate.value(0, 0));
  };

  const positions = new Int32Array(drivers.length);
  for (let position = 0; position < signals.length; position++) positions[signals[position]] = position;
  const rank = (cell: number): number => Math.max(...pins.at(cell).map((signal) => positions[signal]));
  const feedback = graph.feedback.toSorted((a, b) => rank(a) - rank(b));

  const states = new Set([...registers.map(({ q }) => q), ...feedback.map((cell) => pins.last(cell))]);
  const inputs: Signal[] = [];
  for (let signal = 0; signal < drivers.length; signal++)
    if (drivers[signal] === SOURCE && !states.has(signal)) inputs.push(signal);
  const [unknowns, gates]: number[][] = [[], []];
  for (const cell of order) (isUnknown(cell) ? unknowns : gates).push(cell);
  const ports = netlist.top.ports.filter(({ direction }) => direction !== 'out').map(({ signal }) => signal);
  const bound = new Set([...ports, ...constraints.flatMap((cell) => Array.from(pins.at(cell)))]);
  const restless = [...inputs, ...unknowns.map((cell) => pins.last(cell))].filter((signal) => !bound.has(signal));
  return { inputs, unknowns, restless, gates, feedback, constraints };
}

/** A register, and the inputs from which gates alone lead to its clock pin. */
interface Clocking {
  readonly register: Register;
  readonly inputs: readonly Signal[];
}

/**
 * The one input that reaches the clock pin of every flip-flop that any input reaches, or of every latch if there is no
 * such flip-flop. There is none where no register needs one.
 */
export function inferClocks(netlist: Netlist): Signal[] {
  const clockings = clockingsOf(netlist, 'flip-flop') ?? clockingsOf(netlist, 'latch');
  if (!clockings) return [];
  const common = clockings[0].inputs.filter((input) => clockings.every(({ inputs }) => inputs.includes(input)));
  if (common.length === 1) return common;

  const candidates = common.length > 0 ? common : [...new Set(clockings.flatMap(({ inputs }) => inputs))];
  const names = candidates.toSorted((a, b) => a - b).map((signal) => quoted(Names.of(netlist).address(signal)));
  const odd = clockings.find(({ inputs }) => !inputs.includes(clockings[0].inputs[0])) ?? clockings[0];
  throw new InputError({
    message: `cannot tell which input is the clock: it could be ${listed(names, 'or')}`,
    at: odd.register.at,
    hint: phrase`name it with ${option('clock', { placeholder: 'NAME' })}, and repeat that for clocks that tick together`,
  });
}

function clockingsOf(netlist: Netlist, kind: Register['kind']): Clocking[] | undefined {
  const byPin = new Map<Signal, Register>();
  for (const register of netlist.registers)
    if (register.kind === kind && register.clock) byPin.set(register.clock.signal, register);
  if (byPin.size === 0) return undefined;
  const free = new Set(rolesOf(netlist).inputs);
  for (const { signal } of suppliesOf(netlist.top)) free.delete(signal);
  const clockings = [...byPin]
    .map(([pin, register]) => ({
      register,
      inputs: graphOf(netlist)
        .cone([pin])
        .sources.filter((source) => free.has(source)),
    }))
    .filter(({ inputs }) => inputs.length > 0);
  return clockings.length > 0 ? clockings : undefined;
}
