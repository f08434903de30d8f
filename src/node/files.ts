import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import type { Spill } from '../source/host.js';
import { type Place, Source } from '../source/source.js';

const CHUNK_BYTES = 2 ** 16;

const REASONS: Readonly<Record<string, { reason: string; hint: string }>> = {
  ENOENT: { reason: 'there is no such file or folder', hint: 'check the name and the folder' },
  ENOTDIR: { reason: 'there is no such folder', hint: 'check the name and the folder' },
  EISDIR: { reason: 'it is a folder', hint: 'name a file inside it' },
  ENOSPC: { reason: 'the disk is full', hint: 'free some space, or write elsewhere' },
  EACCES: { reason: 'permission is denied', hint: "check the file's permissions" },
};

/** A failure of the file system, worded for the user. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown, at?: Place): InputError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const { reason, hint } = REASONS[code] ?? { reason: message };
  return new InputError({ message: `cannot ${action} '${path}': ${reason}`, at, hint });
}

/** Reads a file, or standard input for `-`. Nothing if it has more than `limit` bytes. */
export function readBytes(path: string, limit: number, at?: Place): Buffer | undefined {
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    return readAll(descriptor, limit);
  } catch (error) {
    throw fileError('read', path, error, at);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** Reads in chunks, since a pipe or a device has no size to check first. Nothing if past the limit. */
function readAll(descriptor: number, limit: number): Buffer | undefined {
  const { size } = fstatSync(descriptor);
  if (size > limit) return undefined;
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit; ) {
    const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
    const length = readWaiting(descriptor, chunk);
    if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    chunks.push(length < CHUNK_BYTES ? Buffer.from(chunk.subarray(0, length)) : chunk.subarray(0, length));
    total += length;
  }
  return undefined;
}

/** A pipe that was handed to us in non-blocking mode fails, rather than waits, while its writer is slow. */
export function readWaiting(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      pause();
    }
  }
}

/** Gives the other end of a non-blocking pipe a moment to catch up. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

/** What the gzipped file `name` holds, or nothing if that is more than `limit` bytes. */
export function gunzip(name: string, bytes: Uint8Array, limit: number): Buffer | undefined {
  const { gunzipSync, constants } = process.getBuiltinModule('node:zlib');
  const options = { maxOutputLength: limit, chunkSize: Math.min(expectedSize(bytes), limit) + 64 };
  try {
    return gunzipSync(bytes, options);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    const readable = isCutShort(error) ? gunzipSync(bytes, { ...options, finishFlush: constants.Z_SYNC_FLUSH }) : '';
    throw gzipError(name, error, readable.toString());
  }
}

/** A failure of zlib, worded for the user, at the end of the text that could be read. */
export function gzipError(name: string, cause: unknown, readable = ''): InputError {
  return new InputError({
    message: `this gzipped file is ${isCutShort(cause) ? 'cut short' : `corrupt: ${(cause as Error).message}`}`,
    at: new Source(name, readable).at(readable.length, 0),
    hint: 'fetch or compress it again',
  });
}

/** The last four bytes give the size, which saves a copy. In a damaged file they may be anything. */
function expectedSize(bytes: Uint8Array): number {
  const stated = bytes.subarray(-4).reduceRight((size, byte) => 256 * size + byte, 0);
  return Math.max(2 ** 16, Math.min(stated, 32 * bytes.length));
}

function isCutShort(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR';
}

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
      for (const { buffer, byteOffset, byteLength } of arrays) {
        const bytes = new Uint8Array(buffer, byteOffset, byteLength);
        for (let done = 0; done < byteLength; )
          done += writeSync(this.#descriptor, bytes, done, byteLength - done, this.#size + done);
        this.#size += byteLength;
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
