import type { Deadline } from '../../base/deadline.js';
import type { Engine } from '../../engine/engine.js';
import type { Network } from '../../engine/network.js';
import { isOpen, sizeOf } from '../../logic/domain.js';
import type { Dataflow } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import type { RuleKind } from '../../rules/rule.js';
import { LiveCircuit } from '../../simulation/live-circuit.js';
import { Simulator } from '../../simulation/simulator.js';
import { type ConeGroup, LiveCones } from './live-cones.js';
import { WindowFinder } from './windows/window-finder.js';

/** A cut's table has at most 2 to this power rows. */
export const DEFAULT_EFFORT = 12;
/** A relation with more entries and more open tuples than this takes long to fold, and would fill a table alone. */
const HUGE = 2 ** 16;

export interface SiteOptions {
  readonly dataflow: Dataflow;
  readonly kind: RuleKind;
  readonly effort: number;
  readonly deadline: Deadline;
}

/** The circuit that the known values leave, and the tools that all passes share. It changes only between rounds. */
export class RegionContext {
  readonly live: LiveCircuit;
  /** Whether the live circuit has every cell, and all that is known. */
  readonly seesAll: boolean;
  readonly finder: WindowFinder;
  readonly simulator: Simulator;
  readonly deadline: Deadline;
  /** The most rows of a cut's table, and how many times those of the default effort that is. */
  readonly rows: number;
  readonly scale: number;
  /** How long the trail was when the circuit was last brought up to date. */
  time: number;
  /** For each signal, how long it was when the signal was last found narrowed. */
  readonly narrowedAt: Int32Array;
  /** The groups that a diagram has held whole, to which a sieve could add nothing. */
  readonly joined = new WeakSet<ConeGroup>();
  #cones: LiveCones | undefined;

  /** The engine must be at a fixpoint. */
  constructor(
    readonly engine: Engine,
    readonly options: SiteOptions,
  ) {
    const { dataflow, kind } = options;
    const premises = this.#premises();
    const checks = dataflow.checks.filter((cell) => !isHuge(engine.network, cell, premises));
    this.seesAll = kind === 'inclusion' && checks.length === dataflow.checks.length;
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
  return signals.at(cell).reduce((tuples, signal) => tuples * sizeOf(domains[signal]), 1) > HUGE;
}
