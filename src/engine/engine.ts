// Constraint propagation to a fixpoint, in the manner of AC-3. Each signal has a domain of possible values. To *revise*
// a constraint is to let its propagator fire the relation's rules on the domains of its signals. When a domain shrinks,
// the constraints on that signal go back on the agenda, until the agenda is empty. Rules only remove values, and a rule
// that fires still fires on narrower domains, so the fixpoint does not depend on the order of revision.
//
// Invariants:
// - Every narrowing is on the trail with its reason, so it can be undone or explained.
// - No domain is ever empty. A step that would empty one is a conflict: it changes no domain, and sets `culprit`.

import { NONE } from '../base/lists.js';
import type { Domain } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import { Agenda } from './agenda.js';
import type { Network } from './network.js';
import { ASSUMED, Trail } from './trail.js';

export class Engine {
  readonly domains: Int32Array;
  readonly trail = new Trail();
  /** The reason for the latest conflict. */
  culprit = ASSUMED;
  /** How many times a constraint has been revised: a measure of work that is the same on every machine. */
  work = 0;

  /** Implied constraints wait until the basic ones are done, so that a gate's rule is the reason where it can be. */
  readonly #basic: Agenda;
  readonly #implied: Agenda;
  readonly #local: Int32Array;
  #enabled = 0;

  constructor(
    readonly network: Network,
    domains: Int32Array = network.domains,
  ) {
    this.domains = domains.slice();
    this.#basic = new Agenda(network.basicCount);
    this.#implied = new Agenda(network.constraintCount - network.basicCount);
    this.#local = new Int32Array(network.maxArity);
  }

  /** Puts the first `count` constraints in force. None is at the start. */
  enable(count: number = this.network.constraintCount): void {
    while (this.#enabled < count) this.#schedule(this.#enabled++);
  }

  /** Keeps only these of a signal's values. Returns false, and changes nothing, if it has none of them. */
  narrow(signal: Signal, keep: Domain, reason: number = ASSUMED): boolean {
    const after = this.domains[signal] & keep;
    if (after === 0) return this.#fail(reason);
    if (after !== this.domains[signal]) this.#record(signal, after, reason, NONE);
    return true;
  }

  /** Fires rules until none changes anything. Returns false on a conflict. */
  propagate(): boolean {
    for (;;) {
      let constraint: number;
      if (!this.#basic.isEmpty) constraint = this.#basic.take();
      else if (!this.#implied.isEmpty) constraint = this.#implied.take() + this.network.basicCount;
      else return true;
      if (!this.#revise(constraint)) return this.#fail(constraint);
    }
  }

  assume(signal: Signal, keep: Domain): boolean {
    return this.narrow(signal, keep) && this.propagate();
  }

  /** Returns to the fixpoint at which the trail had this length. */
  undo(length: number): void {
    const { trail, domains } = this;
    while (trail.length > length) {
      trail.length--;
      domains[trail.signal(trail.length)] = trail.before(trail.length);
    }
  }

  #revise(constraint: number): boolean {
    const { starts, items } = this.network.signals;
    const propagator = this.network.propagators[constraint];
    const start = starts[constraint];
    const arity = starts[constraint + 1] - start;
    const local = this.#local;
    this.work++;
    for (let i = 0; i < arity; i++) local[i] = this.domains[items[start + i]];
    if (!propagator.narrow(local)) return false;
    const settled = propagator.idempotent ? constraint : NONE;
    for (let i = 0; i < arity; i++) {
      if (local[i] !== this.domains[items[start + i]]) this.#record(items[start + i], local[i], constraint, settled);
    }
    return true;
  }

  /** The one place where a domain shrinks. It schedules the signal's constraints, except the `settled` one. */
  #record(signal: Signal, after: Domain, reason: number, settled: number): void {
    this.trail.push(signal, this.domains[signal], reason);
    this.domains[signal] = after;
    const { starts, items } = this.network.watchers;
    for (let i = starts[signal]; i < starts[signal + 1] && items[i] < this.#enabled; i++) {
      if (items[i] !== settled) this.#schedule(items[i]);
    }
  }

  #schedule(constraint: number): void {
    if (constraint < this.network.basicCount) this.#basic.add(constraint);
    else this.#implied.add(constraint - this.network.basicCount);
  }

  #fail(reason: number): false {
    this.culprit = reason;
    this.#basic.clear();
    this.#implied.clear();
    return false;
  }
}
