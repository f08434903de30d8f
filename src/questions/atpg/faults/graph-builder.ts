import { checkpoint } from '../../../base/deadline.js';
import { IntList, Lists } from '../../../base/lists.js';
import {
  AND,
  type AndGraph,
  GRAPH_TRUE,
  type GraphLiteral,
  INPUT,
  MAX_FAN_IN,
  type StuckAt,
  UNUSED,
} from './and-graph.js';

/** A stretch of wire that a fault may sit on. It is no node of the finished graph, but a range of pins. */
const LINE = 255;

/** A finished graph, and what the builder's literals have become in it. */
interface BuiltGraph {
  readonly graph: AndGraph;
  literal(built: GraphLiteral): GraphLiteral;
  /** The fault that holds a line's literal at false. */
  stuckAtFalse(line: GraphLiteral): StuckAt;
}

/** Builds a graph in topological order. Its *entries* are the nodes and the lines, and `finish` removes the lines. */
export class GraphBuilder {
  readonly #kinds = new IntList();
  readonly #starts = new IntList();
  readonly #fanins = new IntList();
  /** For each entry, its literal in the finished graph. */
  readonly #finals = new IntList();
  #nodeCount = 0;

  constructor() {
    this.#starts.push(0);
    this.node(AND);
  }

  node(kind: number, fanins: readonly GraphLiteral[] = []): GraphLiteral {
    checkpoint();
    for (const fanin of fanins) this.#fanins.push(fanin);
    this.#starts.push(this.#fanins.length);
    this.#kinds.push(kind);
    this.#finals.push(kind === LINE ? this.#final(fanins[0]) : 2 * this.#nodeCount++);
    return 2 * (this.#kinds.length - 1);
  }

  line(driver: GraphLiteral): GraphLiteral {
    return this.node(LINE, [driver]);
  }

  and(literals: readonly GraphLiteral[]): GraphLiteral {
    if (literals.length < 2) return literals[0] ?? GRAPH_TRUE;
    if (literals.length > MAX_FAN_IN) {
      const size = Math.ceil(literals.length / MAX_FAN_IN);
      const parts = Array.from({ length: Math.ceil(literals.length / size) }, (_, i) => i * size);
      return this.and(parts.map((start) => this.and(literals.slice(start, start + size))));
    }
    const nodes = literals.map((literal) => this.#final(literal) >> 1);
    const apart = literals.map((literal, i) => (nodes.indexOf(nodes[i]) < i ? this.node(AND, [literal]) : literal));
    // With the negated pins last, there are few kinds of gate to list rules for.
    apart.sort((a, b) => (this.#final(a) & 1) - (this.#final(b) & 1));
    return this.node(AND, apart);
  }

  or(literals: readonly GraphLiteral[]): GraphLiteral {
    return this.and(literals.map((literal) => literal ^ 1)) ^ 1;
  }

  finish(): BuiltGraph {
    this.#endOpenLines();
    const [kinds, starts, fanins] = [this.#kinds.view(), this.#starts.view(), this.#fanins.view()];
    const widths = new Int32Array(kinds.length);
    for (let entry = kinds.length - 1; entry >= 0; entry--) {
      for (let i = starts[entry]; i < starts[entry + 1]; i++)
        widths[fanins[i] >> 1] += kinds[entry] === LINE ? widths[entry] : 1;
    }

    // Each line takes its range of pins out of its driver's.
    const pinCount = fanins.length - (kinds.length - this.#nodeCount);
    const lists = (): Lists => new Lists(new Int32Array(this.#nodeCount + 1), new Int32Array(pinCount));
    const [ins, outs, owners] = [lists(), lists(), new Int32Array(pinCount)];
    const ends = new Int32Array(kinds.length);
    const inputs: number[] = [];
    for (let entry = 0, node = 0, pin = 0; entry < kinds.length; entry++) {
      checkpoint();
      if (kinds[entry] === LINE) {
        const driver = fanins[starts[entry]] >> 1;
        ends[entry] = ends[driver];
        ends[driver] += widths[entry];
        continue;
      }
      for (let i = starts[entry]; i < starts[entry + 1]; i++, pin++) {
        ins.items[pin] = this.#final(fanins[i]);
        outs.items[ends[fanins[i] >> 1]++] = pin;
        owners[pin] = node;
      }
      if (kinds[entry] === INPUT) inputs.push(node);
      ends[entry] = outs.starts[node++];
      outs.starts[node] = ends[entry] + widths[entry];
      ins.starts[node] = pin;
    }
    const nodeKinds = new Uint8Array(kinds.filter((kind) => kind !== LINE));
    return {
      graph: { kinds: nodeKinds, fanins: ins, fanouts: outs, owners, inputs: new Int32Array(inputs), held: [] },
      literal: (built) => this.#final(built),
      stuckAtFalse: (line) => ({
        literal: this.#final(line),
        from: ends[line >> 1] - widths[line >> 1],
        to: ends[line >> 1],
      }),
    };
  }

  #final(built: GraphLiteral): GraphLiteral {
    return this.#finals.items[built >> 1] ^ (built & 1);
  }

  /** A line with no pin behind it could not be told from its neighbours. */
  #endOpenLines(): void {
    const isRead = new Uint8Array(this.#kinds.length);
    for (let i = 0; i < this.#fanins.length; i++) isRead[this.#fanins.items[i] >> 1] = 1;
    for (let entry = 0; entry < isRead.length; entry++)
      if (this.#kinds.items[entry] === LINE && !isRead[entry]) this.node(UNUSED, [2 * entry]);
  }
}
