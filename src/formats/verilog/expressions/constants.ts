import type { Digit } from '../../../logic/special-gates.js';
import type { Place } from '../../../source/source.js';
import { type Bit, BitGates, isConstant } from './bits.js';

/** For parameters, which the language works out in its own four values whatever the circuit's logic. */
export class ConstantGates extends BitGates {
  override not(bit: Bit, at: Place): Bit {
    return isUnknown(bit) ? 'x' : super.not(bit, at);
  }

  override apply(name: string, bits: readonly Bit[], at: Place): Bit {
    if (!isConstant(bits) || !bits.some(isUnknown)) return super.apply(name, bits, at);
    const [low, high] = (['0', '1'] as const).map((digit) =>
      super.apply(
        name,
        bits.map((bit) => (isUnknown(bit) ? digit : bit)),
        at,
      ),
    );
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
