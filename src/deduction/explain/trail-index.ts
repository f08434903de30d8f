import type { Engine } from '../../engine/engine.js';
import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';

/** No entry of the trail. */
export const NEVER = -1;

/** An engine's trail, indexed by signal, so that any moment of the run can be looked up. */
export class TrailIndex {
  readonly #latest: Int32Array;
  /** For each entry, the one before it on the same signal. */
  readonly #previous: Int32Array;

  constructor(readonly engine: Engine) {
    const { domains, trail } = engine;
    this.#latest = new Int32Array(domains.length).fill(NEVER);
    this.#previous = new Int32Array(trail.length);
    for (let entry = 0; entry < trail.length; entry++) {
      this.#previous[entry] = this.#latest[trail.signal(entry)];
      this.#latest[trail.signal(entry)] = entry;
    }
  }

  /** The last entry before `time` that narrowed a signal. */
  lastChange(signal: Signal, time: number = Infinity): number {
    let entry = this.#latest[signal];
    while (entry >= time) entry = this.#previous[entry];
    return entry;
  }

  /** A signal's domain when the trail had `time` entries. */
  domainAt(signal: Signal, time: number): Domain {
    let domain = this.engine.domains[signal];
    for (let entry = this.#latest[signal]; entry >= time; entry = this.#previous[entry]) {
      domain = this.engine.trail.before(entry);
    }
    return domain;
  }

  removedBy(entry: number): Domain {
    const { trail } = this.engine;
    return trail.before(entry) & ~this.domainAt(trail.signal(entry), entry + 1);
  }
}
