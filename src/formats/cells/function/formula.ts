import type { Signal } from '../../../netlist/module.js';

/** A Boolean function of a cell's signals. A part may be shared by several others. */
export type Formula =
  | { readonly kind: 'signal'; readonly signal: Signal }
  | { readonly kind: 'and' | 'or' | 'xor' | 'not'; readonly operands: readonly Formula[] };

export const TRUE: Formula = { kind: 'and', operands: [] };
export const FALSE: Formula = { kind: 'or', operands: [] };

export function variable(signal: Signal): Formula {
  return { kind: 'signal', signal };
}

export function not(operand: Formula): Formula {
  return { kind: 'not', operands: [operand] };
}

export function joined(kind: 'and' | 'or' | 'xor', operands: readonly Formula[]): Formula {
  return operands.length === 1 ? operands[0] : { kind, operands };
}

/** `low` where `select` is false, and `high` where it is true. */
export function choice(select: Formula, low: Formula, high: Formula): Formula {
  return joined('or', [joined('and', [not(select), low]), joined('and', [select, high])]);
}

/** The signals that a formula reads, and whether it reads each only once. */
export function signalsOf(formula: Formula): { signals: Signal[]; isReadOnce: boolean } {
  const [parts, signals] = [new Set([formula]), new Set<Signal>()];
  let uses = 1;
  let leaves = 0;
  for (const part of parts) {
    if (part.kind === 'signal') {
      signals.add(part.signal);
      leaves++;
    } else {
      for (const operand of part.operands) parts.add(operand);
      uses += part.operands.length;
    }
  }
  return { signals: [...signals], isReadOnce: uses === parts.size && leaves === signals.size };
}
