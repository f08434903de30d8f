// Dynamic taint analysis: the roots of an X whose history is too long to walk back through.
//
// During a rerun of the dump, each X carries the set of roots that it depends on, as the bits of a big integer. A gate's
// set is the union over the X inputs that can change its output, and a register takes the set of what it stores. So a
// register that is overwritten forgets its own power-up state, just as in the walk. Memory does not grow with time.

import { remember } from '../../../base/caches.js';
import { shortestPath } from '../../../base/shortest-path.js';
import { X, Z } from '../../../formats/dump/change-log.js';
import type { Value } from '../../../logic/domain.js';
import { type Gate, joinsDrivers } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';
import { controlsOf, type Register } from '../../../netlist/register.js';
import type { EventSimulator, Rider } from '../../../simulation/dump/event-simulator.js';
import { isXOrZ, makesUnknown } from '../../../simulation/four-values.js';
import { Cofactor } from './walk/cofactor.js';
import type { Interval, Root, Unknown, UnknownBuilder } from './walk/unknown.js';

/** Past this many roots, a signal that becomes X again counts as the root that it was before. */
const MAX_ROOTS = 8192;

export class Provenance implements Rider {
  readonly #roots: Root[] = [];
  readonly #bits = new Map<Root, bigint>();
  readonly #latest = new Map<Signal, bigint>();
  /** For each signal, the roots of its X now, and all that it has ever had. */
  readonly #now: bigint[];
  readonly #ever: bigint[];
  /** What the registers of this round are about to have. */
  readonly #next = new Map<Signal, bigint>();
  /** The time of the step in hand. */
  time = 0;

  constructor(
    readonly replay: EventSimulator,
    readonly unknowns: UnknownBuilder,
  ) {
    this.#now = new Array(replay.graph.size).fill(0n);
    this.#ever = new Array(replay.graph.size).fill(0n);
  }

  /** A source has changed, or a register has its state at the start. */
  begin(signal: Signal, value: Value, time: number): void {
    const { unknowns, replay } = this;
    const make = () =>
      replay.graph.register(signal) ? unknowns.root(signal, 'power-up', time) : unknowns.source(signal, time);
    this.#set(signal, isXOrZ(value) ? this.#bitOf(signal, make) : 0n);
  }

  prepare(register: Register): void {
    const { replay } = this;
    const { q, d } = register;
    const acting = controlsOf(register).filter((control) => replay.mayHaveActed(control, register));
    const isOverwritten = acting.some(({ signal }) => !replay.isOrWasUnknown(signal));
    let roots = isOverwritten && !replay.isPowerUp ? 0n : this.#now[q];
    for (const { signal } of acting) roots |= this.#now[signal] | this.#now[d];
    this.#next.set(q, roots);
  }

  update(signal: Signal, value: Value): boolean {
    if (!isXOrZ(value)) return this.#set(signal, 0n);
    return this.#set(signal, this.#next.get(signal) ?? this.#throughGate(signal, value));
  }

  rootsOf(signal: Signal): Root[] {
    return this.#roots.filter((root) => (this.#now[signal] & (this.#bits.get(root) as bigint)) !== 0n);
  }

  /** A shortest way along which a root's X has come to a signal, root first. */
  pathTo(signal: Signal, root: Root): Signal[] {
    const bit = this.#bits.get(root) as bigint;
    const { fanIn } = this.replay.graph;
    const carriers = (wire: Signal): Signal[] => Array.from(fanIn.at(wire)).filter((input) => this.#ever[input] & bit);
    const isRoot = (wire: Signal): boolean => (this.unknowns.pads.get(wire) ?? wire) === root.signal;
    return shortestPath(signal, carriers, isRoot) ?? [root.signal, signal];
  }

  #throughGate(signal: Signal, value: Value): bigint {
    const { graph, values } = this.replay;
    const gate = graph.gate(signal) as Gate;
    const inputs = graph.fanIn.at(signal);
    const known = Array.from(inputs, (input) => (values[input] === Z && !joinsDrivers(gate) ? X : values[input]));
    const { pins } = Cofactor.of(gate, known);
    let roots = 0n;
    for (const pin of pins.length > 0 ? pins : known.keys()) if (known[pin] === X) roots |= this.#now[inputs[pin]];
    if (roots !== 0n || !(makesUnknown(gate) || graph.loopCuts.has(signal))) return roots;
    const kind = graph.loopCuts.has(signal)
      ? 'power-up'
      : value === Z
        ? 'floating'
        : joinsDrivers(gate)
          ? 'contention'
          : 'constant';
    return this.#bitOf(signal, () => this.unknowns.root(signal, kind, this.time));
  }

  #bitOf(signal: Signal, make: () => Interval): bigint {
    const earlier = this.#latest.get(signal);
    if (earlier !== undefined && this.#roots.length >= MAX_ROOTS) return earlier;
    const root = (make().wire as Unknown).root as Root;
    const bit = remember(this.#bits, root, () => 1n << BigInt(this.#roots.push(root) - 1));
    this.#latest.set(signal, bit);
    return bit;
  }

  #set(signal: Signal, roots: bigint): boolean {
    if (this.#now[signal] === roots) return false;
    this.#now[signal] = roots;
    this.#ever[signal] |= roots;
    return true;
  }
}
