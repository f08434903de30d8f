import { InputError } from '../../../source/diagnostic.js';
import { type FileContent, readFile, readReferenced } from '../../../source/files.js';
import { host } from '../../../source/host.js';
import { option, phrase } from '../../../source/message.js';
import type { Place } from '../../../source/source.js';

/** Looks beside the including file, then in the user's folders, and last in the current one. */
export function readIncluded(written: string, at: Place, folders: readonly string[]): FileContent {
  const { isAbsolute, join } = host().path;
  const path = written.replaceAll('\\', '/');
  if (isAbsolute(path) || host().exists(join(at.source.directory, path))) return readReferenced(written, at);
  const found = [...folders, '.'].map((folder) => join(folder, path)).find(host().exists);
  if (found !== undefined) return readFile(found === '-' ? './-' : found, at);
  const hint = phrase`check the name, or give its folder with ${option('include', { placeholder: 'DIR' })}`;
  throw new InputError({ message: `cannot read '${path}': there is no such file`, at, hint });
}
