import { quoted } from '../base/words.js';
import { InputError } from './diagnostic.js';
import { host } from './host.js';
import { type Place, Source } from './source.js';

export interface FileContent {
  /** What messages call the file. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Where the files that it imports or includes are looked for. */
  readonly directory: string;
}

/** Half of the longest string that Node can hold. */
const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Reads a file, or standard input for `-`, and unpacks it. `at` is where another file asked for this one. */
export function readFile(path: string, at?: Place): FileContent {
  const bytes = host().readBytes(path, MAX_FILE_BYTES, at);
  if (!bytes) throw tooLarge(path, at);
  return unpacked({ name: path === '-' ? '<stdin>' : path, bytes, directory: host().path.dirname(path) }, at);
}

/** A gzipped file with what it holds, whatever its name. Any other is left as it is. */
export function unpacked(file: FileContent, at?: Place): FileContent {
  if (!isGzip(file.bytes)) return file;
  const bytes = host().gunzip(file.name, file.bytes, MAX_FILE_BYTES);
  if (!bytes) throw tooLarge(file.name, at, ' once it is unpacked');
  return { ...file, bytes };
}

function tooLarge(path: string, at: Place | undefined, when = ''): InputError {
  const message = `${quoted(path)} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB${when}`;
  const hint = 'analyse one module of the design at a time';
  return new InputError({ message, at, hint });
}

/** Reads the file that another imports or includes, by the path that is written `at` that place. */
export function readReferenced(written: string, at: Place): FileContent {
  const { dirname, isAbsolute, join } = host().path;
  const portable = written.replaceAll('\\', '/');
  const from = (folder: string): string => (isAbsolute(portable) ? portable : join(folder, portable));
  const path = from(at.source.directory);
  return { ...readFile(path === '-' ? './-' : path, at), name: from(dirname(at.source.name)) };
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** A path without the ending that says it is compressed, so that its own ending shows. */
export function withoutGz(path: string): string {
  return path.replace(/\.gz$/i, '');
}

/** What tells files apart, by whichever path they were reached. */
export function fileIdentity({ name, directory }: Pick<Source, 'name' | 'directory'>): string {
  const { basename, canonical, join } = host().path;
  return canonical(join(directory, basename(name)));
}

/** A place as `file:line`, without the folders, which would swamp a list of places. */
export function fileAndLine({ source, offset }: Place): string {
  return `${host().path.basename(source.name)}:${source.position(offset).line}`;
}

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
