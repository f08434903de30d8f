import { Aig, FALSE, imageOf, inputImages, type Literal } from './aig.js';

/** Can any of the goals be true? */
export interface Question {
  readonly aig: Aig;
  readonly goals: readonly Literal[];
}

/** A question whose graph has only what its goals depend on, level by level: no gate reads another of its level. */
export interface Levelled extends Question {
  /** The node after the last of each level. */
  readonly levelEnds: readonly number[];
}

export function levelled({ aig, goals }: Question): Levelled {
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
  open.delete(FALSE);
  return { aig: sorted, goals: [...open], levelEnds };
}
