import type { Value } from '../../../../logic/domain.js';
import type { Gate } from '../../../../logic/gate.js';
import type { Signal } from '../../../../netlist/module.js';

export type RootKind =
  'power-up' | 'input' | 'undriven' | 'floating' | 'contention' | 'constant' | 'black-box' | 'power' | 'model';

/** Where an X begins. */
export interface Root {
  readonly signal: Signal;
  readonly kind: RootKind;
  /** From when the signal is X or Z. */
  readonly time: number;
  /** Why it may not be free to be 0 or 1, if so: it is an input that was not dumped, or the state of a loop of gates. */
  readonly doubt?: 'missing' | 'loop';
}

/** An X that a signal has for a while, and what it stands for: a root, or a function of earlier unknowns. */
export interface Unknown {
  /** Greater than those of its inputs. */
  readonly id: number;
  readonly signal: Signal;
  /** From when it has stood for this. */
  readonly time: number;
  readonly root?: Root;
  readonly gate?: Gate;
  readonly inputs: readonly Unknown[];
  /** Whether it may really be z. */
  readonly mayFloat: boolean;
}

export type Carried = Value | Unknown;

/** What a signal carries at some time, and from when. */
export interface Interval {
  readonly wire: Carried;
  readonly since: number;
}

/** A step of the walk asks for what it needs by yielding, so that no depth of logic or of time fills the stack. */
export type WalkStep<T> = Generator<WalkRequest, T, Interval>;

export interface WalkRequest {
  readonly signal: Signal;
  readonly time: number;
  /** Whether the way to it leads back past a clock edge, or another event at a register. */
  readonly isEarlier?: boolean;
}

export function isSetup({ kind }: Root): boolean {
  return kind === 'power' || kind === 'model';
}

/** Some unknowns and all behind them, each after its inputs. */
export function unknownsBehind(unknowns: Iterable<Unknown>): Unknown[] {
  const cone = new Set(unknowns);
  for (const { inputs } of cone) for (const input of inputs) cone.add(input);
  return [...cone].sort((a, b) => a.id - b.id);
}
