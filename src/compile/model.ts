import type { Deadline } from '../base/deadline.js';
import type { Network } from '../engine/network.js';
import { type Netlist, portSignals, type Scope } from '../netlist/netlist.js';
import { type Compounds, tabulateCompounds } from './compounds.js';
import { networkOf } from './constraints.js';
import type { RuleChoice } from './propagators.js';

export type PropagationLevel = 'basic' | 'compound';

export interface CompoundNetwork extends Compounds {
  readonly network: Network;
  /** The instance behind each implied constraint. */
  readonly scopes: readonly Scope[];
}

/** A netlist compiled for one choice of rules. Each level is compiled when first asked for, and serves any query. */
export class Model {
  #basic: Network | undefined;
  #compound: CompoundNetwork | undefined;

  constructor(
    readonly netlist: Netlist,
    readonly choice: RuleChoice = { kind: 'inclusion' },
  ) {}

  network(level: PropagationLevel, deadline?: Deadline): Network {
    if (level === 'compound') return this.compound(deadline).network;
    this.#basic ??= networkOf(this.netlist, this.choice, [], deadline);
    return this.#basic;
  }

  compound(deadline?: Deadline): CompoundNetwork {
    if (!this.#compound) {
      const compounds = tabulateCompounds(this.netlist, deadline);
      // Inner instances come first, so that the smallest compound that can make a deduction is its reason.
      const scopes = this.netlist.scopes
        .filter(({ module }) => compounds.tables.has(module))
        .sort((a, b) => a.module.extent.cells - b.module.extent.cells);
      const implied = scopes.flatMap((scope) => {
        const relation = compounds.tables.get(scope.module);
        return relation ? { relation, signals: portSignals(scope) } : [];
      });
      const network =
        implied.length > 0 ? networkOf(this.netlist, this.choice, implied, deadline) : this.network('basic', deadline);
      this.#compound = { ...compounds, network, scopes };
    }
    return this.#compound;
  }
}
