// Compiles a netlist into constraints for the engine. At the `basic` level each cell is one constraint. The `compound`
// level adds implied constraints, a table for each instance of a small module (compounds.ts), and then looks for useful
// groups of gates that no module marks out (regions/discovery.ts).

import { Deadline } from '../base/deadline.js';
import type { Engine } from '../engine/engine.js';
import type { Network } from '../engine/network.js';
import type { Relation } from '../logic/relation.js';
import { graphOf } from '../netlist/graph.js';
import { type Netlist, portSignals, type Scope } from '../netlist/netlist.js';
import { libraryCellOf } from '../netlist/origin.js';
import { inEveryCycle } from '../netlist/timeline.js';
import type { RuleChoice } from '../rules/rule.js';
import { type Compounds, tabulateCompounds } from './compounds.js';
import { networkOf } from './constraints.js';
import { Discovery } from './regions/discovery.js';
import { DEFAULT_EFFORT } from './regions/pass.js';
import { WindowTables } from './regions/windows/window-pass.js';

export type PropagationLevel = 'basic' | 'compound';

interface Settings extends RuleChoice {
  /** How large discovered regions may be; 0 turns discovery off. */
  readonly effort?: number;
}

interface CompoundNetwork extends Compounds {
  readonly network: Network;
  /** The instance behind each implied constraint. */
  readonly scopes: readonly Scope[];
}

/** A netlist compiled for one choice of rules. Each level is compiled when first asked for, and serves any query. */
export class Model {
  #basic: Network | undefined;
  #compound: CompoundNetwork | undefined;
  #search: Network | undefined;
  #windowTables: WindowTables | undefined;

  constructor(
    readonly netlist: Netlist,
    readonly settings: Settings = { kind: 'inclusion' },
  ) {}

  network(level: PropagationLevel, deadline = new Deadline()): Network {
    if (level === 'compound') return this.compound(deadline).network;
    this.#basic ??= deadline.prepare(() => networkOf(this.netlist, this.settings, [], deadline));
    return this.#basic;
  }

  /** A search uses all the gates' inclusion rules, whichever were chosen for propagation. */
  searchNetwork(): Network {
    if (this.settings.kind === 'inclusion' && this.settings.maxPremise === undefined) return this.network('basic');
    this.#search ??= networkOf(this.netlist, { kind: 'inclusion' });
    return this.#search;
  }

  /** Discovery for an engine at the fixpoint of the `compound` network, unless it is turned off. */
  discovery(engine: Engine, deadline: Deadline): Discovery | undefined {
    const { kind, maxPremise, effort = DEFAULT_EFFORT } = this.settings;
    // A region's rules are never listed, so there is no telling which of them have short premises.
    if (effort === 0 || maxPremise !== undefined) return undefined;
    this.#windowTables ??= new WindowTables(engine.domains.length);
    const dataflow = graphOf(this.netlist);
    return new Discovery(engine, { dataflow, kind, effort, tables: this.#windowTables, deadline });
  }

  /** The definitions that `compound` could not tabulate. None is known until that level has been compiled. */
  get untabulated(): Compounds['untabulated'] {
    return this.#compound?.untabulated ?? new Map();
  }

  compound(deadline = new Deadline()): CompoundNetwork {
    if (!this.#compound) {
      const compounds = tabulateCompounds(this.netlist, this.settings, deadline);
      // Inner instances come first, so that the smallest compound that can make a deduction is its reason.
      // Instances inside a library cell are left out, since the user sees the cell as one gate.
      const implied = this.netlist.scopes
        .filter((scope) => compounds.tables.has(scope.module) && (libraryCellOf(scope) ?? scope) === scope)
        .sort((a, b) => a.module.extent.cells - b.module.extent.cells)
        .flatMap((scope) => {
          const relation = compounds.tables.get(scope.module) as Relation;
          // An instance that only the clock drives has the same signals in every cycle, and needs only one constraint.
          return inEveryCycle(this.netlist, portSignals(scope))
            .filter((signals, cycle, all) => cycle === 0 || signals.some((signal, i) => signal !== all[0][i]))
            .map((signals) => ({ scope, relation, signals }));
        });
      const scopes = implied.map(({ scope }) => scope);
      const network =
        implied.length > 0
          ? deadline.prepare(() => networkOf(this.netlist, this.settings, implied, deadline))
          : this.network('basic', deadline);
      this.#compound = { ...compounds, network, scopes };
    }
    return this.#compound;
  }
}
