// Lazy explanation of propagation. The trail records only which constraint or region made each change. When a change is
// asked about, the explainer looks up the domains of that moment, takes the relation behind the reason (causes.ts), and
// weakens those domains to a minimal premise. Where premises are bounded, it picks from the listed rules instead. A
// chain is a backward slice of the trail: only the steps that the conclusion needs (chain.ts).
//
// Invariants:
// - Each step is a valid rule of its origin, whatever values are given.
// - The given values and the earlier steps of a chain establish each step's premise.
// - A budget that runs out can leave a region's rule longer than minimal, but never invalid (region-rows.ts).

import { NONE } from '../../base/lists.js';
import { minimalSubset } from '../../base/minimal-subset.js';
import { ASSUMED } from '../../engine/trail.js';
import { type Domain, isSubset } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import { ANY, type Rule } from '../../rules/rule.js';
import { canBePremise, premiseOn, weakestPremise } from '../../rules/weakest-premise.js';
import type { Sat } from '../../search/sat.js';
import { type Derivation, regionBehind } from '../derive.js';
import { type Cause, Causes } from './causes.js';
import { type Chain, chainOf, TrailIndex } from './chain.js';
import type { Literal, Step } from './step.js';

/** Where a conflict arose: `signal` lost its remaining `domain` to the steps or, if there are none, to a given. */
export interface Conflict extends Literal {
  readonly steps: readonly Step[];
}

export class Explainer {
  readonly history: TrailIndex;
  readonly #causes: Causes;
  #conflict: Conflict | undefined;

  /** With no solver, the rule of a large region may keep needless conditions. `solverFor` gives one. */
  constructor(
    readonly derivation: Derivation,
    openSat?: () => Sat,
  ) {
    this.history = new TrailIndex(derivation.engine);
    this.#causes = new Causes(derivation, this.history, openSat);
  }

  /** The rule behind one entry of the trail, or the part of it that removed `wanted`. None for a given value. */
  stepsAt(entry: number, wanted: Domain = ANY): Step[] {
    const { trail } = this.derivation.engine;
    if (trail.reason(entry) === ASSUMED) return [];
    const time = regionBehind(this.derivation, trail.reason(entry))?.time ?? entry;
    const cause = this.#causes.of(trail.reason(entry), time, trail.signal(entry));
    const column = cause.signals.indexOf(trail.signal(entry));
    return this.#steps(cause, time, this.#latestFirst(cause, time), column, this.history.removedBy(entry) & wanted);
  }

  /** The derivation must have ended in a conflict. */
  conflict(): Conflict {
    this.#conflict ??= this.#findConflict();
    return this.#conflict;
  }

  /** Why some signals have their present domains. */
  chainTo(signals: readonly Signal[]): Chain {
    const goals = signals.map((signal) => ({ signal, domain: this.derivation.engine.domains[signal] }));
    return chainOf(this, goals);
  }

  chainToConflict(): Chain {
    const conflict = this.conflict();
    return chainOf(this, [conflict], conflict.steps);
  }

  #findConflict(): Conflict {
    const { engine, model, refused } = this.derivation;
    if (refused) return { signal: refused.signal, domain: ~refused.domain, steps: [] };
    const now = engine.trail.length;
    const cause = this.#causes.of(engine.culprit, now);
    const known = cause.signals.map((signal) => engine.domains[signal]);
    const isUsable = (column: number): boolean => canBePremise(model.settings.kind, known[column]);
    const latestFirst = this.#latestFirst(cause, now);
    const conflictAt = (column: number, others: readonly number[]): Conflict => ({
      signal: cause.signals[column],
      domain: known[column],
      steps: this.#steps(cause, now, others, column, known[column]),
    });

    if (cause.rules) {
      const firing = cause.rules.filter((rule) => fires(rule, known));
      const isEmptied = (column: number): boolean =>
        firing.reduce((left, { removals }) => left & ~removals[column], known[column]) === 0;
      return conflictAt(latestFirst.find(isEmptied) as number, latestFirst);
    }
    const hasRowOn = (columns: readonly number[]): boolean =>
      cause.isSpent?.() || cause.hasRow(premiseOn(known, columns));
    const usable = latestFirst.filter(isUsable);
    // Equality rules may empty an open domain, which cannot be in a premise itself.
    const open = latestFirst.filter((column) => !isUsable(column));
    const emptied =
      open.length > 0 && hasRowOn(usable) ? open.find((column) => !hasRowOn([...usable, column])) : undefined;
    if (emptied !== undefined) return conflictAt(emptied, usable);
    // Without any one of a minimal set of columns there is a row, so the rule from the rest to that one is feasible.
    const [latest = latestFirst[0], ...rest] = minimalSubset(usable, (columns) => !hasRowOn(columns));
    return conflictAt(latest, rest);
  }

  /** The columns, most recently narrowed first. Dropping conditions in this order keeps chains short. */
  #latestFirst({ signals }: Cause, time: number): number[] {
    const changes = signals.map((signal) => this.history.lastChange(signal, time));
    return [...signals.keys()].sort((a, b) => changes[b] - changes[a]);
  }

  #steps(cause: Cause, time: number, columns: readonly number[], column: number, removed: Domain): Step[] {
    const { signals, rules } = cause;
    const known = signals.map((signal) => this.history.domainAt(signal, time));
    const step = (premise: readonly Domain[], domain: Domain): Step => {
      const literals = signals.flatMap((signal, i) => (premise[i] === ANY ? [] : { signal, domain: premise[i] }));
      const origin = cause.origin(premise.with(column, domain));
      return { origin, premise: literals, removals: [{ signal: signals[column], domain }] };
    };
    if (!rules) {
      const narrowed = columns.filter((other) => this.history.lastChange(signals[other], time) !== NONE);
      const { kind } = this.derivation.model.settings;
      return [step(weakestPremise(cause, kind, known, narrowed, { column, removed }), removed)];
    }
    const steps: Step[] = [];
    let left = removed;
    for (const rule of rules) {
      if ((rule.removals[column] & left) === 0 || !fires(rule, known)) continue;
      steps.push(step(rule.premise, rule.removals[column] & left));
      left &= ~rule.removals[column];
    }
    return steps;
  }
}

function fires({ premise }: Rule, domains: readonly Domain[]): boolean {
  return premise.every((allowed, column) => isSubset(domains[column], allowed));
}
