import { remember } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import { quoted } from '../../base/words.js';
import { netsOf } from '../../formats/dump/net-names.js';
import { Gate } from '../../logic/gate.js';
import { copiesOf, gateDrivers, NetlistGraph } from '../../netlist/graph.js';
import { type Signal, type Supply, suppliesOf } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Register } from '../../netlist/register.js';
import { InputError } from '../../source/diagnostic.js';
import { warily, withoutOptimism } from '../four-values.js';

/** The most dividers that are counted in one clock. */
export const MAX_CLOCK_DEPTH = 62;

/** A netlist's graph as a simulator in Verilog's four values needs it: with one gate for each signal, and with its clocks. */
export class SimulatedGraph extends NetlistGraph {
  readonly size: number;
  /** For each signal, the cell of its gate, or `NONE`. */
  readonly cellOf: Int32Array;
  /** The outputs of the feedback gates. */
  readonly loopCuts: ReadonlySet<Signal>;

  /** For each signal, whether it has a name outside the library cells. */
  readonly isNet: Uint8Array;
  /** The sources, such as inputs and black boxes' outputs, that reach a clock pin through gates alone. */
  readonly clocks: readonly Signal[];
  /** For each register, how many flip-flops its clock comes through, as from a divider. */
  readonly clockDepths: Int32Array;
  readonly supplies: readonly Supply[];
  readonly #gates: (Gate | undefined)[];
  readonly #origins = new Map<Signal, readonly Signal[]>();

  /** With `isWary`, cells give X wherever a vendor's model might, and not only where their function does. */
  constructor(
    netlist: Netlist,
    readonly isWary = false,
  ) {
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
      this.#gates[pins.last(cell)] = isWary ? warily(withoutOptimism(relation)) : withoutOptimism(relation);
    }
    this.loopCuts = new Set(this.feedback.map((cell) => pins.last(cell)));
    this.isNet = new Uint8Array(this.size);
    for (const scope of scopes) for (const [, signal] of netsOf(scope)) this.isNet[signal] = 1;
    const clockPins = registers.flatMap(({ clock }) => clock?.signal ?? []);
    const behindClocks = this.behind(clockPins, (signal) => this.cellOf[signal] !== NONE);
    this.clocks = [...behindClocks].filter((signal) => this.isSource(signal)).sort((a, b) => a - b);
    this.supplies = suppliesOf(netlist.top);
    const depths = new Map<Signal, number>();
    this.clockDepths = Int32Array.from(registers, (register) => this.#clockDepth(register, depths));
  }

  gate(signal: Signal): Gate | undefined {
    return this.#gates[signal];
  }

  /** Whether neither a gate nor a register drives a signal. */
  isSource(signal: Signal): boolean {
    return this.cellOf[signal] === NONE && this.registerOf[signal] === NONE;
  }

  /** A signal, and those that buffers and inverters make of it on its way out of a library cell. Uninverted ones first. */
  copiesOf(signal: Signal): ReturnType<typeof copiesOf> {
    return copiesOf(this, signal, (wire) => !this.isNet[wire]);
  }

  /** The net that shows a signal, if it lies inside a library cell and one does. */
  netOf(signal: Signal): { signal: Signal; isInverted: boolean } {
    return this.copiesOf(signal).find((copy) => this.isNet[copy.signal]) ?? { signal, isInverted: false };
  }

  /** The sources and registers from which gates alone make a signal, such as a clock. */
  originsOf(signal: Signal): readonly Signal[] {
    let trunk = signal;
    while (this.gate(trunk)?.inputCount === 1 && !this.loopCuts.has(trunk)) trunk = this.fanIn.last(trunk);
    const isGate = (wire: Signal): boolean => this.gate(wire) !== undefined;
    return remember(this.#origins, trunk, () => [...this.behind([trunk], isGate)].filter((wire) => !isGate(wire)));
  }

  /** Whether an edge may come straight from a source, though dividers lead to this flip-flop's clock too. */
  hasDirectClock({ kind, clock }: Register): boolean {
    return kind === 'flip-flop' && !!clock && this.originsOf(clock.signal).some((origin) => this.isSource(origin));
  }

  /** `depths` has those that are known. `level` counts the dividers that have led here, to end a ring of them. */
  #clockDepth({ kind, clock, q }: Register, depths: Map<Signal, number>, level = 0): number {
    if (!clock || level > MAX_CLOCK_DEPTH) return 0;
    const known = depths.get(q);
    if (known !== undefined) return known;
    depths.set(q, 0);
    let depth = 0;
    for (const origin of this.originsOf(clock.signal)) {
      const divider = this.register(origin);
      if (divider?.kind !== 'flip-flop') continue;
      // However a flip-flop gets at a latch's gate, the latch may open only after that has changed.
      const behind = kind === 'latch' ? MAX_CLOCK_DEPTH : 1 + this.#clockDepth(divider, depths, level + 1);
      depth = Math.max(depth, Math.min(behind, MAX_CLOCK_DEPTH));
    }
    depths.set(q, depth);
    return depth;
  }
}

/** Refuses a register of which it is not known when it stores. */
export function checkTimed({ doubt, kind, clock, at }: Register): void {
  if (doubt) throw new InputError(doubt);
  if (clock || kind === 'latch') return;
  const hint = 'trace the Verilog netlist that was simulated, which names the clock';
  throw new InputError({ message: 'this flip-flop has no clock pin, so a dump cannot show when it stores', at, hint });
}
