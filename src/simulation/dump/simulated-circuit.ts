import { Lists, NONE } from '../../base/lists.js';
import { quoted } from '../../base/words.js';
import { HIGH, LOW } from '../../formats/dump/change-log.js';
import { netsOf } from '../../formats/dump/net-names.js';
import { Gate } from '../../logic/gate.js';
import { dataflowOf } from '../../netlist/dataflow/dataflow.js';
import type { Signal } from '../../netlist/module.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { inputsOf, type Register } from '../../netlist/register.js';
import { InputError } from '../../source/diagnostic.js';
import { withoutOptimism } from './tables.js';

export const MAX_CLOCK_DEPTH = 62;

/** What drives each signal of a netlist, across its registers. */
export class SimulatedCircuit {
  readonly size: number;
  /** For each signal, its cell, or its register, or `NONE`. */
  readonly cellOf: Int32Array;
  readonly registerOf: Int32Array;
  /** For each signal, those that its driver reads, and those whose drivers read it. */
  readonly fanIn: Lists;
  readonly fanOut: Lists;
  /** Every signal, each after those that its gate reads, save round a loop. */
  readonly order: Int32Array;
  /** One signal of each loop of gates. */
  readonly loopCuts: ReadonlySet<Signal>;
  readonly inputs: ReadonlySet<Signal>;
  /** For each signal, whether it has a name outside the library cells. */
  readonly isNet: Uint8Array;
  /** The inputs that reach a clock pin through gates alone. */
  readonly clocks: readonly Signal[];
  /** For each register, how many flip-flops its clock comes through, as from a divider. */
  readonly clockDepths: Int32Array;
  readonly #gates: (Gate | undefined)[];

  constructor(readonly netlist: Netlist) {
    const { alphabets, cells, pins, registers, scopes } = netlist;
    const { signals, checks } = dataflowOf(netlist);
    this.size = alphabets.length;
    this.order = signals;
    this.#gates = new Array(this.size).fill(undefined);
    this.cellOf = new Int32Array(this.size).fill(NONE);
    this.registerOf = new Int32Array(this.size).fill(NONE);
    for (let cell = 0; cell < cells.count; cell++) {
      const relation = cells.relation(cell);
      const isGate = relation instanceof Gate && relation.alphabet === netlist.logic.alphabet;
      if (!isGate || this.cellOf[pins.last(cell)] !== NONE) {
        const message = `a dump cannot be followed through ${quoted(relation.name)}`;
        throw new InputError({ message, at: cells.at(cell), hint: 'every signal needs one gate to drive it' });
      }
      this.cellOf[pins.last(cell)] = cell;
      this.#gates[pins.last(cell)] = withoutOptimism(relation);
    }
    for (const [index, { q }] of registers.entries()) this.registerOf[q] = index;
    this.fanIn = this.#fanIn();
    this.fanOut = this.fanIn.transposed(this.size);
    this.loopCuts = new Set(checks.map((cell) => pins.last(cell)));
    this.inputs = new Set(portsOf(netlist, 'in').map(({ signal }) => signal));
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

  register(signal: Signal): Register | undefined {
    return this.registerOf[signal] === NONE ? undefined : this.netlist.registers[this.registerOf[signal]];
  }

  isSource(signal: Signal): boolean {
    return this.cellOf[signal] === NONE && this.registerOf[signal] === NONE;
  }

  /** Some signals and all that they depend on, going back only from those that it `enters`. */
  behind(signals: Iterable<Signal>, enters: (signal: Signal) => boolean = () => true): Set<Signal> {
    return reach(signals, this.fanIn, enters);
  }

  ahead(signals: Iterable<Signal>, leaves: (signal: Signal) => boolean = () => true): Set<Signal> {
    return reach(signals, this.fanOut, leaves);
  }

  /** A signal, and those that buffers and inverters make of it on its way out of a library cell. Upright ones first. */
  copiesOf(signal: Signal): { signal: Signal; isInverted: number }[] {
    const copies = [{ signal, isInverted: 0 }];
    for (const { signal, isInverted } of copies) {
      for (const reader of this.isNet[signal] ? [] : this.fanOut.at(signal)) {
        const gate = this.gate(reader);
        if (gate?.inputCount === 1 && gate.evaluate([LOW]) + gate.evaluate([HIGH]) === 1)
          copies.push({ signal: reader, isInverted: isInverted ^ gate.evaluate([LOW]) });
      }
    }
    return copies.sort((a, b) => a.isInverted - b.isInverted);
  }

  /** The net that shows a signal, if it lies inside a library cell and one does. */
  netOf(signal: Signal): { signal: Signal; isInverted: number } {
    return this.copiesOf(signal).find((copy) => this.isNet[copy.signal]) ?? { signal, isInverted: 0 };
  }

  #fanIn(): Lists {
    const { pins, registers } = this.netlist;
    const starts = new Int32Array(this.size + 1);
    const items = new Int32Array(pins.items.length + registers.flatMap(inputsOf).length);
    let end = 0;
    for (let signal = 0; signal < this.size; signal++) {
      const [cell, register] = [this.cellOf[signal], this.register(signal)];
      if (register) for (const input of inputsOf(register)) items[end++] = input;
      else if (cell !== NONE)
        for (let pin = pins.starts[cell]; pin < pins.starts[cell + 1] - 1; pin++) items[end++] = pins.items[pin];
      starts[signal + 1] = end;
    }
    return new Lists(starts, items.subarray(0, end));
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

function reach(signals: Iterable<Signal>, { starts, items }: Lists, passes: (signal: Signal) => boolean): Set<Signal> {
  const reached = new Set(signals);
  for (const signal of reached)
    if (passes(signal)) for (let i = starts[signal]; i < starts[signal + 1]; i++) reached.add(items[i]);
  return reached;
}

/** Refuses a register of which it is not known when it stores. */
export function checkTimed({ doubt, kind, clock, at }: Register): void {
  if (doubt) throw new InputError(doubt);
  if (clock || kind === 'latch') return;
  const hint = 'trace the Verilog netlist that was simulated, which names the clock';
  throw new InputError({ message: 'this flip-flop has no clock pin, so a dump cannot show when it stores', at, hint });
}
