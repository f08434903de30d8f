import type { Deadline } from '../../base/deadline.js';
import type { Engine } from '../../engine/engine.js';
import type { Network } from '../../engine/network.js';
import { combinationsOf, type Domain, isOpen } from '../../logic/domain.js';
import type { Dataflow } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import type { RuleKind } from '../../rules/rule.js';
import { LiveCircuit } from '../../simulation/live-circuit.js';
import { Simulator } from '../../simulation/simulator.js';
import { type ConeGroup, LiveCones } from './live-cones.js';
import { WindowFinder } from './windows/window-finder.js';

/** Under the known values, the table of some cells allows `signal` only the values in `keep`. */
export interface Finding {
  readonly signal: Signal;
  readonly keep: Domain;
  /** The cells, in parts that many findings may share. */
  readonly parts: readonly (readonly number[])[];
}

/** One way of choosing regions and working out their tables. */
export interface Pass {
  /** Whether the pass uses each deduction at once. If not, it sees the circuit as of the last `update`. */
  readonly seesLatestDomains?: boolean;
  /** Each finding is applied before the next is asked for. Returns true if no region could remove more. */
  findings(): Generator<Finding, boolean | undefined>;
}

/** Some cells whose table removed a value. */
export class Region {
  constructor(
    readonly parts: Finding['parts'],
    /** The trail's length when the table was worked out. The table depends on no later entry. */
    readonly time: number,
  ) {}

  get size(): number {
    return this.parts.reduce((size, part) => size + part.length, 0);
  }

  get cells(): number[] {
    return this.parts.flat();
  }
}

/** A cut's table has at most 2 to this power rows. */
export const DEFAULT_EFFORT = 12;
/** A check with more entries and more open tuples than this is left out: it is slow to fold, and fills a table. */
const HUGE = 2 ** 16;

export interface RegionOptions {
  readonly dataflow: Dataflow;
  readonly kind: RuleKind;
  readonly effort: number;
  readonly deadline: Deadline;
}

/** The circuit that the known values leave, and the tools that all passes share. It changes only between passes. */
export class RegionContext {
  readonly live: LiveCircuit;
  /** Whether the live circuit has every check, and uses all that is known of the domains. */
  readonly isComplete: boolean;
  readonly finder: WindowFinder;
  readonly simulator: Simulator;
  readonly deadline: Deadline;
  /** The most rows that a cut's table may have. */
  readonly rows: number;
  /** The factor on each pass's budget: 1 at the default effort. */
  readonly scale: number;
  /** The trail's length at the last `update`. */
  time: number;
  /** For each signal, the `time` of the last `update` that found it narrowed. */
  readonly narrowedAt: Int32Array;
  /** The groups whose checks all fitted in one diagram, so that a sieve could add nothing. */
  readonly joined = new WeakSet<ConeGroup>();
  #cones: LiveCones | undefined;

  /** The engine must be at a fixpoint. */
  constructor(
    readonly engine: Engine,
    readonly options: RegionOptions,
  ) {
    const { dataflow, kind } = options;
    const premises = this.#premises();
    const checks = dataflow.checks.filter((cell) => !isHuge(engine.network, cell, premises));
    this.isComplete = kind === 'inclusion' && checks.length === dataflow.checks.length;
    this.live = new LiveCircuit(engine.network, { ...dataflow, checks }, premises, options.deadline);
    this.finder = new WindowFinder(this.live);
    this.simulator = new Simulator(this.live);
    this.deadline = options.deadline;
    this.rows = 2 ** options.effort;
    this.scale = 2 ** (options.effort - DEFAULT_EFFORT);
    this.time = engine.trail.length;
    this.narrowedAt = new Int32Array(engine.domains.length);
  }

  get cones(): LiveCones {
    this.#cones ??= new LiveCones(this.live);
    this.deadline.check();
    return this.#cones;
  }

  /** Folds in what has been deduced since the last time. Returns how many deductions that is. */
  update(): number {
    const { trail } = this.engine;
    if (trail.length === this.time) return 0;
    const narrowed: Signal[] = Array.from({ length: trail.length - this.time }, (_, i) => trail.signal(this.time + i));
    this.time = trail.length;
    for (const signal of narrowed) this.narrowedAt[signal] = this.time;
    this.live.narrow(this.#premises(), narrowed);
    this.#cones = undefined;
    return narrowed.length;
  }

  /** The domains that rules may draw on: an equality rule's premise can name only a signal with one value left. */
  #premises(): Int32Array {
    const { domains, network } = this.engine;
    if (this.options.kind === 'inclusion') return domains;
    return domains.map((domain, signal) => (isOpen(domain) ? network.domains[signal] : domain));
  }
}

function isHuge({ propagators, signals }: Network, cell: number, domains: Int32Array): boolean {
  if (propagators[cell].relation.entries.length <= HUGE) return false;
  return combinationsOf(signals.at(cell), domains) > HUGE;
}
