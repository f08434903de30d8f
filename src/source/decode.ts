import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from './diagnostic.js';
import type { FileContent } from './files.js';
import { Source } from './source.js';

/** A file's bytes as text, however it was saved. In the result every line ends with a bare `\n`. */
export function decode({ name, bytes, directory }: FileContent): Source {
  const source = sourceOf(name, decodeText(bytes), directory);
  const nul = source.text.indexOf('\0');
  if (nul >= 0) {
    throw new InputError({
      message: 'this is a binary file, not text',
      at: source.at(nul),
      hint: 'check the file name; of compressed files, only gzip is read',
    });
  }
  return source;
}

/** Text with its byte-order marks, DOS end-of-file mark and carriage returns gone, and no-break spaces made plain. */
export function sourceOf(name: string, text: string, directory?: string): Source {
  const unended = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  const plain = unended.replaceAll('\uFEFF', '').replaceAll('\u00A0', ' ');
  return new Source(name, plain.includes('\r') ? plain.replace(/\r\r?\n|\r/g, '\n') : plain, directory);
}

function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const order = utf16Order(buffer);
  if (order) return new TextDecoder(`utf-16${order}`).decode(buffer);
  if (isAscii(buffer)) return buffer.toString('latin1');
  // Every format's own syntax is ASCII, so a wrong guess at the code page can only misspell names and comments.
  return isUtf8(buffer) ? buffer.toString('utf8') : new TextDecoder('windows-1252').decode(buffer);
}

/** Told by the byte-order mark or, without one, by the zero bytes of two leading ASCII characters. */
export function utf16Order([a, b, c, d]: Buffer): 'le' | 'be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'be';
  return undefined;
}
