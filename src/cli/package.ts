import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside our own package, whose folder is the nearest above this code, built or not, that has a manifest. */
export function packagePath(name: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, name);
}

export function version(): string {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
}
