import { checkpoint } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import type { Signal } from '../../../netlist/module.js';
import type { LiveCones } from '../live-cones.js';

/**
 * An order of leaves in which diagrams tend to stay small (Fujii, Ootomo and Hori, 1993). It goes depth first from
 * the deepest checks, and puts each new leaf right after the last one that it passed, so that the bits of two
 * numbers that are added or compared come to lie side by side.
 */
export function leafOrder(cones: LiveCones): Signal[] {
  const { live, depths, inputs } = cones;
  const head = live.domains.length;
  const next = new Int32Array(head + 1).fill(NONE);
  /** For each signal, the latest root to reach it, and the last leaf that its first visit passed. */
  const roots = new Int32Array(head).fill(NONE);
  const lastLeaves = new Int32Array(head);
  let tail = head;

  const stack: number[] = [];
  const enter = (cell: number): void => {
    for (let i = live.endOfInputs(cell) - 1; i >= live.firstInput(cell); i--) stack.push(inputs[i]);
  };
  const visit = (root: number): void => {
    let last = tail;
    for (enter(root); stack.length > 0; ) {
      checkpoint();
      const signal = stack.pop() as number;
      if (signal < 0) lastLeaves[~signal] = last;
      else if (roots[signal] !== NONE) last = roots[signal] === root ? last : lastLeaves[signal];
      else if (cones.isLeaf(signal)) {
        next[signal] = next[last];
        next[last] = signal;
        if (tail === last) tail = signal;
        last = lastLeaves[signal] = signal;
      } else {
        stack.push(~signal);
        enter(cones.driver(signal));
      }
      if (signal >= 0) roots[signal] = root;
    }
  };

  const deepestFirst = cones.cells.toReversed().sort((a, b) => depths[b] - depths[a]);
  for (const cell of deepestFirst) if (live.residuals[cell]?.restricts) visit(cell);
  for (const cell of deepestFirst)
    if (!live.residuals[cell]?.restricts && roots[live.output(cell)] === NONE) visit(cell);
  const order: Signal[] = [];
  for (let leaf = next[head]; leaf !== NONE; leaf = next[leaf]) order.push(leaf);
  return order.concat(cones.leaves.filter((leaf) => roots[leaf] === NONE));
}
