import { AIG_FALSE, Aig, type AigLiteral, imageOf, inputImages } from './aig.js';

/** Can any of the goals be true? */
export interface SweepProblem {
  readonly aig: Aig;
  readonly goals: readonly AigLiteral[];
  /** The literals that are worth matching: a circuit's signals, and not the steps within its gates. */
  readonly signals: Int32Array;
}

/** A question whose graph has only what its goals depend on, level by level: no gate reads another of its level. */
export interface Levelled extends SweepProblem {
  /** The node after the last of each level. */
  readonly levelEnds: readonly number[];
  /** For each node, whether it is an input, a signal or a goal. */
  readonly isSignal: Uint8Array;
}

export function levelled({ aig, goals, signals }: SweepProblem): Levelled {
  const levelOf = new Int32Array(aig.size);
  const levels: number[][] = [];
  for (const node of Int32Array.from(aig.cone(goals)).sort()) {
    if (!aig.isGate(node)) continue;
    const below = Math.max(levelOf[aig.left[node] >> 1], levelOf[aig.right[node] >> 1]);
    levelOf[node] = below + 1;
    levels[below] ??= [];
    levels[below].push(node);
  }
  const sorted = new Aig(aig.inputCount);
  const images = inputImages(aig);
  const levelEnds = levels.map((gates) => {
    for (const gate of gates) images[gate] = sorted.copy(aig, gate, images);
    return sorted.size;
  });
  const open = new Set(goals.map((goal) => imageOf(goal, images)));
  open.delete(AIG_FALSE);
  const kept = signals.map((signal) => imageOf(signal, images));
  const isSignal = new Uint8Array(sorted.size).fill(1, 0, aig.inputCount + 1);
  for (const literals of [kept, open]) for (const literal of literals) isSignal[literal >> 1] = 1;
  return { aig: sorted, goals: [...open], signals: kept, levelEnds, isSignal };
}
