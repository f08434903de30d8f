import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, InputFaults } from '../../source/diagnostic.js';
import { decode, readFile } from '../../source/files.js';
import { option, phrase } from '../../source/message.js';
import type { Place, Source } from '../../source/source.js';

/** The user's files, by the paths under which Yosys met them. */
export class Origins {
  readonly #sources = new Map<string, Source | undefined>();
  /** What each of our links stands for. */
  readonly #folders = new Map<string, string>();

  /** Returns the path that Yosys is to take a copy of this source for, and so look for included files beside. */
  add(source: Source, copy: string): string {
    const own = join(source.directory, basename(source.name));
    const path = /^[^\s"`|\\]+$/.test(own) && !this.#sources.has(own) ? own : copy;
    this.#sources.set(path, source).set(copy, source);
    return path;
  }

  addLink(link: string, folder: string): void {
    this.#folders.set(link, folder);
  }

  /** The first place in a `src` attribute, such as `cpu.v:12.5-12.20|techmap.v:3.1-3.9`, that is the user's. */
  locate(src: string): Place | undefined {
    for (const part of src.split('|')) {
      const [, path, line, column = 1] = /^(.+):([1-9]\d*)(?:\.(\d+)-[\d.]+)?$/.exec(part) ?? [];
      const place =
        path && !/yosys[/\\]techmap\.v$/.test(path) && this.#sourceAt(path)?.wordAt(Number(line), Number(column));
      if (place) return place;
    }
    return undefined;
  }

  /** Yosys's own words, at the line that it names. */
  failure(log: string): InputError {
    const [, src, reason = log] = /^(?:(.+:\d+)(?:\.[\d.-]+)?: )?ERROR: ([\s\S]*)/m.exec(log) ?? [];
    const at = src === undefined ? undefined : this.locate(src);
    let message = `yosys: ${src && !at ? `${src}: ` : ''}${reason.trim().replace(/\s*\n\s*/g, ' ')}`;
    for (const [path, source] of this.#sources) message = message.replaceAll(path, () => source?.name ?? path);
    const hint = phrase`${option('yosys')} reads what Yosys can synthesise; ${option('top')} leaves other modules out, and ${option('define')} and ${option('include')} are passed on`;
    return new InputError({ message: this.#unlinked(message), at, hint });
  }

  #sourceAt(path: string): Source | undefined {
    if (!this.#sources.has(path)) {
      const own = this.#unlinked(path);
      const isFile = own !== '-' && statSync(own, { throwIfNoEntry: false })?.isFile();
      this.#sources.set(path, isFile ? new InputFaults().attempt(() => decode(readFile(own))) : undefined);
    }
    return this.#sources.get(path);
  }

  #unlinked(text: string): string {
    return [...this.#folders].reduce((plain, [link, folder]) => plain.replaceAll(link, () => folder), text);
  }
}
