import { memoised } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { baseOf, type Netlist, type Scope } from '../../netlist/netlist.js';
import { Leaves } from '../../render/components/leaves.js';
import { widthOf } from '../../render/lines.js';
import { gatherBuses, isBus, listSignals, portLabel, type SignalRow } from '../../render/signal-rows.js';

export interface ListRow extends SignalRow {
  /** For a bit, the index of its bus's row. */
  readonly bus?: number;
  /** The signal lies within a library cell, and is listed only when it is asked for. */
  readonly isInner?: boolean;
}

/** Every row that the list can show: ports, registers, other names, then unnamed signals. Bits follow their bus. */
export class Listing {
  readonly rows: ListRow[] = [];
  /** The widest entries, so that the columns stand still while the list scrolls. */
  readonly widest = { name: 0, port: 0, value: 0, word: 0 };
  /** For each signal, its first row. */
  readonly #indexes: Int32Array;
  readonly #leaves: Leaves;

  static readonly of = (view: Netlist): Listing => Listing.#ofBase(baseOf(view));
  static readonly #ofBase = memoised((netlist: Netlist) => new Listing(netlist));

  private constructor(netlist: Netlist) {
    const { alphabets, top } = netlist;
    const names = Names.of(netlist);
    this.#indexes = new Int32Array(alphabets.length).fill(NONE);
    this.#leaves = Leaves.of(netlist);
    const isInner = (signal: Signal): boolean => this.#leaves.enclosing(signal) !== undefined;
    // An output port is labelled `out` even if it is also a register's output.
    const ports = new Map(top.ports.map(({ name, direction }) => [name, portLabel(direction)]));
    const listed = listSignals(netlist).flatMap((entry) =>
      isInner(entry.signal) ? [] : { ...entry, port: ports.get(entry.name) ?? entry.port },
    );
    listed.sort((a, b) => Number(ports.has(b.name)) - Number(ports.has(a.name)));
    for (const row of gatherBuses(netlist, listed)) {
      const bus = this.rows.length;
      this.#add(row);
      if (isBus(row)) for (const bit of row.bits) this.#add({ name: bit.name, port: row.port, bits: [bit], bus });
    }
    for (let signal = 0; signal < alphabets.length; signal++) {
      if (this.#indexes[signal] !== NONE) continue;
      const bits = [{ name: names.address(signal), signal }];
      this.#add({ name: names.name(signal), port: '', bits, isInner: isInner(signal) });
    }
    for (const alphabet of new Set(alphabets)) this.#widen('value', widthOf(alphabet.format(alphabet.full)));
  }

  indexOf(signal: Signal): number {
    return this.#indexes[signal];
  }

  /** The outermost scope that has a signal, but never a library cell. */
  homeOf(signal: Signal): Scope {
    return this.#leaves.enclosing(signal)?.holder ?? this.#leaves.homeOf(signal);
  }

  #add(row: ListRow): void {
    if (isBus(row)) this.#widen('word', row.bits.length);
    else if (this.#indexes[row.bits[0].signal] === NONE) this.#indexes[row.bits[0].signal] = this.rows.length;
    if (!row.isInner) this.#widen('name', widthOf(row.name) + (isBus(row) || row.bus !== undefined ? 2 : 0));
    this.#widen('port', row.port.length);
    this.rows.push(row);
  }

  #widen(column: keyof Listing['widest'], width: number): void {
    this.widest[column] = Math.max(this.widest[column], width);
  }
}
