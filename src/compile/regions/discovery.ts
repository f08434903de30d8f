// Region discovery. A gate's own rules miss what follows only from several gates together, as where paths reconverge. A
// *region* is a set of cells taken as one relation: a value that no row of its table has can be removed. The search
// runs on the *live* circuit, which is what remains once the known values are folded in. A region's *leaves* are the
// signals that decide all its others, and a *check* is a live cell that rules out some values of its inputs.
//
// The passes are tried in this order, each within a budget that grows with the effort:
// 1. windows/: exhaustive simulation of small cuts, and then of whole cones.
// 2. probe-pass.ts: failed-literal probing.
// 3. diagrams/: binary decision diagrams, on a small budget.
// 4. sieve/: enumeration that drops a row as soon as a check rejects it.
// 5. diagrams/ again, on the rest of its budget.
//
// Invariants: a pass only reports findings, and the engine returns to a fixpoint after each. Every removal has its
// region as the reason on the trail, so it can be explained. Budgets count work, not time, so a result is reproducible.

import { counted } from '../../base/words.js';
import type { Engine } from '../../engine/engine.js';
import { DiagramPass } from './diagrams/diagram-pass.js';
import { type Finding, type Pass, Region, RegionContext, type RegionOptions } from './pass.js';
import { ProbePass } from './probe-pass.js';
import { SievePass } from './sieve/sieve-pass.js';
import { WindowPasses, type WindowTables } from './windows/window-pass.js';

export const MAX_EFFORT = 20;
/** The share of the diagrams' budget that is tried before the sieve. */
const FIRST_DIAGRAMS = 0.15;
/** The wider passes go over the whole circuit, so they start again only once it has shrunk by this share. */
const WORTH_REPEATING = 0.02;

interface DiscoveryOptions extends RegionOptions {
  readonly tables: WindowTables;
}

export class Discovery {
  /** The regions that removed something. Region `i` is on the trail as the reason `constraintCount + i`. */
  readonly regions: Region[] = [];

  /** The engine must be at a fixpoint. */
  constructor(
    readonly engine: Engine,
    readonly options: DiscoveryOptions,
  ) {}

  /** Returns false on a conflict. */
  run(): boolean {
    const { engine, options } = this;
    options.deadline.check();
    const context = new RegionContext(engine, options);
    const { cuts, cones } = new WindowPasses(context, options.tables);
    // Small diagrams settle most circuits. For the rest, a sieve may be quicker than large diagrams.
    const wider = [
      new ProbePass(context),
      new DiagramPass(context, FIRST_DIAGRAMS),
      new SievePass(context),
      new DiagramPass(context, 1 - FIRST_DIAGRAMS),
    ];
    return this.#exhaust(context, [cuts, cones], 0) && this.#exhaust(context, wider, WORTH_REPEATING);
  }

  /** Runs passes in turn. One that gains over a `share` of the circuit restarts the first, whose rules read best. */
  #exhaust(context: RegionContext, passes: readonly Pass[], share: number): boolean {
    for (let index = 0; index < passes.length; ) {
      context.deadline.check(() => `compound: ${counted(this.regions.length, 'region')} of use so far`);
      const pass = passes[index];
      const findings = pass.findings();
      let next = findings.next();
      for (; !next.done; next = findings.next())
        if (!this.#apply(next.value, pass.seesLatestDomains ? this.engine.trail.length : context.time)) return false;
      const isExact = next.value && context.isComplete;
      if (isExact) break;
      index = context.update() > share * context.live.cells.length ? 0 : index + 1;
    }
    return true;
  }

  /** Propagates after each finding, so that the gates' own rules are the reasons for whatever follows from it. */
  #apply({ signal, keep, parts }: Finding, time: number): boolean {
    const { engine } = this;
    if ((engine.domains[signal] & ~keep) === 0) return true;
    const reason = engine.network.constraintCount + this.regions.push(new Region(parts, time)) - 1;
    return engine.narrow(signal, keep, reason) && engine.propagate();
  }
}
