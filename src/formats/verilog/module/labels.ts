import { IntList, Palette } from '../../../base/lists.js';
import { quoted } from '../../../base/words.js';
import type { InputFaults } from '../../../source/diagnostic.js';
import type { Place, Source } from '../../../source/source.js';

/** A label is its source, its offset and its length. */
const FIELDS = 3;

/** The labels of a module's instances. Sorting their hashes once finds twins sooner than a table would. */
export class InstanceLabels {
  readonly #sources = new Palette<Source>();
  readonly #places = new IntList();
  readonly #hashes = new IntList();

  /** Returns the label at a place. */
  add({ source, offset, length }: Place): string {
    const { text } = source;
    let hash = 0;
    for (let i = offset; i < offset + length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    this.#hashes.push(hash);
    this.#places.push(this.#sources.indexOf(source));
    this.#places.push(offset);
    this.#places.push(length);
    return text.slice(offset, offset + length);
  }

  checkDistinct(faults: InputFaults): void {
    const hashes = this.#hashes.view();
    const repeated = new Set(
      hashes.toSorted().filter((hash, index, sorted) => index > 0 && hash === sorted[index - 1]),
    );
    const seen = new Map<string, Place>();
    for (let index = 0; repeated.size > 0 && index < hashes.length; index++) {
      if (!repeated.has(hashes[index])) continue;
      const [source, offset, length] = this.#places.items.subarray(FIELDS * index);
      const at = this.#sources.things[source].at(offset, length);
      const label = at.source.text.slice(offset, offset + length);
      const twin = seen.get(label);
      const message = `two instances are named ${quoted(label)}`;
      if (twin) faults.add({ message, at, also: { at: twin, label: 'it is first used here' }, hint: 'rename one' });
      else seen.set(label, at);
    }
  }
}
