import { quoted } from '../base/words.js';
import { InputError } from './diagnostic.js';
import { host } from './host.js';
import type { Place, Source } from './source.js';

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
