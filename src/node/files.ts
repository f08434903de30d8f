import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../source/diagnostic.js';
import type { Place } from '../source/source.js';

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
