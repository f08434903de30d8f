import { memoised, remember } from '../base/caches.js';
import { checkpoint } from '../base/deadline.js';
import { NameTable } from '../base/name-table.js';
import { UnionFind } from '../base/union-find.js';
import type { Alphabet } from '../logic/alphabet.js';
import type { Value } from '../logic/domain.js';
import { constantGate, type Gate } from '../logic/gate.js';
import type { Logic } from '../logic/logic.js';
import type { Relation } from '../logic/relation.js';
import { foldStep, ignoresOrder, maxFanIn, wideGate } from '../logic/wide-gate.js';
import type { Place } from '../source/source.js';
import { checkExtent, MAX_GATES, MAX_WIRES } from './limits.js';
import type { Composite, Extent, Instance, Module, Port, Signal, VerilogFacts } from './module.js';
import { nameNextStates } from './naming/next-states.js';
import { Cells, type Parts } from './parts.js';
import { type Register, renumbered } from './register.js';

/** Assembles a module. It checks only size: what is a fault, and how to word it, is each reader's business. */
export class ModuleBuilder {
  readonly names = new NameTable();
  readonly ascendingBuses = new Set<string>();
  readonly nextStateNames = new Set<string>();
  readonly words = new Map<string, string>();
  verilog: VerilogFacts | undefined;
  readonly floating: Signal[] = [];
  readonly composites: Composite[] = [];
  readonly #alphabets: Alphabet[] = [];
  readonly #ports: Port[] = [];
  readonly #cells = new Cells();
  readonly #instances: (Omit<Instance, 'label'> & { label: string | undefined })[] = [];
  readonly #registers: Register[] = [];
  readonly #initials = new Map<Signal, Value>();
  /** What the instances so far flatten to. */
  readonly #inner = { cells: 0, instances: 0, wires: 0, depth: 0 };
  #ties: UnionFind | undefined;

  constructor(
    readonly name: string,
    readonly at: Place,
    readonly logic: Logic,
  ) {}

  get signalCount(): number {
    return this.#alphabets.length;
  }

