import { figure } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import { MAX_BUS_WIDTH } from '../../../netlist/limits.js';
import type { Signal } from '../../../netlist/module.js';
import type { Control } from '../../../netlist/register.js';
import { assuming } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import { addMuxTree, type Gates } from '../../linking/gates.js';
import { isLikeVerilog, readsAsGate } from './four-values.js';

/** A bit of an expression. Constants stay digits until a gate needs them, so one evaluator serves parameters too. */
export type Bit = Signal | Digit;

/** Verilog sizes and signs an expression as a whole, before any of it is evaluated. */
export interface ExpressionType {
  readonly width: number;
  readonly isSigned: boolean;
}

export function widest(a: ExpressionType, b: ExpressionType): ExpressionType {
  return { width: Math.max(a.width, b.width), isSigned: a.isSigned && b.isSigned };
}

export function checkedWidth(width: number, at: Place): number {
  if (width <= MAX_BUS_WIDTH) return width;
  const message = `this is wider than the limit of ${figure(MAX_BUS_WIDTH)} bits`;
  throw new InputError({ message, at, hint: 'check the numbers, or split it into narrower vectors' });
}

export function isConstant(bits: readonly Bit[]): bits is Digit[] {
  return bits.every((bit) => typeof bit === 'string');
}

/** The number that some bits spell, lowest first, if all are 0 or 1. */
export function numberOf(bits: readonly Bit[], isSigned: boolean): bigint | undefined {
  if (!bits.every((bit) => bit === '0' || bit === '1')) return undefined;
  const value = BigInt(`0b0${bits.toReversed().join('')}`);
  return isSigned ? BigInt.asIntN(bits.length, value) : value;
}

export function digitsOf(value: bigint, width: number): Digit[] {
  return [...BigInt.asUintN(width, value).toString(2).padStart(width, '0')].reverse() as Digit[];
}

/** Cuts bits to a width, or pads them with 0 or with the highest. */
export function resized<T extends Bit>(bits: T[], width: number, repeatsHighest: boolean): (T | '0')[] {
  if (bits.length === width) return bits;
  const padding = (repeatsHighest ? bits.at(-1) : undefined) ?? '0';
  return Array.from({ length: width }, (_, index) => bits[index] ?? padding);
}

const OPTIMISTIC = {
  severity: 'note',
  message: 'a bit that an unknown index or shift selects is known where all choices agree, though a simulator gives x',
  assumption: assuming('index merges choices'),
} as const;

/** Gates over bits. Where all inputs are 0 or 1, on which every logic agrees, the result is a digit and no gate. */
export class BitGates {
  constructor(readonly gates: Gates) {}

  signal(bit: Bit, at: Place): Signal {
    return this.gates.signal(bit, at);
  }

  signals(bits: readonly Bit[], at: Place): Signal[] {
    return bits.map((bit) => this.signal(bit, at));
  }

  not(bit: Bit, at: Place): Bit {
    return bit === '0' ? '1' : bit === '1' ? '0' : this.gates.not(this.signal(bit, at), at);
  }

  /** `and`, `or`, `xor` or the negation of one, of any width. */
  apply(name: string, bits: readonly Bit[], at: Place): Bit {
    if (!bits.every((bit) => bit === '0' || bit === '1')) return this.gates.apply(name, this.signals(bits, at), at);
    const ones = bits.filter((bit) => bit === '1').length;
    const holds = name.endsWith('and') ? ones === bits.length : name.startsWith('x') ? ones % 2 === 1 : ones > 0;
    const isNegated = /^x?n/.test(name);
    return holds !== isNegated ? '1' : '0';
  }

  /** A word as a condition. */
  truth(bits: readonly Bit[], at: Place): Bit {
    return bits.length === 1 ? bits[0] : this.apply('or', bits, at);
  }

  /** The test of an `if`. In Verilog an unknown one is false; a logic with other values keeps it for a multiplexer. */
  condition(bits: readonly Bit[], at: Place): Bit {
    const truth = this.truth(bits, at);
    if (typeof truth === 'number') return this.tested({ signal: truth, isActiveHigh: true }, at).signal;
    return truth === '1' || !isLikeVerilog(this.gates.logic) ? truth : '0';
  }

  /** A control as an `if` sees it. */
  tested(control: Control, at: Place): Control {
    const { logic, wiring } = this.gates;
    if (!isLikeVerilog(logic)) return control;
    const signal = wiring.wire();
    wiring.gate(readsAsGate(logic, control.isActiveHigh ? '1' : '0'), [control.signal, signal], at);
    return { signal, isActiveHigh: true };
  }

  mux(select: Bit, low: Bit, high: Bit, at: Place): Bit {
    if ((select === '0' || select === '1') && isConstant([low, high])) return select === '1' ? high : low;
    return this.gates.mux(this.signal(select, at), this.signal(low, at), this.signal(high, at), at);
  }

  lookUp(selects: readonly Bit[], entry: (index: number) => Bit, at: Place): Bit {
    if (isLikeVerilog(this.gates.logic)) this.gates.notes.add({ ...OPTIMISTIC, at });
    return addMuxTree(this.gates, this.signals(selects, at), (index) => this.signal(entry(index), at), at);
  }

  compare(operator: string, a: readonly Bit[], b: readonly Bit[], at: Place): Bit {
    const [left, right] = [numberOf(a, false), numberOf(b, false)];
    if (left !== undefined && right !== undefined) return (left === right) === operator.startsWith('=') ? '1' : '0';
    return this.gates.compare(operator, a, b, at);
  }
}

/** For parameters, which the language works out in its own four values whatever the circuit's logic. */
export class ConstantGates extends BitGates {
  override not(bit: Bit, at: Place): Bit {
    return isUnknown(bit) ? 'x' : super.not(bit, at);
  }

  override apply(name: string, bits: readonly Bit[], at: Place): Bit {
    if (!isConstant(bits) || !bits.some(isUnknown)) return super.apply(name, bits, at);
    const withUnknownsAs = (digit: Digit): Bit[] => bits.map((bit) => (isUnknown(bit) ? digit : bit));
    const low = super.apply(name, withUnknownsAs('0'), at);
    const high = super.apply(name, withUnknownsAs('1'), at);
    return low === high && !name.startsWith('x') ? low : 'x';
  }

  override mux(select: Bit, low: Bit, high: Bit, at: Place): Bit {
    if (!isUnknown(select) || !isConstant([low, high])) return super.mux(select, low, high, at);
    return low === high ? low : 'x';
  }

  override compare(operator: string, a: readonly Bit[], b: readonly Bit[], at: Place): Bit {
    if (!isConstant(a) || !isConstant(b)) return super.compare(operator, a, b, at);
    const differs = (bit: Digit, index: number): Bit =>
      operator.length === 2 ? this.apply('xor', [bit, b[index]], at) : bit === b[index] ? '0' : '1';
    return this.apply(operator.startsWith('!') ? 'or' : 'nor', a.map(differs), at);
  }
}

function isUnknown(bit: Bit): boolean {
  return bit === 'x' || bit === 'z';
}
