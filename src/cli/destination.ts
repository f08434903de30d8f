import fs, { type Stats } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { fileError } from '../node/files.js';
import { InputError } from '../source/diagnostic.js';
import type { Terminal } from './terminal.js';

/** Takes a command's whole result. */
type Destination = (content: string) => void;

/**
 * Where a result goes: a file, or standard output for `-`. What can be known of the path is checked now, before the
 * work. `inputs` are the files that the command reads, which it must not overwrite.
 */
export function destinationAt(path: string, inputs: readonly string[], { out, err }: Terminal): Destination {
  if (path === '-') return (content) => out.write(content);
  const existing = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (existing?.isFile() && inputs.some((input) => isSameFile(existing, input === '-' ? 0 : input))) {
    const hint = 'name another file';
    throw new InputError({ message: `cannot write '${path}': it is an input of this command`, hint });
  }
  // /dev/stdout may stand for a file that the shell appends to, or for a socket, which cannot be opened.
  const stream = existing && [out, err].find((_, i) => isSameFile(existing, i + 1));
  if (stream) return (content) => stream.write(content);
  if (existing?.isDirectory() || path.endsWith('/'))
    throw fileError('write', path, { code: existing ? 'EISDIR' : 'ENOTDIR' });
  if (existing) attempt(path, () => fs.accessSync(path, fs.constants.W_OK));
  if (existing && !existing.isFile()) return (content) => attempt(path, () => fs.writeFileSync(path, content));

  const target = attempt(path, () => behindLinks(path));
  const folder = attempt(path, () => fs.realpathSync.native(dirname(target)));
  attempt(path, () => fs.accessSync(folder, fs.constants.W_OK));
  return (content) =>
    attempt(path, () => replace(target, join(folder, `.circuit-${process.pid}.tmp`), content, existing));
}

/** Writes beside the file and renames, so that a failure leaves the old content whole. */
function replace(target: string, draft: string, content: string, old: Stats | undefined): void {
  try {
    fs.writeFileSync(draft, content, { flag: 'wx' });
    if (old) fs.chmodSync(draft, old.mode);
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** The file that a path leads to, even if it is not there yet. Renaming onto a link would replace the link. */
function behindLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const next = fs.readlinkSync(path);
  // Not `join`: it would cancel a `..` against a folder that is itself a link.
  return behindLinks(isAbsolute(next) ? next : dirname(path) + sep + next);
}

function isSameFile(file: Stats, other: string | number): boolean {
  try {
    const { dev, ino } = typeof other === 'number' ? fs.fstatSync(other) : fs.statSync(other);
    return ino !== 0 && dev === file.dev && ino === file.ino;
  } catch {
    return false;
  }
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError('write', path, error);
  }
}
