// X-optimism: a simulator may show 0 or 1 where the value really depends on an X. A clock that stays X makes no edge in it,
// an edge to X is taken for a whole one, `if` takes an X for false, and a model without supply pins keeps its state with
// the power off. A verdict that believed such a value would be about the simulator, and not about the circuit.
//
// The audit's replay gives X in all those places. So a dumped signal is *optimistic* if it is known for longer than a
// delay while its driver gives X. It is then simulated anew, with all that depends on it.

import { NONE } from '../../../base/lists.js';
import { X } from '../../../formats/dump/change-log.js';
import type { Signal } from '../../../netlist/module.js';
import { originOfRegister } from '../../../netlist/origin.js';
import { controlsOf, type Register } from '../../../netlist/register.js';
import type { Deposit } from '../../../simulation/dump/binding.js';
import { COMPARE, type EventSimulator } from '../../../simulation/dump/event-simulator.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import type { SimulatedGraph } from '../../../simulation/dump/simulated-graph.js';
import { isXOrZ } from '../../../simulation/four-values.js';

/** The signals whose known values in the dump do not follow from what is behind them. */
export interface Doubts {
  /** Those that the simulator made up. */
  readonly optimistic: readonly Signal[];
  /** Those that may be right: they depend on a state or an input that the dump lacks, or a testbench may have set them. */
  readonly unconfirmed: readonly Signal[];
  /** The values that came out of the blue, and not as the answer to an X. In order of time. */
  readonly deposits: readonly Deposit[];
}

/** Watches a replay of a dump for optimistic signals. */
export class OptimismWatch {
  /** The signals that are known while their drivers give X, and since when; and the longest that each has been so. */
  readonly #open = new Map<Signal, number>();
  readonly #longest = new Map<Signal, number>();
  /** Those that still were so at the end, when their X may have been on its way. */
  #pending: Signal[] = [];
  /** When an X last acted on each register. */
  readonly #actedAt = new Map<Signal, number>();
  /** The known values that registers took while their drivers gave X, with how long after an X and after an edge. */
  readonly #surprises: (Deposit & { readonly afterX: number; readonly afterEdge: number })[] = [];
  /** With one pair of supplies, every cell loses its state when they go. With more, only the dump can tell. */
  readonly #hasOneDomain: boolean;
  #wasPowered = true;

  constructor(readonly history: DumpHistory) {
    this.#hasOneDomain = hasOnePowerDomain(history.graph);
  }

