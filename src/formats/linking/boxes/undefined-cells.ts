import { remember } from '../../../base/caches.js';
import { counted, figure, listed, listedBriefly, quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { assuming } from '../../../source/assumption.js';
import type { Diagnostic, Note } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { didYouMean } from '../../../source/near-names.js';
import type { Use } from '../definition.js';
import { supplyNamed } from '../nets/supplies.js';
import type { SupplyLevel, Wiring } from '../nets/wiring.js';

interface Tally {
  readonly first: Use;
  count: number;
}

/** The cells that no file defines. A cell that touches only supplies is a fill, a tap or a decap, and is dropped. */
export class UndefinedCells {
  readonly #dropped = new Map<string, Tally>();
  readonly #refused = new Map<string, Tally>();

  add(wiring: Wiring, use: Use): void {
    const supplies = this.#refused.has(use.type) ? undefined : suppliesOf(wiring, use);
    for (const [net, level] of supplies ?? []) wiring.supplies.add(net, level, use.at);
    remember(supplies ? this.#dropped : this.#refused, use.type, () => ({ first: use, count: 0 })).count++;
  }

  /** Where logic drives a supply, that net may be data, and a cell on it may well do something. */
  note(switchesSupply: boolean): Note | undefined {
    const tallies = mostUsedFirst(this.#dropped);
    if (tallies.length === 0) return undefined;
    const total = tallies.reduce((sum, { count }) => sum + count, 0);
    const what = total === 1 ? 'touches only supplies, and is' : 'touch only supplies, and are';
    return {
      severity: 'note',
      message: `${counted(total, 'undefined cell')} ${what} dropped: ${listOf(tallies)}`,
      at: tallies[0].first.at,
      assumption: switchesSupply ? assuming('dropped cells do nothing', [...this.#dropped.keys()]) : undefined,
    };
  }

  /** `defined` are the names to suggest from. `idle` names the libraries, if the design used no cell of theirs. */
  fault(defined: Iterable<string>, idle: readonly string[]): Diagnostic | undefined {
    const tallies = mostUsedFirst(this.#refused);
    if (tallies.length === 0) return undefined;
    const { type, at, suggestion } = tallies[0].first;
    const isOne = tallies.length === 1;
    const [them, their] = isOne ? ['it', 'its'] : ['them', 'their'];
    const boxes = option('blackbox', isOne ? [type] : { placeholder: 'NAME,NAME' });
    const lack = idle.length > 0 ? `none of this netlist's cells is in ${listed(idle, 'or')}; ` : '';
    const remedy = phrase`${lack}define ${them} with ${option('lib', { placeholder: 'FILE' })} (Liberty, genlib, Verilog or BLIF), or leave ${their} pins free with ${boxes}`;
    const near = suggestion ?? didYouMean(type, defined);
    return {
      message: isOne
        ? `undefined cell ${quoted(type)}`
        : `${figure(tallies.length)} undefined cells: ${listOf(tallies)}`,
      at,
      hint: near ? phrase`${near} If not, ${remedy}` : remedy,
    };
  }
}

/** An instance's nets with their levels, if every one is a supply, judging by the pin's name or the net's. */
function suppliesOf(wiring: Wiring, { connections, wildcard }: Use): [Signal, SupplyLevel][] | undefined {
  if (wildcard) return undefined;
  const levelOf = (net: Signal): SupplyLevel | undefined => {
    const known = wiring.supplies.levelOf(net);
    if (known) return known;
    for (const [name, signal] of wiring.builder.names) if (signal === net) return supplyNamed(name);
    return undefined;
  };
  const supplies: [Signal, SupplyLevel][] = [];
  for (const connection of connections) {
    for (const net of connection.signals('in')) {
      const level = supplyNamed(String(connection.pin)) ?? levelOf(net);
      if (!level) return undefined;
      supplies.push([net, level]);
    }
  }
  return supplies;
}

function mostUsedFirst(tallies: ReadonlyMap<string, Tally>): Tally[] {
  return [...tallies.values()].sort((a, b) => b.count - a.count);
}

function listOf(tallies: readonly Tally[]): string {
  return listedBriefly(tallies.map(({ first, count }) => `${quoted(first.type)} (${figure(count)})`));
}
