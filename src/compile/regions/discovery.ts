import { counted } from '../../base/words.js';
import type { Engine } from '../../engine/engine.js';
import { DiagramPass } from './diagrams/diagram-pass.js';
import { ProbePass } from './probe-pass.js';
import { type Finding, type Pass, Region } from './region.js';
import { SievePass } from './sieve/sieve-pass.js';
import { RegionContext, type SiteOptions } from './site.js';
import { WindowPasses } from './windows/window-pass.js';
import type { WindowTables } from './windows/window-tables.js';

export const MAX_EFFORT = 20;
/** The share of the diagrams' budget that is tried before the sieve. */
const FIRST_DIAGRAMS = 0.15;
/** The wider passes go over the whole circuit, so they start again only once it has shrunk by this share. */
const WORTH_REPEATING = 0.02;

interface DiscoveryOptions extends SiteOptions {
  readonly tables: WindowTables;
}

/**
 * Finds compounds in a flat netlist, and propagates their tables. It looks at the circuit that the known values leave,
 * where a few leaves span many gates, and looks again whenever that shrinks.
 */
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
    const site = new RegionContext(engine, options);
    const { cuts, cones } = new WindowPasses(site, options.tables);
    // Most circuits yield to small diagrams. Those that do not may yield to a sieve sooner than to large ones.
    const wider = [
      new ProbePass(site),
      new DiagramPass(site, FIRST_DIAGRAMS),
      new SievePass(site),
      new DiagramPass(site, 1 - FIRST_DIAGRAMS),
    ];
    return this.#exhaust(site, [cuts, cones], 0) && this.#exhaust(site, wider, WORTH_REPEATING);
  }

  /** A gain of more than a `share` of the circuit sends us back to the first pass, whose rules are the easiest to read. */
  #exhaust(site: RegionContext, passes: readonly Pass[], share: number): boolean {
    for (let index = 0; index < passes.length; ) {
      site.deadline.check(() => `compound: ${counted(this.regions.length, 'region')} of use so far`);
      const pass = passes[index];
      const findings = pass.findings();
      let next = findings.next();
      for (; !next.done; next = findings.next())
        if (!this.#apply(next.value, pass.keepsUp ? this.engine.trail.length : site.time)) return false;
      if (next.value && site.seesAll) break;
      index = site.update() > share * site.live.cells.length ? 0 : index + 1;
    }
    return true;
  }

  /** One signal at a time, so that the gates' own rules account for whatever follows from it. */
  #apply({ signal, keep, parts }: Finding, time: number): boolean {
    const { engine } = this;
    if ((engine.domains[signal] & ~keep) === 0) return true;
    const reason = engine.network.constraintCount + this.regions.push(new Region(parts, time)) - 1;
    return engine.narrow(signal, keep, reason) && engine.propagate();
  }
}
