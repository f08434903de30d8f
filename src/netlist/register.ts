import type { Value } from '../logic/domain.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Place } from '../source/source.js';

/** A signal that acts at one level, or on the edge that leads to that level. */
export interface Control {
  readonly signal: number;
  readonly isActiveHigh: boolean;
}

/** An asynchronous set, reset or load. For as long as it is asserted, the register has the value of `value`. */
export interface Load extends Control {
  readonly value: number;
  /** Its cell makes the control from the register's own clock. An edge that ends it is then no race, and stores. */
  readonly readsClock?: boolean;
}

/** A flip-flop or a latch. No gate drives its output: what `q` is, each view of the netlist decides. */
export interface Register {
  readonly kind: 'flip-flop' | 'latch';
  /** The next state: what an edge of the clock or an open gate stores. Enables, resets and loads are folded in. */
  readonly d: number;
  /** What `d` was before the loads were folded in, where the reader has it. */
  readonly data?: number;
  readonly q: number;
  /** A flip-flop with none is on the circuit's one implicit clock. A latch with none is never open. */
  readonly clock?: Control;
  /** The strongest last. */
  readonly loads: readonly Load[];
  readonly initial?: Value;
  readonly at: Place;
  /** Why it is not known when this register stores. Whatever reasons about that must refuse with this. */
  readonly doubt?: Diagnostic;
}

/** Every signal that a register reads. */
export function inputsOf({ d, clock, loads }: Omit<Register, 'q'>): number[] {
  return [d, ...(clock ? [clock.signal] : []), ...loads.flatMap(({ signal, value }) => [signal, value])];
}

/** The pins that make a register store: its clock or gate, and its asynchronous controls. */
export function controlsOf({ clock, loads }: Register): readonly Control[] {
  return clock ? [clock, ...loads] : loads;
}

/** A register on other signals. */
export function renumbered(register: Register, signals: ArrayLike<number>): Register {
  const { d, data, q, clock, loads } = register;
  return {
    ...register,
    d: signals[d],
    data: data === undefined ? undefined : signals[data],
    q: signals[q],
    clock: clock && { ...clock, signal: signals[clock.signal] },
    loads: loads.map((load) => ({ ...load, signal: signals[load.signal], value: signals[load.value] })),
  };
}

/** Puts a multiplexer after `data` for each load, the strongest last, and returns the output of the last. */
export function foldLoads(
  data: number,
  loads: readonly Load[],
  addMux: (pins: [select: number, low: number, high: number], load: Load) => number,
): number {
  return loads.reduce((held, load) => {
    const { signal, isActiveHigh, value } = load;
    return addMux(isActiveHigh ? [signal, held, value] : [signal, value, held], load);
  }, data);
}
