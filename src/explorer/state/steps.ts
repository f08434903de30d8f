import { recent } from '../../base/caches.js';
import type { Derivation } from '../../deduction/derive.js';
import { innerSignalsOf } from '../../deduction/explain/library-cells.js';
import type { Step } from '../../deduction/explain/step.js';
import { ASSUMED } from '../../engine/trail.js';
import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { type Propagation, propagationOf } from './propagation.js';
import type { Scenario } from './scenario.js';

/**
 * Propagation as steps, numbered from 1; at 0 only the given values are known. The engine runs the gates' rules to
 * their fixpoint before any other, so the trail of `compound` begins with the whole of `basic`. What happens
 * within a library cell is no step.
 */
export class StepSequence {
  /** The last step. A conflict is a step of its own. */
  readonly end: number;
  /** The last step that `basic` takes. */
  readonly stall: number;
  readonly #findings: Propagation;
  readonly #derivation: Derivation;
  /** How many entries of the trail are given values. */
  readonly #start: number;
  /** The trail's entry for each step, from the first. */
  readonly #entries: number[] = [];

  constructor(findings: Propagation, netlist: Netlist) {
    const { trail, network } = findings.compound.engine;
    let entry = 0;
    while (entry < trail.length && trail.reason(entry) === ASSUMED) entry++;
    this.#start = entry;
    while (entry < trail.length && trail.reason(entry) < network.basicCount) entry++;
    const inner = innerSignalsOf(netlist);
    for (let next = this.#start; next < trail.length; next++)
      if (!inner.has(trail.signal(next))) this.#entries.push(next);
    this.#findings = findings;
    this.#derivation = findings.compound;
    this.end = this.#entries.length + (findings.failed ? 1 : 0);
    this.stall =
      findings.failed?.level === 'basic' ? this.end : this.#entries.findLastIndex((step) => step < entry) + 1;
  }

  isConflict(step: number): boolean {
    return step === this.end && this.#derivation.status === 'conflict';
  }

  /** The signal that a step narrows. */
  signalOf(step: number): Signal {
    if (this.isConflict(step)) return this.#findings.explainer.conflict().signal;
    return this.#derivation.engine.trail.signal(this.#entries[step - 1]);
  }

  rulesOf(step: number): readonly Step[] {
    const { explainer } = this.#findings;
    return this.isConflict(step) ? explainer.conflict().steps : explainer.stepsAt(this.#entries[step - 1]);
  }

  /** Every domain after a step. */
  readonly domainsAt = recent(4, (step: number): Int32Array => {
    const { trail, domains } = this.#derivation.engine;
    const then = domains.slice();
    const undone = step === 0 ? this.#start : (this.#entries[step] ?? trail.length);
    for (let entry = trail.length - 1; entry >= undone; entry--) {
      then[trail.signal(entry)] = trail.before(entry);
    }
    if (this.isConflict(step)) then[this.signalOf(step)] = 0;
    return then;
  });

  /** What a step leaves of the signal that it narrows. */
  outcomeOf(step: number): Domain {
    if (this.isConflict(step)) return 0;
    return this.#findings.explainer.history.domainAt(this.signalOf(step), this.#entries[step - 1] + 1);
  }
}

export const stepSequenceOf = recent(
  1,
  (scenario: Scenario): StepSequence => new StepSequence(propagationOf(scenario), scenario.model.netlist),
);
