import { closeSync, fstatSync, openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { quoted } from '../base/words.js';
import { InputError } from '../source/diagnostic.js';
import { isGzip, utf16Order } from '../source/files.js';
import type { DumpStream } from '../source/host.js';
import { fileError, gzipError, readWaiting } from './files.js';

const CHUNK_BYTES = 2 ** 18;

/** A dump's text as a stream, whether the file is VCD, gzipped VCD or FST. A chunk is valid only until the next. */
export class DumpBytes implements DumpStream {
  isCutOff = false;
  #size = 0;
  #read = 0;

  constructor(readonly path: string) {}

  get share(): number | undefined {
    return this.#size > 0 ? this.#read / this.#size : undefined;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    let decoder: InstanceType<typeof TextDecoder> | null | undefined;
    for await (const chunk of this.#unpacked()) {
      if (decoder === undefined) {
        const order = utf16Order(chunk);
        decoder = order ? new TextDecoder(`utf-16${order}`) : null;
      }
      yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
    }
  }

  async *#unpacked(): AsyncGenerator<Buffer> {
    const stored = this.#stored();
    try {
      const first = stored.next().value;
      if (!first) return;
      if (isFst(first)) yield* this.#converted();
      else if (isGzip(first)) yield* this.#inflated(first, stored);
      else {
        yield first;
        yield* stored;
      }
    } finally {
      stored.return();
    }
  }

  *#stored(): Generator<Buffer, void> {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    let descriptor = 0;
    try {
      if (this.path !== '-') descriptor = openSync(this.path, 'r');
      this.#size = fstatSync(descriptor).size;
      for (let length = readWaiting(descriptor, buffer); length > 0; length = readWaiting(descriptor, buffer)) {
        this.#read += length;
        yield buffer.subarray(0, length);
      }
    } catch (error) {
      throw fileError('read', this.path, error);
    } finally {
      if (descriptor !== 0) closeSync(descriptor);
    }
  }

  async *#inflated(first: Buffer, rest: Iterable<Buffer>): AsyncGenerator<Buffer> {
    const { constants, createGunzip } = process.getBuiltinModule('node:zlib');
    // Left to fail at a stream that breaks off, zlib would drop what it has unpacked and we have not yet read.
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
    let trailer = Buffer.alloc(0);
    function* copies(): Generator<Buffer> {
      for (const chunks of [[first], rest]) {
        for (const chunk of chunks) {
          trailer = Buffer.concat([trailer, chunk.subarray(-4)]).subarray(-4);
          yield Buffer.from(chunk);
        }
      }
    }
    const source = process.getBuiltinModule('node:stream').Readable.from(copies(), { objectMode: false });
    source.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
    let length = 0;
    try {
      for await (const chunk of gunzip) {
        length += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw error instanceof InputError ? error : gzipError(this.path, error);
    } finally {
      source.destroy();
    }
    // A whole stream ends with the length of its last member.
    this.isCutOff = trailer.length < 4 || trailer.readUInt32LE() > length;
  }

  async *#converted(): AsyncGenerator<Buffer> {
    if (this.path === '-')
      throw new InputError({ message: 'an FST dump cannot come from standard input', hint: 'name its file' });
    this.#size = 0;
    const { spawn } = process.getBuiltinModule('node:child_process');
    const child = spawn('fst2vcd', [`--fstname=${this.path}`], { stdio: ['ignore', 'pipe', 'ignore'] });
    const ended = new Promise<unknown>((resolve) => child.on('error', resolve).on('close', resolve));
    try {
      yield* child.stdout as Readable;
      const outcome = await ended;
      if (outcome instanceof Error) {
        const message = `${quoted(this.path)} is an FST dump, and reading one needs GTKWave's fst2vcd`;
        throw new InputError({ message, hint: 'install gtkwave, or have the simulator write VCD' });
      }
      if (outcome !== 0) {
        const hint = 'an FST file is whole only once the simulation has ended; a VCD file can be read at any time';
        throw new InputError({ message: `fst2vcd cannot read ${quoted(this.path)}`, hint });
      }
    } finally {
      child.kill();
    }
  }
}

/** An FST file begins with a header block of 329 bytes, or with a block that wraps all the others in gzip. */
function isFst(bytes: Buffer): boolean {
  if (bytes.length < 19) return false;
  return bytes[0] === 0xfe ? bytes.readUInt16BE(17) === 0x1f8b : bytes[0] === 0 && bytes.readBigUInt64BE(1) === 329n;
}
