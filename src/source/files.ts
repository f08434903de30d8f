import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { quoted } from '../base/words.js';
import { InputError } from './diagnostic.js';
import { gunzip, isGzip } from './gzip.js';
import type { Place } from './source.js';

export interface FileContent {
  /** What messages call the file. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Where the files that it imports or includes are looked for. */
  readonly directory: string;
}

/** Half of the longest string that Node can hold. */
const MAX_FILE_BYTES = 256 * 2 ** 20;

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

/** Reads a file, or standard input for `-`, and unpacks it. `at` is where another file asked for this one. */
export function readFile(path: string, at?: Place): FileContent {
  let descriptor = 0;
  let bytes: Buffer | undefined;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    bytes = readAll(descriptor);
  } catch (error) {
    throw fileError('read', path, error, at);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
  if (!bytes) throw tooLarge(path, at);
  return unpacked({ name: path === '-' ? '<stdin>' : path, bytes, directory: dirname(path) }, at);
}

/** A gzipped file with what it holds, whatever its name. Any other is left as it is. */
export function unpacked(file: FileContent, at?: Place): FileContent {
  if (!isGzip(file.bytes)) return file;
  const bytes = gunzip(file.name, file.bytes, MAX_FILE_BYTES);
  if (!bytes) throw tooLarge(file.name, at, ' once it is unpacked');
  return { ...file, bytes };
}

function tooLarge(path: string, at: Place | undefined, when = ''): InputError {
  return new InputError({
    message: `${quoted(path)} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB${when}`,
    at,
    hint: 'analyse one module of the design at a time',
  });
}

/** Reads the file that another imports or includes, by the path that is written `at` that place. */
export function readReferenced(written: string, at: Place): FileContent {
  const portable = written.replaceAll('\\', '/');
  const from = (folder: string): string => (isAbsolute(portable) ? portable : join(folder, portable));
  const path = from(at.source.directory);
  return { ...readFile(path === '-' ? './-' : path, at), name: from(dirname(at.source.name)) };
}

/** Reads in chunks, since a pipe or a device has no size to check first. Nothing if past the limit. */
function readAll(descriptor: number): Buffer | undefined {
  const { size } = fstatSync(descriptor);
  if (size > MAX_FILE_BYTES) return undefined;
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MAX_FILE_BYTES; ) {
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
