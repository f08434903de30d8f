import { remember } from '../../base/remember.js';
import type { Alphabet } from '../../logic/alphabet.js';
import type { Value } from '../../logic/domain.js';
import { Gate } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import type { ModuleBuilder } from '../../netlist/module-builder.js';

/** A signal as a renaming of a node's values, so that buffers, inverters and constants need no node of their own. */
export interface View {
  readonly node: Signal | typeof NO_NODE;
  readonly map: ValueMap;
}

interface ValueMap {
  readonly id: number;
  readonly values: readonly Value[];
}

/** What a gate comes to over its inputs' nodes: a table over those that matter, and a renaming of its output. */
interface Form {
  readonly kept: readonly number[];
  readonly table: { readonly id: number; readonly gate: Gate } | undefined;
  readonly map: ValueMap;
}

export const NO_NODE = -1;

/**
 * Builds gates so that those with the same function of the same nodes are one node. It works on tables alone, and so
 * finds in any logic whichever of De Morgan's, commutative and double-negation laws hold there.
 */
export class StructuralHash {
  readonly #maps = new Map<string, ValueMap>();
  readonly #tables = new Map<string, NonNullable<Form['table']>>();
  readonly #forms = new Map<Gate, Map<string, Form>>();
  readonly #nodes = new Map<string, Signal>();

  constructor(
    readonly builder: ModuleBuilder,
    readonly alphabet: Alphabet,
  ) {}

  input(): View {
    return { node: this.builder.wire(), map: this.#map([...this.alphabet.values.keys()]) };
  }

  gate(gate: Gate, inputs: readonly View[]): View {
    const nodes = [...new Set(inputs.map(({ node }) => node))].filter((node) => node !== NO_NODE).sort((a, b) => a - b);
    const columns = inputs.map(({ node }) => nodes.indexOf(node));
    const forms = remember(this.#forms, gate, () => new Map<string, Form>());
    const key = `${columns} ${inputs.map(({ map }) => map.id)}`;
    const { kept, table, map } = remember(forms, key, () => this.#formOf(gate, inputs, columns, nodes.length));
    const pins = kept.map((column) => nodes[column]);
    if (!table) return { node: pins[0] ?? NO_NODE, map };
    const node = remember(this.#nodes, `${table.id} ${pins}`, () => {
      const output = this.builder.wire();
      this.builder.cell(table.gate, [...pins, output], this.builder.at);
      return output;
    });
    return { node, map };
  }

  #formOf(gate: Gate, inputs: readonly View[], columns: readonly number[], nodeCount: number): Form {
    const { size } = this.alphabet;
    const outputFor = (values: readonly Value[]): Value =>
      gate.evaluate(inputs.map(({ map }, pin) => map.values[values[columns[pin]] ?? 0]));
    const whole = this.#tabulate(nodeCount, outputFor);
    const outputs = Array.from(whole.rows(), (row) => row[nodeCount]);
    const matters = (column: number): boolean =>
      outputs.some(
        (output, row) => output !== outputs[row - whole.value(row, column) * size ** (nodeCount - 1 - column)],
      );
    const kept = [...new Array(nodeCount).keys()].filter(matters);
    const reduced = (values: readonly Value[]): Value =>
      outputFor(Array.from({ length: nodeCount }, (_, column) => values[kept.indexOf(column)]));
    if (kept.length < 2)
      return { kept, table: undefined, map: this.#map(this.alphabet.values.map((_, value) => reduced([value]))) };

    // Outputs are numbered as they first appear, which gives a function and its negation one table.
    const appearing = [...new Set(outputs)];
    const canonical = this.#tabulate(kept.length, (values) => appearing.indexOf(reduced(values)));
    const table = remember(this.#tables, canonical.entries.join(), () => ({ id: this.#tables.size, gate: canonical }));
    return { kept, table, map: this.#map(this.alphabet.values.map((_, value) => appearing[value] ?? appearing[0])) };
  }

  #tabulate(inputCount: number, evaluate: (values: readonly Value[]) => Value): Gate {
    return Gate.tabulate(
      'node',
      this.alphabet,
      Array.from({ length: inputCount + 1 }, (_, pin) => `p${pin}`),
      evaluate,
    );
  }

  #map(values: readonly Value[]): ValueMap {
    return remember(this.#maps, values.join(), () => ({ id: this.#maps.size, values }));
  }
}
