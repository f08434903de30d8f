import { type Domain, isOpen } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import type { Engine } from './engine.js';

export type LabellingOutcome = 'found' | 'exhausted' | 'paused';

/** A signal on the search's current path. */
interface Choice {
  readonly signal: Signal;
  /** Its place among the signals to label. */
  readonly position: number;
  readonly trailLength: number;
  /** The values already explored, the value being tried, and the values still to try. */
  done: Domain;
  current: Domain;
  untried: Domain;
}

/** Backtracking search that gives some signals a value each, and propagates after every choice. It can be paused. */
export class Labelling {
  readonly path: Choice[] = [];
  readonly #start: number;
  #mustBacktrack = false;

  /** The engine must be at a fixpoint. Where it can, a signal first takes its value in `guide`. */
  constructor(
    readonly engine: Engine,
    readonly signals: ArrayLike<Signal>,
    readonly guide?: Int32Array,
  ) {
    this.#start = engine.trail.length;
  }

  /** Goes on to the next assignment, which it leaves in the engine, or pauses after about `work` revisions. */
  next(work = Infinity): LabellingOutcome {
    const { engine, path } = this;
    const end = engine.work + work;
    while (engine.work < end) {
      if (!this.#mustBacktrack && !this.#descend()) {
        this.#mustBacktrack = true;
        return 'found';
      }
      while (path.length > 0 && path[path.length - 1].untried === 0) path.pop();
      if (path.length === 0) {
        this.retract();
        return 'exhausted';
      }
      this.#mustBacktrack = !this.#tryNextValue(path[path.length - 1]);
    }
    return 'paused';
  }

  /** After an assignment has been found: tries no other values for some signals, which must come last. */
  settleFor(signals: ReadonlySet<Signal>): void {
    for (let depth = this.path.length - 1; signals.has(this.path[depth]?.signal); depth--) this.path[depth].untried = 0;
  }

  /** Leaves the engine as the search found it. */
  retract(): void {
    this.engine.undo(this.#start);
  }

  /** Puts the next open signal on the path, if there is one. */
  #descend(): boolean {
    const { engine, path, signals } = this;
    const from = path.length > 0 ? path[path.length - 1].position + 1 : 0;
    for (let position = from; position < signals.length; position++) {
      const signal = signals[position];
      const untried = engine.domains[signal];
      if (!isOpen(untried)) continue;
      path.push({ signal, position, trailLength: engine.trail.length, done: 0, current: 0, untried });
      return true;
    }
    return false;
  }

  #tryNextValue(choice: Choice): boolean {
    const preferred = (this.guide && this.guide[choice.signal] & choice.untried) || choice.untried;
    choice.done |= choice.current;
    choice.current = preferred & -preferred;
    choice.untried &= ~choice.current;
    this.engine.undo(choice.trailLength);
    return this.engine.assume(choice.signal, choice.current);
  }
}