  /** Looks at a step that has settled. */
  watch(replay: EventSimulator, time: number): void {
    const { graph } = this.history;
    const { values, expected, changed, compared, roles, isPowered } = replay;
    const hasLostState = this.#hasOneDomain && !this.#wasPowered;
    this.#wasPowered = isPowered;
    for (let i = 0; i < compared.length; i++) {
      const signal = compared.items[i];
      if (expected[signal] !== X || !isPowered) {
        if (this.#open.size > 0) this.#close(signal, time);
        continue;
      }
      const register = graph.register(signal);
      if (register && !(hasLostState && isInLibraryCell(signal, graph)) && !isActedOnByX(register, replay)) continue;
      if (register) this.#actedAt.set(signal, time);
      if (!isXOrZ(values[signal]) && !this.#open.has(signal)) this.#open.set(signal, time);
    }
    for (let i = 0; i < changed.length; i++) {
      const signal = changed.items[i];
      if (roles[signal] !== COMPARE || expected[signal] !== X || graph.isSource(signal)) continue;
      if (isXOrZ(values[signal])) this.#close(signal, time);
      else if (!graph.register(signal)) this.#open.set(signal, this.#open.get(signal) ?? time);
      else if (!replay.isPowerUp) this.#surprise({ signal, time, value: values[signal] });
    }
  }

  /** Ends a stretch of the replay. */
  pause(time: number): void {
    this.#pending = [...this.#open.keys()];
    for (const signal of this.#pending) this.#close(signal, time);
  }

  /** `tolerance` is the longest that a cell may take, though the gates may take no time at all. */
  doubts(tolerance: number, hasSlowGates: boolean): Doubts {
    const { graph, dumped, period } = this.history;
    const lasting = [...this.#longest]
      .filter(([signal, length]) => length > (hasSlowGates || graph.register(signal) ? tolerance : 0))
      .map(([signal]) => signal);
    const prompt = this.#surprises.filter(({ afterX }) => afterX <= tolerance).map(({ signal }) => signal);
    const late = this.#surprises.filter(({ afterX, afterEdge }) => Math.min(afterX, afterEdge) > tolerance);
    // The dump may show no delay but this one, so what comes soon after an X could still be the answer to it.
    const soon = late.filter(({ afterX }) => afterX < period / 2).map(({ signal }) => signal);
    const unconfirmed = [...soon, ...this.#pending];
    const optimistic: Signal[] = [];
    for (const signal of new Set([...lasting, ...prompt])) {
      const cone = graph.behind(graph.fanIn.at(signal), (wire) => !dumped.has(wire));
      const hidden = [...cone].filter((wire) => !dumped.has(wire));
      // An input or a register that the dump lacks had a value in the simulation all the same, which may explain this one.
      const states = hidden.filter((wire) => graph.register(wire));
      const isMadeUp =
        !hidden.some((wire) => this.history.fixed.get(wire) === X) &&
        (states.length === 0 || [signal, ...states].some((q) => this.#hasMetUnknownControl(q)));
      (isMadeUp ? optimistic : unconfirmed).push(signal);
    }
    return { optimistic, unconfirmed, deposits: late };
  }

  /** The replay skips a flip-flop that would store an X over an X, so its last edge is looked up. */
  #surprise(change: Deposit): void {
    const { history } = this;
    const { signal, time } = change;
    const { kind, clock, d } = history.graph.register(signal) as Register;
    const isClocked =
      kind === 'flip-flop' && clock && history.valueAt(clock.signal, time) === Number(clock.isActiveHigh);
    const edge = isClocked ? history.onset(clock.signal, time) : -Infinity;
    const tookX = edge > history.dump.start && isXOrZ(history.valueAt(d, edge - 1));
    const actedAt = Math.max(this.#actedAt.get(signal) ?? -Infinity, tookX ? edge : -Infinity);
    this.#surprises.push({ ...change, afterX: time - actedAt, afterEdge: time - edge });
  }

  #hasMetUnknownControl(q: Signal): boolean {
    const { history } = this;
    const register = history.graph.register(q);
    if (!register) return false;
    return controlsOf(register).some(({ signal }) => history.lastUnknown(signal, history.dump.end) !== undefined);
  }

  #close(signal: Signal, time: number): void {
    const since = this.#open.get(signal);
    if (since === undefined) return;
    this.#open.delete(signal);
    this.#longest.set(signal, Math.max(time - since, this.#longest.get(signal) ?? 0));
  }
}

/** Whether a register's X is due to one on its pins in this step, and is not merely what it held. */
function isActedOnByX(register: Register, replay: EventSimulator): boolean {
  const isStored = controlsOf(register).some((control) => replay.mayHaveActed(control, register));
  // Where the data changes with the edge, the value on its other side explains a known one.
  const { kind, d } = register;
  const isDataX = isXOrZ(replay.values[d]) && (kind === 'latch' || !replay.hasChanged(d));
  return hasUnknownControl(register, replay) || (isStored && isDataX);
}

export function hasUnknownControl(register: Register | undefined, replay: EventSimulator): boolean {
  return !!register && controlsOf(register).some(({ signal }) => replay.isOrWasUnknown(signal));
}

export function hasOnePowerDomain({ supplies }: SimulatedGraph): boolean {
  return new Set(supplies.map(({ supply }) => supply)).size === supplies.length;
}

/** Only a cell is known to be on the supplies. */
export function isInLibraryCell(q: Signal, { netlist, registerOf }: SimulatedGraph): boolean {
  return registerOf[q] !== NONE && originOfRegister(netlist, registerOf[q]).libraryCell !== undefined;
}
