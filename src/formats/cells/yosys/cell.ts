import { quoted } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import { parseBit } from '../../../netlist/buses.js';
import type { Signal } from '../../../netlist/module.js';
import { type Diagnostic, InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import { checkWidth, unknownPin } from '../../linking/connect.js';
import type { BuildContext, Connection, Use } from '../../linking/definition.js';
import type { Gates } from '../../linking/gates.js';

/** What one of Yosys's own types of cell does. */
export interface CellType {
  /** The pins in positional order, split by spaces. Left out for a type that is skipped or refused. */
  readonly pins?: string;
  add(cell: YosysCell): void;
}

/** An instance of one of Yosys's own types, in any format. Every list of signals has its lowest bit first. */
export class YosysCell {
  readonly gates: Gates;
  readonly at: Place;
  /** BLIF has a connection for each bit of a pin; the other formats have one in all. */
  readonly #pins = new Map<string, { index: number; connection: Connection }[]>();

  constructor(
    readonly context: BuildContext,
    readonly use: Use,
    type: CellType,
  ) {
    this.gates = context.gates;
    this.at = use.at;
    if (type.pins === undefined) return;
    const pins = type.pins.split(' ');
    for (const pin of pins) this.#pins.set(pin, []);
    for (const connection of use.connections) {
      const name = typeof connection.pin === 'number' ? (pins[connection.pin] ?? '') : connection.pin;
      const { bus, index } = parseBit(name) ?? { bus: name, index: 0 };
      const parts = this.#pins.get(bus);
      if (!parts) throw unknownPin(use, connection, pins);
      parts.push({ index, connection });
    }
  }

  /** With a `width`, the pin must have as many bits. */
  input(pin: string, width?: number): Signal[] {
    return this.#signals(pin, 'in', width);
  }

  /** Like `input`, but a constant is left as its digit, where the file has it as one. */
  bits(pin: string): (Signal | Digit)[] {
    const [only, another] = this.#pins.get(pin) ?? [];
    const digits = another ? undefined : only?.connection.digits;
    if (digits?.every((digit) => digit !== undefined)) return [...digits];
    return this.input(pin).map((signal, index) => digits?.[index] ?? signal);
  }

  output(pin: string, width?: number): Signal[] {
    return this.#signals(pin, 'out', width);
  }

  bit(pin: string): Signal {
    return this.input(pin, 1)[0];
  }

  /** Pads an operand with zeros or with its sign, or cuts it. */
  resize<Bit extends Signal | Digit>(bits: readonly Bit[], width: number, isSigned: boolean): (Bit | Signal)[] {
    const padding = (): Bit | Signal => (isSigned ? bits.at(-1) : undefined) ?? this.gates.constant('0', this.at);
    return Array.from({ length: width }, (_, bit) => bits[bit] ?? padding());
  }

  /** Drives a pin with values. Any bits beyond them are 0. */
  drive(pin: string, values: readonly Signal[]): void {
    const nets = this.output(pin);
    const padded = this.resize(values, nets.length, false);
    for (const [bit, net] of nets.entries()) this.context.wiring.assign(net, padded[bit], this.at);
  }

  /** Says that the gates between these signals are this one cell, so that faults sit on its pins. */
  markAsOneGate(inputs: readonly Signal[], output: Signal): void {
    this.context.wiring.builder.composites.push({ inputs, output });
  }

  /** A parameter's digit, counted from the lowest. A flag that is left out has the value of Yosys's own model. */
  digit(name: string, index = 0, fallback?: Digit): Digit {
    return (this.#digits(name, fallback).at(-1 - index) ?? '0') as Digit;
  }

  number(name: string): number {
    return Number.parseInt(this.#digits(name), 2) || 0;
  }

  #digits(name: string, fallback?: Digit): string {
    const digits = this.use.parameters.find(({ key }) => key === name)?.value?.digits;
    const value = digits ?? (this.use.hidesParameters ? undefined : fallback);
    if (value === undefined) throw new InputError(this.lacking(name));
    return value;
  }

  lacking(parameter: string): Diagnostic {
    return {
      message: `this ${quoted(this.use.type)} lacks a number for its parameter ${parameter}`,
      at: this.at,
      hint: `have Yosys write the file again, with its parameters${this.use.hidesParameters ? ': write_blif -param' : ''}`,
    };
  }

  #signals(pin: string, direction: 'in' | 'out', width: number | undefined): Signal[] {
    const parts = (this.#pins.get(pin) ?? []).sort((a, b) => a.index - b.index);
    if (parts.some(({ index }, position) => index !== position)) {
      const message = `a bit of pin ${quoted(pin)} is connected twice, or left out`;
      throw new InputError({ message, at: this.at, hint: 'connect each bit once' });
    }
    const signals = parts.flatMap(({ connection }) => connection.signals(direction, parts.length > 1 ? 1 : width));
    if (parts.length === 0 && direction === 'in' && width === undefined) {
      const message = `pin ${quoted(pin)} of ${quoted(this.use.type)} is not connected`;
      throw new InputError({ message, at: this.at, hint: 'connect every input' });
    }
    if (width === undefined) return signals;
    if (signals.length === 0 && direction === 'out')
      return Array.from({ length: width }, () => this.context.wiring.wire());
    checkWidth(this.use, pin, signals.length, width, parts[0]?.connection);
    return signals;
  }
}
