import { remember } from '../../base/caches.js';
import { NameTable } from '../../base/name-table.js';
import { Gate } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import type { ModuleBuilder } from '../../netlist/module-builder.js';
import type { Parsed, StatementShape } from '../parsing/shape.js';
import type { Callee } from './callee.js';
import type { SignalChecks } from './signal-checks.js';
import type { Statement } from './syntax.js';

/** Where a statement has its gate's name, and its pins with the output last. */
interface Positions {
  readonly gate: number;
  readonly pins: readonly number[];
}

/** Nearly all of a large netlist is `y = and(a, b)`. This adds such statements from their tokens, with no tree. */
export class PlainGates {
  readonly #positions = new Map<StatementShape<Statement>, Positions | null>();
  readonly #names = new NameTable();
  readonly #callees: (Callee | undefined)[] = [];

  constructor(
    readonly builder: ModuleBuilder,
    readonly checks: SignalChecks,
    readonly calleeNamed: (name: string) => Callee | undefined,
  ) {}

  /** Returns false, and does nothing, for any other statement. No name in it may be a bus. */
  add({ shape, tokens, start }: Parsed<Statement>): boolean {
    const positions = remember(this.#positions, shape, positionsIn);
    if (!positions) return false;
    const at = tokens.place(start + positions.gate);
    const { text } = at.source;
    const index = this.#names.intern(text, at.offset, at.offset + at.length, this.#callees.length);
    if (index === this.#callees.length) this.#callees.push(this.calleeNamed(this.#names.nameAt(index)));
    const gate = this.#callees[index]?.target;
    const { length } = positions.pins;
    if (!(gate instanceof Gate) || (gate.inputCount === 2 ? length < 3 : length !== gate.arity)) return false;

    const pins = new Array<Signal>(length);
    for (let pin = 0; pin < length; pin++) {
      const place = tokens.place(start + positions.pins[pin]);
      pins[pin] = this.builder.signal(text, place.offset, place.offset + place.length);
      this.checks.claim(pins[pin], gate.alphabet, place);
      if (pin < length - 1) this.checks.read(pins[pin], place);
      else this.checks.assign(pins[pin], place);
    }
    this.builder.gate(gate, pins, at);
    return true;
  }
}

function positionsIn({ label, targets, value }: StatementShape<Statement>): Positions | null {
  if (label || targets.length !== 1 || value.kind !== 'call') return null;
  const pins = [...value.args, ...targets];
  const names = pins.flatMap((pin) => (pin.kind === 'reference' && !pin.from ? pin.name.position : []));
  return names.length === pins.length ? { gate: value.name.position, pins: names } : null;
}
