import type { Value } from '../../../logic/domain.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import type { Root } from './walk/unknown.js';

/** A signal on the path from a root, and when the X came to it. */
export interface TraceStep {
  readonly signal: Signal;
  readonly time: number;
  /** The net that brought the X to the signal's cell. */
  readonly from?: Signal;
  readonly isRegister: boolean;
}

/** A value for a root: throughout, or only from `time` to the dump's next timestamp. */
export interface RootChoice {
  readonly root: Root;
  readonly time?: number;
  readonly value: Value;
}

export interface RootWitness {
  readonly choices: readonly RootChoice[];
  readonly value: Value;
}

/** A cell at which an X becomes false, by its output, and the roots that meet there. */
export interface RootMeeting {
  readonly signal: Signal;
  readonly time: number;
  readonly roots: readonly Root[];
}

export type TraceVerdict =
  | {
      readonly x: 'real';
      /** Over the same roots, in the same order. */
      readonly witnesses: readonly [RootWitness, RootWitness];
      /** Its only value if no root changes while it is X. */
      readonly ifSteady?: Value;
    }
  | { readonly x: 'false'; readonly value: Value; readonly gates: readonly RootMeeting[] }
  /** `value` is the netlist's own, with the supplies on and cells that work. */
  | { readonly x: 'setup'; readonly value?: Value }
  | { readonly x: 'undecided'; readonly why: 'timeout' | 'contradiction' | 'missing' | 'loop' | 'clock' | 'length' };

/** All that is known of one signal that is X or Z. */
export interface TracedSignal extends NamedSignal {
  /** The root of the path first. */
  readonly roots: readonly Root[];
  /** False if time ran out, so that only one of its first roots was looked for. */
  readonly hasAllRoots: boolean;
  readonly path: readonly TraceStep[];
  readonly verdict: TraceVerdict;
  /** For each root that is a black box's output: when its X was read, by a register or else by the signal itself. */
  readonly readTimes: ReadonlyMap<Root, number>;
}

/** Whether a signal's drivers are simply all off, as a tri-state output's often are by design. */
export function onlyFloats({ signal, roots }: TracedSignal): boolean {
  return roots.length === 1 && roots[0].kind === 'floating' && roots[0].signal === signal;
}
