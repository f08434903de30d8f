import type { Signal } from '../module.js';
import type { Netlist } from '../netlist.js';
import { type NextStates, nextStatesOfCells } from './next-states.js';

const UNNAMED = -1;
const PORT = -2;

/** The name that each signal goes by. It keeps only where that is, since a report spells few of a million. */
export class PreferredNames {
  readonly nextStates: NextStates;
  /** For each signal, its name's scope and its entry among that module's names; or `PORT` and the port's index. */
  readonly #scopes: Int32Array;
  readonly #entries: Int32Array;
  readonly #renamed: ReadonlyMap<Signal, string>;

  constructor(readonly netlist: Netlist) {
    const { alphabets, scopes, top } = netlist;
    this.#scopes = new Int32Array(alphabets.length).fill(UNNAMED);
    this.#entries = new Int32Array(alphabets.length);
    const offer = (signal: Signal, scope: number, entry: number): void => {
      if (this.#scopes[signal] !== UNNAMED) return;
      this.#scopes[signal] = scope;
      this.#entries[signal] = entry;
    };
    for (let port = 0; port < top.ports.length; port++) offer(top.ports[port].signal, PORT, port);
    for (const [index, { module, signals }] of scopes.entries()) {
      const named = module.names.values();
      for (let entry = 0; entry < named.length; entry++) offer(signals[named[entry]], index, entry);
    }
    this.nextStates = nextStatesOfCells(netlist, (signal) => this.#spell(signal));
    this.#renamed = new Map(Array.from(this.nextStates.signals, ([name, signal]) => [signal, name]));
  }

  has(signal: Signal): boolean {
    return (this.#scopes[signal] ?? UNNAMED) !== UNNAMED;
  }

  get(signal: Signal): string | undefined {
    return this.#renamed.get(signal) ?? this.#spell(signal);
  }

  #spell(signal: Signal): string | undefined {
    if (!this.has(signal)) return undefined;
    const [scope, entry] = [this.#scopes[signal], this.#entries[signal]];
    if (scope === PORT) return this.netlist.top.ports[entry].name;
    const { prefix, module } = this.netlist.scopes[scope];
    return prefix + module.names.nameAt(entry);
  }
}
