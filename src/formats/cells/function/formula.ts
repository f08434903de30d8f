import type { Signal } from '../../../netlist/module.js';

/** A Boolean function of a cell's signals. A part may be shared by several others. */
export type Formula =
  | { readonly kind: 'signal'; readonly signal: Signal }
  | { readonly kind: 'and' | 'or' | 'xor' | 'not'; readonly operands: readonly Formula[] };

export const ALWAYS_TRUE: Formula = { kind: 'and', operands: [] };
export const NEVER_TRUE: Formula = { kind: 'or', operands: [] };

export function signalFormula(signal: Signal): Formula {
  return { kind: 'signal', signal };
}

export function not(operand: Formula): Formula {
  return { kind: 'not', operands: [operand] };
}

export function joinFormulas(kind: 'and' | 'or' | 'xor', operands: readonly Formula[]): Formula {
  return operands.length === 1 ? operands[0] : { kind, operands };
}

/** `low` where `select` is false, and `high` where it is true. */
export function muxFormula(select: Formula, low: Formula, high: Formula): Formula {
  return joinFormulas('or', [joinFormulas('and', [not(select), low]), joinFormulas('and', [select, high])]);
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