  /** A new signal with no name. */
  wire(): Signal {
    if (this.#alphabets.length > MAX_WIRES) this.#checkExtent();
    return this.#alphabets.push(this.logic.alphabet) - 1;
  }

  /** The signal of a name, made on first mention. The name may be a stretch of a larger text. */
  signal(text: string, start = 0, end = text.length): Signal {
    const signal = this.names.intern(text, start, end, this.signalCount);
    return signal === this.signalCount ? this.wire() : signal;
  }

  /** A signal has the logic's values unless it is given others. Tied signals must be given the same ones. */
  setAlphabet(signal: Signal, alphabet: Alphabet): void {
    this.#alphabets[signal] = alphabet;
  }

  port(
    name: string,
    direction: Port['direction'],
    signal: Signal = this.signal(name),
    { supply, pad }: Pick<Port, 'supply' | 'pad'> = {},
  ): void {
    const roles = { ...(supply !== undefined && { supply }), ...(pad !== undefined && { pad }) };
    this.#ports.push({ name, direction, signal, ...roles });
  }

  /** Makes two signals one. */
  tie(a: Signal, b: Signal): void {
    this.#ties ??= new UnionFind();
    this.#ties.union(a, b);
  }

  cell(relation: Relation, pins: ArrayLike<Signal>, at: Place, label?: string): void {
    if (this.#cells.add(relation, pins, at, label) >= MAX_GATES) this.#checkExtent();
  }

  /** Drives `output` with a value of its alphabet. */
  constant(value: Value, output: Signal, at: Place): void {
    this.cell(constantGate(this.#alphabets[output], value), [output], at);
  }

  /** A gate of the logic, with the output last. A two-input gate takes any greater number of inputs too. */
  gate(gate: Gate, pins: readonly Signal[], at: Place, label?: string): void {
    if (pins.length === gate.arity) this.cell(gate, pins, at, label);
    else this.#fold(gate, pins.slice(0, -1), pins[pins.length - 1], at, label);
  }

  /** Like `gate`, for one that a reader has kept among other parts. */
  copyGate(gate: Gate, parts: Parts<unknown>, part: number): void {
    const { pins } = parts;
    if (pins.starts[part + 1] - pins.starts[part] !== gate.arity)
      this.gate(gate, Array.from(pins.at(part)), parts.at(part), parts.label(part));
    else if (this.#cells.copy(gate, parts, part) >= MAX_GATES) this.#checkExtent();
  }

  /** `pins` follow the module's ports. An instance with no label is named for its module: `full_adder_1`. */
  instance(module: Module, pins: readonly Signal[], at: Place, label?: string): void {
    checkpoint();
    this.#instances.push({ module, pins, at, label });
    this.#inner.cells += module.extent.cells;
    this.#inner.instances += module.extent.instances + 1;
    this.#inner.wires += module.extent.wires;
    this.#inner.depth = Math.max(this.#inner.depth, module.extent.depth);
    this.#checkExtent();
    for (const [first, other] of tiedPorts(module)) this.tie(pins[first], pins[other]);
  }

  register(register: Register): void {
    this.#registers.push(register);
  }

  /** Gives an initial value to the register whose output a signal turns out to be, if it is one's. */
  initialise(signal: Signal, value: Value): void {
    this.#initials.set(signal, value);
  }

  finish(): Module {
    const module: Module = {
      name: this.name,
      at: this.at,
      ports: this.#ports,
      alphabets: this.#alphabets,
      names: this.names,
      nextStateNames: this.nextStateNames,
      words: this.words,
      ...(this.verilog && { verilog: this.verilog }),
      ascendingBuses: this.ascendingBuses,
      cells: this.#cells,
      composites: this.composites,
      instances: this.#labelledInstances(),
      registers: this.#initialisedRegisters(),
      floating: this.floating,
      extent: this.#checkExtent(),
    };
    const merged = this.#ties ? withTiesMerged(module, this.#ties) : module;
    nameNextStates(merged, this);
    return merged;
  }

  /** A wide gate as one table or, where that would be too long, as a chain of them. */
  #fold(gate: Gate, inputs: readonly Signal[], output: Signal, at: Place, label: string | undefined): void {
    const step = foldStep(this.logic, gate);
    const fanIn = maxFanIn(this.logic);
    // A signal on two pins is one column, so its uses must fall into the same table of a chain.
    const sequence = inputs.length > fanIn && ignoresOrder(step) ? repeatsTogether(inputs) : inputs;
    let pins: Signal[] = [];
    let operands: number[] = [];
    for (const input of sequence) {
      if (pins.length === fanIn && !pins.includes(input)) {
        const partial = this.wire();
        this.cell(wideGate(this.logic, step, operands), [...pins, partial], at, label);
        pins = [partial];
        operands = [0];
      }
      operands.push(pins.includes(input) ? pins.indexOf(input) : pins.push(input) - 1);
    }
    this.cell(wideGate(this.logic, gate, operands), [...pins, output], at, label);
    if (pins.length < inputs.length) this.composites.push({ inputs, output, gate });
  }

  #initialisedRegisters(): Register[] {
    const rootOf = (signal: Signal): Signal => this.#ties?.find(signal) ?? signal;
    const initials = new Map([...this.#initials].map(([signal, value]) => [rootOf(signal), value]));
    return this.#registers.map((register) => {
      const initial = initials.get(rootOf(register.q));
      return initial === undefined ? register : { ...register, initial };
    });
  }

  #labelledInstances(): Instance[] {
    if (this.#instances.every((instance): instance is Instance => instance.label !== undefined)) return this.#instances;
    const taken = new Set(this.#instances.map(({ label }) => label));
    const counts = new Map<string, number>();
    const nextLabel = ({ name }: Module): string => {
      let count = (counts.get(name) ?? 0) + 1;
      while (taken.has(`${name}_${count}`)) count++;
      counts.set(name, count);
      return `${name}_${count}`;
    };
    return this.#instances.map((instance) => ({ ...instance, label: instance.label ?? nextLabel(instance.module) }));
  }

  #checkExtent(): Extent {
    const { cells, instances, wires, depth } = this.#inner;
    const own = { cells: this.#cells.count, wires: this.#alphabets.length };
    const extent = { cells: cells + own.cells, instances, wires: wires + own.wires, depth: depth + 1 };
    checkExtent(this.name, this.at, extent);
    return extent;
  }
}

function repeatsTogether(signals: readonly Signal[]): Signal[] {
  const firstUse = new Map<Signal, number>();
  for (const signal of signals) if (!firstUse.has(signal)) firstUse.set(signal, firstUse.size);
  return signals.toSorted((a, b) => (firstUse.get(a) as number) - (firstUse.get(b) as number));
}

/** Ports that are one signal inside make one signal of whatever is connected to them. */
const tiedPorts = memoised(({ ports }: Module): readonly [number, number][] => {
  const firsts = new Map<Signal, number>();
  return ports.flatMap(({ signal }, port): [number, number][] => {
    const first = remember(firsts, signal, () => port);
    return first === port ? [] : [[first, port]];
  });
});

/** The module with one signal for each set of tied ones, numbered densely again. Its cells and names change in place. */
function withTiesMerged(module: Module, ties: UnionFind): Module {
  const alphabets: Alphabet[] = [];
  const merged = new Int32Array(module.alphabets.length);
  for (let signal = 0; signal < merged.length; signal++) {
    const root = ties.find(signal);
    merged[signal] = root === signal ? alphabets.push(module.alphabets[signal]) - 1 : merged[root];
  }
  const renumber = (signal: Signal): Signal => merged[signal];
  for (const signals of [module.names.values(), module.cells.pins.items])
    for (let i = 0; i < signals.length; i++) signals[i] = merged[signals[i]];
  return {
    ...module,
    alphabets,
    ports: module.ports.map((port) => ({ ...port, signal: merged[port.signal] })),
    composites: module.composites.map(({ inputs, output, gate }) => ({
      inputs: inputs.map(renumber),
      output: merged[output],
      gate,
    })),
    instances: module.instances.map((instance) => ({ ...instance, pins: instance.pins.map(renumber) })),
    floating: module.floating.map(renumber),
    registers: module.registers.map((register) => renumbered(register, merged)),
  };
}
