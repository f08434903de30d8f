import { InputError } from '../source/diagnostic.js';
import { Source } from '../source/source.js';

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
