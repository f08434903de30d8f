import { InputError } from './diagnostic.js';
import type { FileContent } from './files.js';
import { Source } from './source.js';

/** A file's bytes as text, however it was saved. In the result every line ends with a bare `\n`. */
export function decode({ name, bytes, directory }: FileContent): Source {
  const source = sourceOf(name, decodeText(bytes), directory);
  const nul = source.text.indexOf('\0');
  if (nul >= 0) {
    const hint = 'check the file name; of compressed files, only gzip is read';
    throw new InputError({ message: 'this is a binary file, not text', at: source.at(nul), hint });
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
  const order = utf16Order(bytes);
  return order ? new TextDecoder(`utf-16${order}`).decode(bytes) : decodeEightBit(bytes);
}

/** UTF-8, or else Windows-1252. Every format's syntax is ASCII, so a wrong guess only misspells names and comments. */
export function decodeEightBit(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Told by the byte-order mark or, without one, by the zero bytes of two leading ASCII characters. */
export function utf16Order([a, b, c, d]: Uint8Array): 'le' | 'be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'be';
  return undefined;
}
