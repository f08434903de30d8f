import { remember } from '../../base/remember.js';
import { parseBit } from '../../netlist/buses.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/names.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { widthOf } from '../../report/lines.js';
import { gatherBuses, listSignals, type SignalRow } from '../../report/signal-rows.js';

export interface Row extends SignalRow {
  /** For a bit, the index of its bus's row. */
  readonly bus?: number;
}

const listings = new WeakMap<Netlist, Listing>();

/** Every row that the list can show: the ports, the other names, then the unnamed signals. Bits follow their bus. */
export class Listing {
  readonly rows: Row[] = [];
  /** The widest entries, so that the columns stand still while the list scrolls. */
  readonly widest = { name: 0, port: 0, value: 0, word: 0 };
  /** For each signal, its first row. */
  readonly #indexes: Int32Array;
  /** For each signal, the outermost scope that has it. */
  readonly #homes: Scope[];

  static of(netlist: Netlist): Listing {
    return remember(listings, netlist, () => new Listing(netlist));
  }

  private constructor(netlist: Netlist) {
    const { alphabets, scopes } = netlist;
    const names = Names.of(netlist);
    this.#indexes = new Int32Array(alphabets.length).fill(-1);
    for (const row of gatherBuses(netlist, listSignals(netlist))) {
      const bus = this.rows.length;
      this.#add(row);
      if (isBus(row)) for (const bit of row.bits) this.#add({ name: bit.name, port: row.port, bits: [bit], bus });
    }
    for (let signal = 0; signal < alphabets.length; signal++) {
      if (this.#indexes[signal] >= 0) continue;
      this.#add({ name: names.name(signal), port: '', bits: [{ name: names.address(signal), signal }] });
    }
    for (const alphabet of new Set(alphabets)) this.#widen('value', widthOf(alphabet.format(alphabet.full)));
    this.#homes = new Array(alphabets.length);
    for (const scope of scopes) for (const signal of scope.signals) this.#homes[signal] ??= scope;
  }

  indexOf(signal: Signal): number {
    return this.#indexes[signal];
  }

  homeOf(signal: Signal): Scope {
    return this.#homes[signal];
  }

  #add(row: Row): void {
    if (isBus(row)) this.#widen('word', row.bits.length);
    else if (this.#indexes[row.bits[0].signal] < 0) this.#indexes[row.bits[0].signal] = this.rows.length;
    this.#widen('name', widthOf(row.name) + (isBus(row) || row.bus !== undefined ? 2 : 0));
    this.#widen('port', row.port.length);
    this.rows.push(row);
  }

  #widen(column: keyof Listing['widest'], width: number): void {
    this.widest[column] = Math.max(this.widest[column], width);
  }
}

export function isBus({ bits }: SignalRow): boolean {
  return bits.length > 1;
}

/** `a`, for the row `a[7:0]`. */
export function busName({ name, bits }: SignalRow): string {
  return parseBit(bits[0].name)?.bus ?? name;
}
