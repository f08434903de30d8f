import { remember } from '../../base/remember.js';
import { figure } from '../../base/words.js';
import { directionOf, type Port, type Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';
import { orient } from './orient.js';
import type { Part, Pin, Role, Sheet, Side, Wire } from './parts.js';
import type { Piece } from './piece.js';

const SIDES: Readonly<Record<Port['direction'], Side | undefined>> = { in: 'west', out: 'east', none: undefined };
const OPPOSITE: Readonly<Record<Side, Side>> = { west: 'east', east: 'west' };

/** What stands in a drawing of the piece, and what is joined to what. Instances are opened `levels` deep. */
export function sheetOf(piece: Piece, levels: number): Sheet {
  return new SheetBuilder(piece, piece.netlist.scopes[0]).build(levels);
}

/** Signals here have the numbers of the scope's module. */
class SheetBuilder {
  readonly #parts: Part[] = [];
  readonly #wires = new Map<Signal, Wire>();
  readonly #names = new Map<Signal, string>();

  constructor(
    readonly piece: Piece,
    readonly scope: Scope,
  ) {
    const { ports, names } = scope.module;
    for (const [name, signal] of [...ports.map(({ name, signal }) => [name, signal] as const), ...names]) {
      if (!this.#names.has(signal)) this.#names.set(signal, name);
    }
  }

  /** `outside` holds the pins of the frame, if the scope is an instance. */
  build(levels: number, outside?: readonly Pin[]): Sheet {
    if (outside) this.#addFramePorts(outside);
    else this.#addTopPorts();
    this.#addFlipFlops();
    this.#addCells();
    this.#addInstances();
    this.#addCutReaders();
    orient(this.#parts);
    this.#endLooseWires();
    const parts = this.#parts.map((part) =>
      part.kind === 'instance' && levels > 0
        ? { ...part, inside: new SheetBuilder(this.piece, part.scope).build(levels - 1, part.pins) }
        : part,
    );
    return { parts, wires: [...this.#wires.values()] };
  }

  #isDrawn(signal: Signal): boolean {
    return this.piece.signals[this.scope.signals[signal]] === 1;
  }

  #wire(signal: Signal): Wire {
    return remember(this.#wires, signal, () => ({
      signal: this.scope.signals[signal],
      name: this.#names.get(signal),
      pins: [],
    }));
  }

  #pin(signal: Signal, name: string, side: Side | undefined): Pin {
    const pin = { wire: this.#wire(signal), name, side };
    pin.wire.pins.push(pin);
    return pin;
  }

  #addTerminal(role: Role, signal: Signal, side: Side | undefined, name = ''): void {
    if (this.#isDrawn(signal)) this.#parts.push({ kind: 'terminal', role, pins: [this.#pin(signal, name, side)] });
  }

  #addTopPorts(): void {
    for (const { name, direction, signal } of this.scope.module.ports) {
      const side = SIDES[direction];
      this.#addTerminal(side ? 'port' : 'undirected port', signal, side && OPPOSITE[side], name);
    }
  }

  #addFramePorts(outside: readonly Pin[]): void {
    for (const [i, { name, signal }] of this.#drawnPorts(this.scope).entries()) {
      this.#addTerminal('frame port', signal, OPPOSITE[outside[i].side as Side], name);
    }
  }

  #addFlipFlops(): void {
    for (const { d, q } of this.scope.module.registers) {
      this.#addTerminal('flip-flop', q, 'east');
      this.#addTerminal('flip-flop', d, 'west', `next ${this.#names.get(q) ?? 'state'}`);
    }
  }

  #addCells(): void {
    const { cellScopes, scopes } = this.piece.netlist;
    // The cells of a scope lie together in the netlist, in its module's order.
    const first = cellScopes.indexOf(scopes.indexOf(this.scope));
    const { cells } = this.scope.module;
    for (let i = 0; i < cells.count; i++) {
      if (!this.piece.cells[first + i]) continue;
      const relation = cells.relation(i);
      const pins = Array.from(cells.pins.at(i), (signal, column) =>
        this.#pin(signal, relation.columns[column].name, SIDES[directionOf(relation, column)]),
      );
      this.#parts.push({ kind: 'cell', cell: first + i, pins });
    }
  }

  #addInstances(): void {
    for (const [i, scope] of this.scope.children.entries()) {
      if (!this.piece.scopes.has(scope)) continue;
      const signals = this.scope.module.instances[i].pins;
      const pins = this.#drawnPorts(scope).map(({ index, name, direction }) =>
        this.#pin(signals[index], name, SIDES[direction]),
      );
      this.#parts.push({ kind: 'instance', scope, pins });
    }
  }

  /** Ports that are tied inside an instance are one wire outside it too, so only one is drawn: an input, if any is. */
  #drawnPorts({ module, signals }: Scope): (Port & { index: number })[] {
    const chosen = new Map<Signal, Port & { index: number }>();
    for (const [index, port] of module.ports.entries()) {
      const isBetter = !chosen.has(port.signal) || port.direction === 'in';
      if (isBetter && this.piece.signals[signals[port.signal]]) chosen.set(port.signal, { ...port, index });
    }
    return [...chosen.values()];
  }

  #addCutReaders(): void {
    for (const [signal, count] of this.piece.cutReaders.get(this.scope) ?? []) {
      this.#addTerminal('cut', this.scope.signals.indexOf(signal), 'west', `+${figure(count)}`);
    }
  }

  /** Wires are routed from east pins to west ones. So each needs a start, and several starts need somewhere to meet. */
  #endLooseWires(): void {
    for (const [signal, wire] of this.#wires) {
      const starts = wire.pins.filter(({ side }) => side === 'east').length;
      if (starts === 0) this.#addTerminal(this.piece.cutDrivers.has(wire.signal) ? 'cut' : 'loose end', signal, 'east');
      if (starts > 1 && starts === wire.pins.length) this.#addTerminal('loose end', signal, 'west');
    }
  }
}
