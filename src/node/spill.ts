import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import type { Spill } from '../source/host.js';

/** Records, each of a few arrays, in a temporary file. The file has no name, so nothing is left however a run ends. */
export class SpillFile implements Spill {
  readonly #records: { position: number; lengths: number[] }[] = [];
  #descriptor: number | undefined;
  #size = 0;

  write(arrays: readonly ArrayBufferView[]): void {
    this.#records.push({ position: this.#size, lengths: arrays.map(({ byteLength }) => byteLength) });
    const folder = process.getBuiltinModule('node:os').tmpdir();
    try {
      this.#descriptor ??= openNameless(folder);
      for (const array of arrays) {
        for (let done = 0; done < array.byteLength; )
          done += writeSync(
            this.#descriptor,
            array as NodeJS.ArrayBufferView,
            done,
            array.byteLength - done,
            this.#size + done,
          );
        this.#size += array.byteLength;
      }
    } catch (error) {
      throw new InputError({
        message: `cannot keep the changes of a long dump in '${folder}': ${(error as Error).message}`,
        hint: 'set TMPDIR to a folder with room',
      });
    }
  }

  read(record: number): ArrayBuffer[] {
    let { position, lengths } = this.#records[record];
    return lengths.map((length) => {
      const bytes = new Uint8Array(length);
      position += readSync(this.#descriptor as number, bytes, 0, length, position);
      return bytes.buffer;
    });
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

function openNameless(parent: string): number {
  const folder = mkdtempSync(join(parent, 'circuit-'));
  try {
    return openSync(join(folder, 'changes'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
