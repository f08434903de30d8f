// A sheet is the connectivity of one level of a drawing, before anything has a position. Once it is built, every pin has
// a side, and every wire has an east pin to start from.

import { remember } from '../../base/caches.js';
import { figure } from '../../base/words.js';
import type { Port, Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import type { Occurrence } from '../components/frames.js';
import type { ModulePin } from '../components/pins.js';
import type { Piece } from './piece.js';

/** A drawing flows from west to east: wires start at east pins and end at west ones. */
export type SheetSide = 'west' | 'east';

export interface SheetPin {
  readonly wire: SheetWire;
  /** The name of its column or its port, or else a note to write beside it. */
  readonly name: string;
  /** Undefined for a pin with no direction, until `orient` chooses a side. */
  side: SheetSide | undefined;
  readonly marks?: Pick<ModulePin, 'isClock' | 'isActiveLow' | 'isBidirectional'>;
}

/** A signal, as far as it runs within one sheet. */
export interface SheetWire {
  /** The view's signal. */
  readonly signal: Signal;
  /** What the sheet's own module calls it. */
  readonly name: string | undefined;
  readonly pins: SheetPin[];
}

/** Why a wire ends where there is no gate. */
export type Role = 'port' | 'undirected port' | 'frame port' | 'cut' | 'loose end';

export type SheetPart = { readonly pins: readonly SheetPin[] } & (
  | ({ readonly kind: 'leaf' } & Occurrence)
  | { readonly kind: 'instance'; readonly scope: Scope; readonly inside?: Sheet }
  | { readonly kind: 'terminal'; readonly role: Role }
);

/** The top, or the inside of one open instance: what is there, but not yet where. */
export interface Sheet {
  readonly parts: readonly SheetPart[];
  readonly wires: readonly SheetWire[];
}

export function hasRole(part: SheetPart, ...roles: Role[]): boolean {
  return part.kind === 'terminal' && roles.includes(part.role);
}

/** The top, seen as an open instance. */
export function topOf(sheet: Sheet, { scopes }: Netlist): SheetPart {
  return { kind: 'instance', scope: scopes[0], inside: sheet, pins: [] };
}

/** The parts of a sheet and of all the sheets inside it. */
export function allParts({ parts }: Sheet): SheetPart[] {
  return parts.flatMap((part) => (part.kind === 'instance' && part.inside ? [part, ...allParts(part.inside)] : part));
}

export function pinOwners(parts: readonly SheetPart[]): Map<SheetPin, SheetPart> {
  return new Map(parts.flatMap((part) => part.pins.map((pin) => [pin, part] as const)));
}

const SIDES: Readonly<Record<Port['direction'], SheetSide | undefined>> = { in: 'west', out: 'east', none: undefined };
const OPPOSITE: Readonly<Record<SheetSide, SheetSide>> = { west: 'east', east: 'west' };

/** What stands in a drawing of the piece, and what is joined to what. Instances are opened `levels` deep. */
export function sheetOf(piece: Piece, levels: number): Sheet {
  return new SheetBuilder(piece, piece.frames.base.scopes[0]).build(levels);
}

/** A signal, by the number that the scope's module has for it, in one cycle. */
interface Net {
  readonly local: Signal;
  readonly cycle: number;
}

class SheetBuilder {
  readonly #parts: SheetPart[] = [];
  readonly #wires = new Map<string, SheetWire & Net>();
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
  build(levels: number, outside?: readonly SheetPin[]): Sheet {
    if (outside) this.#addFramePorts(outside);
    else this.#addTopPorts();
    this.#addLeaves();
    this.#addInstances();
    this.#addCutReaders();
    this.#dropIdleSupplies();
    orient(this.#parts);
    this.#endLooseWires();
    const parts = this.#parts.map((part) =>
      part.kind === 'instance' && levels > 0
        ? { ...part, inside: new SheetBuilder(this.piece, part.scope).build(levels - 1, part.pins) }
        : part,
    );
    return { parts, wires: [...this.#wires.values()] };
  }

  #pin({ local, cycle }: Net, name: string, side: SheetSide | undefined): SheetPin {
    const wire = remember(this.#wires, `${local}@${cycle}`, () => {
      const own = this.#names.get(local);
      const signal = this.piece.frames.signalAt(this.scope.signals[local], cycle);
      return { local, cycle, signal, name: own && this.piece.frames.nameAt(own, cycle), pins: [] };
    });
    const pin = { wire, name, side };
    wire.pins.push(pin);
    return pin;
  }

  #addTerminal(role: Role, net: Net, side: SheetSide | undefined, name = ''): void {
    this.#parts.push({ kind: 'terminal', role, pins: [this.#pin(net, name, side)] });
  }

  #addTopPorts(): void {
    for (const { name, direction, signal: local } of this.scope.module.ports) {
      const side = SIDES[direction];
      const role = side ? 'port' : 'undirected port';
      for (const cycle of this.piece.cyclesOf(local))
        this.#addTerminal(role, { local, cycle }, side && OPPOSITE[side], this.piece.frames.nameAt(name, cycle));
    }
  }

  #addFramePorts(outside: readonly SheetPin[]): void {
    for (const [i, { name, signal, cycle }] of this.#drawnPorts(this.scope).entries()) {
      this.#addTerminal('frame port', { local: signal, cycle }, OPPOSITE[outside[i].side as SheetSide], name);
    }
  }

  #addLeaves(): void {
    for (const { component, cycle, pins: placed } of this.piece.placementsIn(this.scope)) {
      const pins = placed.map((pin) => {
        // An asynchronous control affects a register both in its own cycle and from the one before.
        const isRepeated = placed.some((other) => other.name === pin.name && other.cycle !== pin.cycle);
        const name = isRepeated ? this.piece.frames.nameAt(pin.name, pin.cycle) : pin.name;
        return Object.assign(this.#pin(pin, name, SIDES[pin.direction]), { marks: pin });
      });
      this.#parts.push({ kind: 'leaf', component, cycle, pins });
    }
  }

  #addInstances(): void {
    for (const [i, scope] of this.scope.children.entries()) {
      if (!this.piece.scopes.has(scope)) continue;
      const signals = this.scope.module.instances[i].pins;
      const pins = this.#drawnPorts(scope).map(({ index, name, direction, cycle }) =>
        this.#pin({ local: signals[index], cycle }, name, SIDES[direction]),
      );
      this.#parts.push({ kind: 'instance', scope, pins });
    }
  }

  /** Ports that are tied inside an instance are one wire outside it too, so only one is drawn: an input, if any is. */
  #drawnPorts({ module, signals }: Scope): (Port & { index: number; cycle: number })[] {
    const chosen = new Map<Signal, Port & { index: number }>();
    for (const [index, port] of module.ports.entries()) {
      if (!chosen.has(port.signal) || port.direction === 'in') chosen.set(port.signal, { ...port, index });
    }
    return [...chosen.values()].flatMap((port) =>
      this.piece.cyclesOf(signals[port.signal]).map((cycle) => ({ ...port, cycle })),
    );
  }

  #addCutReaders(): void {
    for (const { signal, cycle, count } of this.piece.cutReadersIn(this.scope)) {
      this.#addTerminal('cut', { local: this.scope.signals.indexOf(signal), cycle }, 'west', `+${figure(count)}`);
    }
  }

  /** Symbols have no supply pins, so a supply port would only dangle. */
  #dropIdleSupplies(): void {
    for (const { signal, supply } of this.scope.parent ? [] : this.scope.module.ports) {
      const key = `${signal}@0`;
      const pins = supply === undefined ? undefined : this.#wires.get(key)?.pins;
      if (pins?.length !== 1) continue;
      const port = this.#parts.findIndex((part) => part.pins[0] === pins[0]);
      this.#parts.splice(port, 1);
      this.#wires.delete(key);
    }
  }

  /** Wires run from east pins to west ones. So each wire needs a start, and several starts need somewhere to meet. */
  #endLooseWires(): void {
    for (const wire of this.#wires.values()) {
      const starts = wire.pins.filter(({ side }) => side === 'east').length;
      const timed = { signal: this.scope.signals[wire.local], cycle: wire.cycle };
      if (starts === 0) this.#addTerminal(this.piece.isCutOff(timed) ? 'cut' : 'loose end', wire, 'east');
      if (starts > 1 && starts === wire.pins.length) this.#addTerminal('loose end', wire, 'west');
    }
  }
}

