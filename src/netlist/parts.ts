import { checkpoint } from '../base/deadline.js';
import { IntList, Lists, Palette } from '../base/lists.js';
import { Gate } from '../logic/gate.js';
import type { Relation } from '../logic/relation.js';
import type { Place, Source } from '../source/source.js';

/** Things with pins, numbered as they are added. In typed arrays a gate takes 32 bytes; as objects it took 670. */
export class Parts<Kind> {
  readonly #kinds = new Palette<Kind>();
  readonly #sources = new Palette<Source>();
  readonly #kindIndexes = new IntList();
  readonly #starts = new IntList();
  readonly #signals = new IntList();
  /** For each part: its source, its offset and its length, which is negated if the text there is its label. */
  readonly #places = new IntList();
  /** Only as long as the last part with a label needs. */
  readonly #labels: (string | undefined)[] = [];
  #pins: Lists | undefined;

  constructor() {
    this.#starts.push(0);
  }

  get count(): number {
    return this.#kindIndexes.length;
  }

  /** Each part's signals. Writing to them rewires the part. */
  get pins(): Lists {
    this.#pins ??= new Lists(this.#starts.view(), this.#signals.view());
    return this.#pins;
  }

  /** The kinds that occur, each once. */
  get kinds(): readonly Kind[] {
    return this.#kinds.things;
  }

  kind(part: number): Kind {
    return this.#kinds.things[this.#kindIndexes.items[part]];
  }

  at(part: number): Place {
    const { items } = this.#places;
    return this.#sources.things[items[3 * part]].at(items[3 * part + 1], Math.abs(items[3 * part + 2]));
  }

  label(part: number): string | undefined {
    if (this.#places.items[3 * part + 2] >= 0) return this.#labels[part];
    const { source, offset, length } = this.at(part);
    return source.text.slice(offset, offset + length);
  }

  /** Returns the new part's number. */
  add(kind: Kind, pins: ArrayLike<number>, { source, offset, length }: Place, label?: string): number {
    for (let pin = 0; pin < pins.length; pin++) this.#signals.push(pins[pin]);
    const isAtLabel = length > 0 && label?.length === length && source.text.startsWith(label, offset);
    return this.#finish(kind, source, offset, isAtLabel ? -length : length, isAtLabel ? undefined : label);
  }

  /** Adds a part with the pins, the place and the label of one of `others`. `signals` renumbers the pins. */
  copy(kind: Kind, others: Parts<unknown>, part: number, signals?: ArrayLike<number>): number {
    const [starts, pins, places] = [others.#starts.items, others.#signals.items, others.#places.items];
    for (let pin = starts[part]; pin < starts[part + 1]; pin++)
      this.#signals.push(signals ? signals[pins[pin]] : pins[pin]);
    const source = others.#sources.things[places[3 * part]];
    return this.#finish(kind, source, places[3 * part + 1], places[3 * part + 2], others.#labels[part]);
  }

  #finish(kind: Kind, source: Source, offset: number, length: number, label: string | undefined): number {
    checkpoint();
    const part = this.count;
    this.#kindIndexes.push(this.#kinds.indexOf(kind));
    this.#starts.push(this.#signals.length);
    this.#places.push(this.#sources.indexOf(source));
    this.#places.push(offset);
    this.#places.push(length);
    if (label !== undefined) {
      // A hole would turn the array into a slow dictionary.
      while (this.#labels.length < part) this.#labels.push(undefined);
      this.#labels.push(label);
    }
    this.#pins = undefined;
    return part;
  }
}

/** Relations over signals, a pin a column. A cell whose relation is a `Gate` drives its last pin. */
export class Cells extends Parts<Relation> {
  relation(cell: number): Relation {
    return this.kind(cell);
  }

  isGate(cell: number): boolean {
    return this.kind(cell) instanceof Gate;
  }

  /** The cell must be a gate. */
  gate(cell: number): Gate {
    return this.kind(cell) as Gate;
  }

  /** The signals that a gate reads. */
  inputs(cell: number): Int32Array {
    return this.pins.at(cell).subarray(0, -1);
  }
}
