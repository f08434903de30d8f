import { recent, remember } from '../../base/caches.js';
import { Deadline } from '../../base/deadline.js';
import { type Derivation, derive } from '../../deduction/derive.js';
import { explainConflict } from '../../deduction/explain/explain.js';
import { Explainer } from '../../deduction/explain/explainer.js';
import type { Step } from '../../deduction/explain/step.js';
import type { Domain } from '../../logic/domain.js';
import type { Scenario } from './scenario.js';

/** The screen waits for a clash to be made minimal, so past this time a larger one has to do. */
const CLASH_SECONDS = 2;

/** What propagation makes of a scenario. Both levels are derived anew, as `check` does, so the two always agree. */
export class Propagation {
  readonly basic: Derivation;
  readonly compound: Derivation;
  /** Each signal's domain before any rule has fired. */
  readonly given: Int32Array;
  readonly #scenario: Scenario;
  #explainer: Explainer | undefined;
  #clash: ReturnType<typeof explainConflict> | undefined;

  constructor(scenario: Scenario) {
    const { model, givens } = scenario;
    this.#scenario = scenario;
    this.basic = derive(model, 'basic', givens);
    this.compound = derive(model, 'compound', givens);
    this.given = this.basic.engine.network.domains.slice();
    for (const { signal, domain } of givens) this.given[signal] &= domain;
  }

  /** The weakest level that ends in a conflict. */
  get failed(): Derivation | undefined {
    return [this.basic, this.compound].find(({ status }) => status === 'conflict');
  }

  /** The given values that clash there, and how. */
  get clash(): ReturnType<typeof explainConflict> | undefined {
    const { failed } = this;
    if (!failed) return undefined;
    this.#clash ??= explainConflict(
      { ...this.#scenario, deadline: new Deadline({ seconds: CLASH_SECONDS }) },
      failed,
      this.#scenario.openSat,
    );
    return this.#clash;
  }

  /** Of `compound`, which uses a gate's rule wherever that is enough. */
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
