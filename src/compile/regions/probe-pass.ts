// Failed-literal probing: assume a value, propagate, and remove the value if that conflicts. The cells that took part
// in the conflict are a region whose table has no row with that value. Such a region may be long and thin, with far
// more leaves than a window can have. Probes run in a second engine, so the main trail holds only real deductions.

import { Marks } from '../../base/lists.js';
import { Engine } from '../../engine/engine.js';
import { ASSUMED } from '../../engine/trail.js';
import { type Domain, isOpen } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Finding, Pass, RegionContext } from './pass.js';

/** The revisions allowed at the default effort: a fixed number, plus a number for each cell. */
const BASE_WORK = 1_000_000;
const WORK_PER_CELL = 20;
const WORK_BETWEEN_CHECKS = 50_000;

export class ProbePass implements Pass {
  readonly seesLatestDomains = true;
  /** The engine for probes. It has copied the first `#followed` entries of the main engine's trail. */
  #engine: Engine | undefined;
  #followed = 0;
  #involved: Marks | undefined;
  #scanned = 0;

  constructor(readonly context: RegionContext) {}

  *findings(): Generator<Finding, undefined> {
    const { live, scale, deadline } = this.context;
    if (live.cells.length === 0) return;
    const engine = this.#catchUp();
    const { trail, domains } = engine;
    const { signals } = live.dataflow;
    this.#scanned += signals.length;
    const budget = scale * (BASE_WORK + WORK_PER_CELL * live.residuals.length) - this.#scanned;
    /** The values that a probe without a conflict implied. Probing these cannot conflict either. */
    const implied = new Int32Array(domains.length);
    for (let i = 0, checkAt = 0; i < signals.length && engine.work < budget; i++) {
      const signal = signals[i];
      if (engine.work > checkAt) {
        deadline.check();
        checkAt = engine.work + WORK_BETWEEN_CHECKS;
      }
      for (let rest = domains[signal]; rest !== 0 && isOpen(domains[signal]); rest &= rest - 1) {
        const value: Domain = rest & -rest & domains[signal] & ~implied[signal];
        if (value === 0) continue;
        const start = trail.length;
        const cells = engine.assume(signal, value) ? undefined : this.#conflictCells(engine, start);
        for (let entry = start; !cells && entry < trail.length; entry++) {
          const narrowed = trail.signal(entry);
          if (!isOpen(domains[narrowed])) implied[narrowed] |= domains[narrowed];
        }
        engine.undo(start);
        if (!cells || !this.#hasRule(cells, signal)) continue;
        yield { signal, keep: ~value, parts: [cells] };
        this.#catchUp();
      }
    }
  }

  /** Instances' tables are left out, so that every reason is a cell. */
  #catchUp(): Engine {
    const { network, trail, domains } = this.context.engine;
    this.#engine ??= new Engine(network, domains);
    this.#engine.enable(network.basicCount);
    for (; this.#followed < trail.length; this.#followed++)
      this.#engine.narrow(trail.signal(this.#followed), domains[trail.signal(this.#followed)]);
    this.#engine.propagate();
    return this.#engine;
  }

  /** Walks back from the conflict to the assumption. The cells come in the order in which they fired. */
  #conflictCells({ trail, network, culprit }: Engine, start: number): number[] {
    this.#involved ??= new Marks(network.domains.length);
    const involved = this.#involved;
    const cells = new Set<number>();
    const involve = (cell: number): void => {
      cells.add(cell);
      for (const signal of network.signals.at(cell)) involved.add(signal);
    };
    involved.clear();
    involve(culprit);
    for (let entry = trail.length - 1; entry >= start; entry--)
      if (trail.reason(entry) !== ASSUMED && involved.has(trail.signal(entry))) involve(trail.reason(entry));
    return [...cells].reverse();
  }

  /** An equality rule cannot say that a signal had lost some of its values and kept several. */
  #hasRule(cells: readonly number[], subject: Signal): boolean {
    if (this.context.options.kind === 'inclusion') return true;
    const { network, domains } = this.context.engine;
    const isExpressible = (signal: Signal): boolean =>
      signal === subject || !isOpen(domains[signal]) || domains[signal] === network.domains[signal];
    return cells.every((cell) => network.signals.at(cell).every(isExpressible));
  }
}
