import { recent, remember } from '../../base/caches.js';
import { Deadline } from '../../base/deadline.js';
import { type Derivation, derive } from '../../deduction/derive.js';
import { explainConflict } from '../../deduction/explain/explain.js';
import { Explainer } from '../../deduction/explain/explainer.js';
import { innerSignalsOf } from '../../deduction/explain/library-cells.js';
import type { Step } from '../../deduction/explain/step.js';
import { ASSUMED } from '../../engine/trail.js';
import type { Domain } from '../../logic/domain.js';
import { throughoutCycles } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { Scenario } from './scenario.js';

/** The screen waits while a clashing set of givens is minimised. After this long, a larger set has to do. */
const CLASH_SECONDS = 2;

/** What propagation makes of a scenario. Both levels are derived anew, as `check` does, so the two always agree. */
class Propagation {
  readonly basic: Derivation;
  readonly compound: Derivation;
  /** Each signal's domain before any rule has fired. */
  readonly given: Int32Array;
  readonly #scenario: Scenario;
  #explainer: Explainer | undefined;
  #clash: ReturnType<typeof explainConflict> | undefined;

  constructor(scenario: Scenario) {
    const { model } = scenario;
    const givens = throughoutCycles(scenario.givens, model.netlist);
    this.#scenario = { ...scenario, givens };
    this.basic = derive(model, 'basic', givens);
    this.compound = derive(model, 'compound', givens);
    this.given = this.basic.engine.network.domains.slice();
    for (const { signal, domain } of givens) this.given[signal] &= domain;
  }

  /** The weakest level that ends in a conflict. */
  get failed(): Derivation | undefined {
    return [this.basic, this.compound].find(({ status }) => status === 'conflict');
  }

  /** The given values that clash at that level, and the steps to the conflict. */
  get clash(): ReturnType<typeof explainConflict> | undefined {
    const { failed } = this;
    if (!failed) return undefined;
    const query = { ...this.#scenario, deadline: new Deadline({ seconds: CLASH_SECONDS }) };
    this.#clash ??= explainConflict(query, failed, query.openSat);
    return this.#clash;
  }

  /** Explains the derivation at `compound`, which uses a gate's rule wherever that is enough. */
  get explainer(): Explainer {
    this.#explainer ??= new RememberingExplainer(this.compound, this.#scenario.openSat);
    return this.#explainer;
  }
}

/** A region's rule is slow to work out, and the chains of neighbouring signals share most of their steps. */
class RememberingExplainer extends Explainer {
  readonly #known = new Map<string, Step[]>();

  override stepsAt(entry: number, wanted?: Domain): Step[] {
    return remember(this.#known, `${entry} ${wanted}`, () => super.stepsAt(entry, wanted));
  }
}

/** Only a few are kept, so that a long history of a large circuit costs no more than its givens. */
export const propagationOf = recent(4, (scenario: Scenario): Propagation => new Propagation(scenario));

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
  readonly #propagation: Propagation;
  readonly #derivation: Derivation;
  /** How many entries of the trail are given values. */
  readonly #start: number;
  /** The trail's entry for each step, from the first. */
  readonly #entries: number[] = [];

  constructor(scenario: Scenario) {
    const propagation = propagationOf(scenario);
    const { trail, network } = propagation.compound.engine;
    let start = 0;
    while (start < trail.length && trail.reason(start) === ASSUMED) start++;
    this.#start = start;
    let basicEnd = start;
    while (basicEnd < trail.length && trail.reason(basicEnd) < network.basicCount) basicEnd++;
    const inner = innerSignalsOf(scenario.model.netlist);
    for (let entry = start; entry < trail.length; entry++)
      if (!inner.has(trail.signal(entry))) this.#entries.push(entry);
    this.#propagation = propagation;
    this.#derivation = propagation.compound;
    this.end = this.#entries.length + (propagation.failed ? 1 : 0);
    this.stall =
      propagation.failed?.level === 'basic' ? this.end : this.#entries.findLastIndex((entry) => entry < basicEnd) + 1;
  }

  isConflict(step: number): boolean {
    return step === this.end && this.#derivation.status === 'conflict';
  }

  /** The signal that a step narrows. */
  signalOf(step: number): Signal {
    if (this.isConflict(step)) return this.#propagation.explainer.conflict().signal;
    return this.#derivation.engine.trail.signal(this.#entries[step - 1]);
  }

  rulesOf(step: number): readonly Step[] {
    const { explainer } = this.#propagation;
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
    return this.#propagation.explainer.history.domainAt(this.signalOf(step), this.#entries[step - 1] + 1);
  }
}

export const stepSequenceOf = recent(1, (scenario: Scenario) => new StepSequence(scenario));
