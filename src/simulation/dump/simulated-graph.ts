import { memoised } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import { quoted } from '../../base/words.js';
import { HIGH, LOW, X, Z } from '../../formats/dump/change-log.js';
import { netsOf } from '../../formats/dump/net-names.js';
import type { Value } from '../../logic/domain.js';
import { Gate, joinsDrivers } from '../../logic/gate.js';
import { gateDrivers, NetlistGraph } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Register } from '../../netlist/register.js';
import { InputError } from '../../source/diagnostic.js';

/** The most dividers that are counted in one clock. */
export const MAX_CLOCK_DEPTH = 62;

export function isXOrZ(value: Value): boolean {
  return value > HIGH;
}

/** Whether one value is 0 and the other 1. */
export function areOpposite(a: Value, b: Value): boolean {
  return a !== b && !isXOrZ(a) && !isXOrZ(b);
}

/** A netlist's graph as a simulator in Verilog's four values needs it: with one gate for each signal, and with its clocks. */
export class SimulatedGraph extends NetlistGraph {
  readonly size: number;
  /** For each signal, the cell of its gate, or `NONE`. */
  readonly cellOf: Int32Array;
  /** The outputs of the feedback gates. */
  readonly loopCuts: ReadonlySet<Signal>;

  /** For each signal, whether it has a name outside the library cells. */
  readonly isNet: Uint8Array;
  /** The inputs that reach a clock pin through gates alone. */
  readonly clocks: readonly Signal[];
  /** For each register, how many flip-flops its clock comes through, as from a divider. */
  readonly clockDepths: Int32Array;
  readonly #gates: (Gate | undefined)[];

  constructor(netlist: Netlist) {
    super(netlist);
    const { alphabets, cells, pins, registers, scopes } = netlist;
    this.size = alphabets.length;
    this.#gates = new Array(this.size).fill(undefined);
    this.cellOf = gateDrivers(netlist);
    for (let cell = 0; cell < cells.count; cell++) {
      const relation = cells.relation(cell);
      const isGate = relation instanceof Gate && relation.alphabet === netlist.logic.alphabet;
      if (!isGate || this.cellOf[pins.last(cell)] !== cell) {
        const message = `a dump cannot be followed through ${quoted(relation.name)}`;
        throw new InputError({ message, at: cells.at(cell), hint: 'every signal needs one gate to drive it' });
      }
      this.#gates[pins.last(cell)] = withoutOptimism(relation);
    }
    this.loopCuts = new Set(this.feedback.map((cell) => pins.last(cell)));
    this.isNet = new Uint8Array(this.size);
    for (const scope of scopes) for (const [, signal] of netsOf(scope)) this.isNet[signal] = 1;
    const clockPins = registers.flatMap(({ clock }) => clock?.signal ?? []);
    const behindClocks = this.behind(clockPins, (signal) => this.cellOf[signal] !== NONE);
    this.clocks = [...this.inputs].filter((input) => behindClocks.has(input));
    this.clockDepths = Int32Array.from(registers, (register) => this.#clockDepth(register));
  }

  gate(signal: Signal): Gate | undefined {
    return this.#gates[signal];
  }

  /** Whether neither a gate nor a register drives a signal. */
  isSource(signal: Signal): boolean {
    return this.cellOf[signal] === NONE && this.registerOf[signal] === NONE;
  }

  /** A signal, and those that buffers and inverters make of it on its way out of a library cell. Uninverted ones first. */
  copiesOf(signal: Signal): { signal: Signal; isInverted: number }[] {
    const copies = [{ signal, isInverted: 0 }];
    for (const { signal, isInverted } of copies) {
      for (const reader of this.isNet[signal] ? [] : this.fanOut.at(signal)) {
        const gate = this.gate(reader);
        if (gate?.inputCount === 1 && areOpposite(gate.evaluate([LOW]), gate.evaluate([HIGH])))
          copies.push({ signal: reader, isInverted: isInverted ^ gate.evaluate([LOW]) });
      }
    }
    return copies.sort((a, b) => a.isInverted - b.isInverted);
  }

  /** The net that shows a signal, if it lies inside a library cell and one does. */
  netOf(signal: Signal): { signal: Signal; isInverted: number } {
    return this.copiesOf(signal).find((copy) => this.isNet[copy.signal]) ?? { signal, isInverted: 0 };
  }

  #clockDepth({ kind, clock }: Register): number {
    const isFlipFlop = (signal: Signal): boolean => this.register(signal)?.kind === 'flip-flop';
    // However a flip-flop gets at a latch's gate, the latch may open only after that has changed.
    if (kind === 'latch' && clock)
      return [...this.behind([clock.signal], (signal) => !this.register(signal))].some(isFlipFlop)
        ? MAX_CLOCK_DEPTH
        : 0;
    const dividers = new Set<Signal>();
    for (let signal = clock?.signal; signal !== undefined && !this.loopCuts.has(signal); ) {
      if (isFlipFlop(signal) && !dividers.has(signal) && dividers.size < MAX_CLOCK_DEPTH) {
        dividers.add(signal);
        signal = this.register(signal)?.clock?.signal;
      } else {
        const varying = this.fanIn.at(signal).filter((input) => this.gate(input)?.inputCount !== 0);
        signal = this.gate(signal) && varying.length === 1 ? varying[0] : undefined;
      }
    }
    return dividers.size;
  }
}

/** Refuses a register of which it is not known when it stores. */
export function checkTimed({ doubt, kind, clock, at }: Register): void {
  if (doubt) throw new InputError(doubt);
  if (clock || kind === 'latch') return;
  const hint = 'trace the Verilog netlist that was simulated, which names the clock';
  throw new InputError({ message: 'this flip-flop has no clock pin, so a dump cannot show when it stores', at, hint });
}

/** Whether a gate tells z from x, as a net's drivers and Verilog's `?:` do. */
export const passesZ = memoised((gate: Gate): boolean =>
  [...gate.rows()].some(
    (row) => row.includes(Z) && row[gate.inputCount] !== gate.evaluate(row.map((value) => Math.min(value, X))),
  ),
);

/** A gate that gives 0 or 1 only where it would whatever its unknown inputs are. Verilog's `if` takes an X for false. */
const withoutOptimism = memoised((gate: Gate): Gate => {
  const { arity, inputCount, rowCount } = gate;
  const entries = gate.entries.slice();
  const certain = new Uint8Array(rowCount);
  const isOpen = (value: number): boolean => value === X || (value === Z && !joinsDrivers(gate));
  let hasChanged = false;
  // Rows are in counting order, so those with a 0 or a 1 in an unknown's place come first.
  for (let row = 0; row < rowCount; row++) {
    const output = gate.value(row, inputCount);
    let pin = inputCount - 1;
    while (pin >= 0 && !isOpen(gate.value(row, pin))) pin--;
    const rowWith = (value: number): number => row + (value - gate.value(row, pin)) * 4 ** (inputCount - 1 - pin);
    certain[row] = pin < 0 ? output : certain[rowWith(LOW)] === certain[rowWith(HIGH)] ? certain[rowWith(LOW)] : X;
    if (output > HIGH || output === certain[row]) continue;
    entries[row * arity + inputCount] = X;
    hasChanged = true;
  }
  return hasChanged ? new Gate(gate.name, gate.columns, entries, gate.role) : gate;
});
