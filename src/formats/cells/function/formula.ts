import { remember } from '../../../base/caches.js';
import { primeImplicants } from '../../../logic/primes.js';
import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import { addCover, type Gates } from '../../linking/gates.js';
import type { NoteTopic } from '../../linking/notes.js';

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
  const parts = new Set([formula]);
  const signals = new Set<Signal>();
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

/** Finding the prime implicants takes time that triples with each input. */
export const MAX_INPUTS = 12;

const AS_WRITTEN: NoteTopic = {
  severity: 'note',
  one: (cell) => `a function of ${cell} has over ${MAX_INPUTS} inputs, so it is read as it is written`,
  many: (cells) => `functions of ${cells} have over ${MAX_INPUTS} inputs, so they are read as they are written`,
  assumes: 'functions as written',
};

/**
 * Adds a function as the sum of all its prime implicants (its Blake canonical form). So how it is written makes no
 * difference, and in Kleene's logic it is undefined only where two completions of its inputs differ.
 */
export function addFunction(gates: Gates, formula: Formula, at: Place, output?: Signal): Signal {
  const { signals, isReadOnce } = signalsOf(formula);
  if (signals.length <= MAX_INPUTS) return addTruthTable(gates, signals, truthTableOf(formula, signals), at, output);

  if (!isReadOnce) gates.notes.gather(AS_WRITTEN, gates.wiring.builder.name, at);
  const built = new Map<Formula, Signal>();
  const build = (part: Formula): Signal =>
    part.kind === 'signal'
      ? part.signal
      : remember(built, part, () => gates.apply(part.kind, part.operands.map(build), at));
  return gates.apply('buf', [build(formula)], at, output);
}

/** Likewise, for a function that is given by its values. The first input is the lowest bit of a row's number. */
export function addTruthTable(
  gates: Gates,
  inputs: readonly Signal[],
  truth: ArrayLike<number>,
  at: Place,
  output?: Signal,
): Signal {
  return addCover(gates, { inputs, cubes: primeImplicants(truth, inputs.length) }, at, output);
}

function truthTableOf(formula: Formula, inputs: readonly Signal[]): Uint8Array {
  const tables = new Map<Formula, Uint8Array>();
  const blank = new Uint8Array(2 ** inputs.length);
  const tableOf = (part: Formula): Uint8Array =>
    remember(tables, part, () => {
      if (part.kind === 'signal') return blank.map((_, row) => (row >> inputs.indexOf(part.signal)) & 1);
      const operands = part.operands.map(tableOf);
      return blank.map((_, row) => {
        const ones = operands.reduce((count, operand) => count + operand[row], 0);
        if (part.kind === 'xor') return ones % 2;
        if (part.kind === 'and') return Number(ones === operands.length);
        return Number(part.kind === 'or' ? ones > 0 : ones === 0);
      });
    });
  return tableOf(formula);
}
