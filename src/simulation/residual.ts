import { BoundedCache, remember } from '../base/caches.js';
import type { Deadline } from '../base/deadline.js';
import { type Domain, has, valuesOf } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';

/**
 * A register holds one bit for each of many assignments. It is `bank << BANK_SHIFT | index`: the output's bank and
 * each input's have a register for each value, and the scratch bank has those named below, then temporaries.
 */
export const BANK_SHIFT = 20;
export const SCRATCH_BANK = 0;
export const OUTPUT_BANK = 1;
export const FIRST_INPUT_BANK = 2;

export const ONES = 0;
export const ZEROS = 1;
/** The assignments that the cell rules out. */
export const REFUSED = 2;
const FIRST_TEMPORARY = 3;

/** An operation is four integers, `target, keep, a, b`, and means `target = (target & keep) | (a & b)`. */
export const OPERATION_SIZE = 4;

/** A cofactor: what is left of a cell once some of its signals are known, as a bit-parallel program. */
export interface Residual {
  /** Residuals with the same id have the same program. */
  readonly id: number;
  /** The columns that still matter. */
  readonly inputs: readonly number[];
  /** Whether it works out an open output, and whether it rules out some inputs. One that does neither is done with. */
  readonly computes: boolean;
  readonly restricts: boolean;
  readonly program: Int32Array;
  readonly scratchSize: number;
}

/** In a decision diagram, an edge leads to a node's index, to a value `v` of the output as `~v`, or to one of these. */
const ACCEPT = ~32;
const REFUSE = ~33;

interface Node {
  readonly column: number;
  /** Where each value left in the column leads. */
  readonly edges: readonly (readonly [value: number, to: number])[];
}

/** A gate's diagram is done before the first check, so only a large table can meet the deadline. */
const CALLS_PER_CHECK = 4096;

/** A program that the cache has forgotten gets a new number, which only loses some sharing. */
const ids = new BoundedCache<number>();
let idCount = 0;

/** A relation cut down to `domains`. If it `computes`, its last column is a function of the others. */
export function residualOf(
  relation: Relation,
  domains: readonly Domain[],
  computes: boolean,
  deadline?: Deadline,
): Residual {
  const { nodes, root } = decisionDiagram(relation, domains, computes, deadline);
  const inputs = [...new Set(nodes.map(({ column }) => column))].sort((a, b) => a - b);
  const program: number[] = [];
  const registers = new Map<number, number>([[root, ONES]]);
  const written = new Set<number>();
  let scratchSize = FIRST_TEMPORARY;

  const registerOf = (to: number): number => {
    if (to >= 0) return remember(registers, to, () => scratchSize++);
    return to === REFUSE ? REFUSED : (OUTPUT_BANK << BANK_SHIFT) | ~to;
  };
  const emit = (target: number, a: number, b: number): void => {
    program.push(target, written.has(target) ? -1 : 0, a, b);
    written.add(target);
  };

  const arrivals = new Int32Array(nodes.length);
  for (const { edges } of nodes) for (const [, to] of edges) if (to >= 0) arrivals[to]++;
  if (root < 0 && root !== ACCEPT) emit(registerOf(root), ONES, ONES);
  // A node's register holds the assignments that reach it. Nodes were made after those that they lead to.
  for (let node = nodes.length - 1; node >= 0; node--) {
    const bank = (FIRST_INPUT_BANK + inputs.indexOf(nodes[node].column)) << BANK_SHIFT;
    for (const [value, to] of nodes[node].edges) {
      if (node === root && to >= 0 && arrivals[to] === 1) registers.set(to, bank | value);
      else if (to !== ACCEPT) emit(registerOf(to), registerOf(node), bank | value);
    }
  }
  for (const value of computes ? valuesOf(domains[relation.arity - 1]) : []) {
    if (!written.has(registerOf(~value))) emit(registerOf(~value), ZEROS, ZEROS);
  }
  const id = remember(ids, BoundedCache.keyOf(program), () => idCount++);
  return { id, inputs, computes, restricts: written.has(REFUSED), program: new Int32Array(program), scratchSize };
}

/** A reduced diagram: no two nodes are alike, and a column that makes no difference has no node. */
function decisionDiagram(
  relation: Relation,
  domains: readonly Domain[],
  computes: boolean,
  deadline: Deadline | undefined,
): { nodes: Node[]; root: number } {
  const last = relation.arity - 1;
  const nodes: Node[] = [];
  const known = new Map<string, number>();

  let calls = 0;
  const build = (rows: readonly number[], column: number): number => {
    if (++calls % CALLS_PER_CHECK === 0) deadline?.check();
    if (rows.length === 0) return REFUSE;
    if (column > last) return ACCEPT;
    if (column === last && computes) {
      const output = relation.value(rows[0], last);
      return has(domains[last], output) ? ~output : REFUSE;
    }
    const edges = valuesOf(domains[column]).map((value) => {
      const matching = rows.filter((row) => relation.value(row, column) === value);
      return [value, build(matching, column + 1)] as const;
    });
    if (edges.every(([, to]) => to === edges[0][1])) return edges[0][1];
    return remember(known, `${column}:${edges}`, () => nodes.push({ column, edges }) - 1);
  };

  const allRows = Array.from({ length: relation.rowCount }, (_, row) => row);
  return { nodes, root: build(allRows, 0) };
}