/**
 * Gives a side to each pin that has no direction. Parts are visited breadth first, and a wire starts at the first
 * part that it meets, so neighbours land in neighbouring columns and no wire runs backwards.
 */
function orient(parts: readonly SheetPart[]): void {
  const owners = pinOwners(parts);
  const choose = (pin: SheetPin): void => {
    pin.side ??= pin.wire.pins.some(({ side }) => side === 'east') ? 'west' : 'east';
  };
  const inner = parts.filter(({ kind }) => kind !== 'terminal');
  const seen = new Set<SheetPart>();
  for (const start of inner) {
    if (seen.has(start)) continue;
    // A port that only the first pin uses goes to the west, so that `line(p, q)` is drawn as p, line, q.
    const [first] = start.pins;
    const port = first?.wire.pins.find((pin) => owners.get(pin)?.kind === 'terminal');
    if (port && first.side === undefined && first.wire.pins.length === 2) choose(port);

    const queue = new Set([start]);
    for (const part of queue) {
      seen.add(part);
      part.pins.forEach(choose);
      for (const pin of part.pins.flatMap(({ wire }) => wire.pins)) {
        const neighbour = owners.get(pin) as SheetPart;
        if (neighbour.kind !== 'terminal') queue.add(neighbour);
      }
    }
  }
  for (const pin of owners.keys()) choose(pin);
}
