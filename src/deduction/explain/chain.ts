import { Deadline } from '../../base/deadline.js';
import { NONE } from '../../base/lists.js';
import type { Engine } from '../../engine/engine.js';
import type { Domain } from '../../logic/domain.js';
import type { Given } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { Derivation } from '../derive.js';
import { isSameOrigin, type Literal, type Step } from './step.js';

/** An engine's trail, indexed by signal, so that any moment of the run can be looked up. */
export class TrailIndex {
  readonly #latest: Int32Array;
  /** For each entry, the one before it on the same signal. */
  readonly #previous: Int32Array;

  constructor(readonly engine: Engine) {
    const { domains, trail } = engine;
    this.#latest = new Int32Array(domains.length).fill(NONE);
    this.#previous = new Int32Array(trail.length);
    for (let entry = 0; entry < trail.length; entry++) {
      this.#previous[entry] = this.#latest[trail.signal(entry)];
      this.#latest[trail.signal(entry)] = entry;
    }
  }

  /** The last entry before `time` that narrowed a signal, or `NONE`. */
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

/** The steps that matter for a conclusion, in order, and the given values that they rest on. */
export interface Chain {
  readonly givens: readonly Given[];
  readonly steps: readonly Step[];
  /** Time ran out. Either some rule is not minimal, or there are no steps and `givens` holds every given value. */
  readonly isCutShort?: boolean;
}

/** Extra seconds after the deadline for explaining what was proved in time. */
const GRACE_SECONDS = 0.1;

interface StepSource {
  readonly derivation: Derivation;
  readonly history: TrailIndex;
  stepsAt(entry: number, wanted: Domain): Step[];
}

/**
 * Walks back along the trail, and keeps each entry that removed a needed value. A value is needed if a goal, or the
 * premise of a `last` step or of a kept step, requires it to be gone.
 */
export function chainOf(source: StepSource, goals: readonly Literal[], last: readonly Step[] = []): Chain {
  const { engine, givens, refused, deadline } = source.derivation;
  const needed = new Int32Array(engine.domains.length);
  const need = ({ signal, domain }: Literal): void => {
    needed[signal] |= ~domain;
  };
  goals.forEach(need);
  for (const { premise } of last) premise.forEach(need);
  const earlier: Step[] = [];
  let grace: Deadline | undefined;
  for (let entry = engine.trail.length - 1; entry >= 0; entry--) {
    const signal = engine.trail.signal(entry);
    if (needed[signal] === 0 || (needed[signal] & source.history.removedBy(entry)) === 0) continue;
    if (deadline.expired) grace ??= new Deadline({ seconds: GRACE_SECONDS });
    if (grace?.expired) return { givens, steps: [], isCutShort: true };
    for (const step of source.stepsAt(entry, needed[signal])) {
      step.premise.forEach(need);
      needed[signal] &= ~step.removals[0].domain;
      addBefore(earlier, step);
    }
  }
  const isUsed = (given: Given): boolean => {
    const supplied = needed[given.signal] & engine.network.domains[given.signal] & ~given.domain;
    needed[given.signal] &= ~supplied;
    return supplied !== 0;
  };
  const used = refused ? [...givens.slice(0, givens.indexOf(refused)).filter(isUsed), refused] : givens.filter(isUsed);
  const steps = [...earlier.reverse(), ...last];
  const isLoose = steps.some(({ origin }) => origin.kind === 'region' && !origin.isMinimal);
  return { givens: used, steps, ...(isLoose && deadline.expired && { isCutShort: true }) };
}

/** `steps` runs backwards. Neighbours with one origin and one premise are a single rule, as the paper counts them. */
function addBefore(steps: Step[], step: Step): void {
  const later = steps.at(-1);
  const isSameRule =
    later !== undefined &&
    later.premise.length === step.premise.length &&
    later.premise.every(
      ({ signal, domain }, i) => signal === step.premise[i].signal && domain === step.premise[i].domain,
    ) &&
    later.removals.every(({ signal }) => signal !== step.removals[0].signal) &&
    isSameOrigin(later.origin, step.origin);
  if (isSameRule) steps[steps.length - 1] = { ...step, removals: [...step.removals, ...later.removals] };
  else steps.push(step);
}
