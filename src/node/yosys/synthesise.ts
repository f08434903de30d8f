import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Contents, Definition } from '../../formats/linking/definition.js';
import type { ReadOptions } from '../../formats/reader.js';
import { readYosys } from '../../formats/yosys/read-yosys.js';
import { decode } from '../../source/decode.js';
import { fileError, readFile } from '../../source/files.js';
import type { Source } from '../../source/source.js';
import { Origins } from './origins.js';
import { inScratchFolder, runYosys } from './run.js';
import { type Job, macroText, scriptFor } from './script.js';

/** Has the user's Yosys turn a file and its Verilog libraries into gates. Returns what comes of the one, and the others. */
export function synthesise(
  main: Source,
  format: Job['format'],
  libraries: readonly Source[],
  options: ReadOptions,
): { main: Contents; library: Contents } {
  const origins = new Origins();
  const json = inScratchFolder((folder) => {
    const job = prepare(folder, { main, format, libraries }, options, origins);
    const run = (isSystemVerilog: boolean): string | undefined =>
      runYosys(scriptFor(job, options, isSystemVerilog), options.deadline);
    // Older Verilog may use SystemVerilog's keywords as names.
    const failure = run(true);
    if (failure && (!failure.includes('syntax error') || run(false))) throw origins.failure(failure);
    return decode(readFile(job.output));
  });
  const { definitions, top } = readYosys(json, { locate: (src) => origins.locate(src), fallback: main.at(0) });
  const isOwn = (definition: Definition): boolean => definition === top || !libraries.includes(definition.at.source);
  // A netlist may name the RTL that it was made from, but its modules are its own.
  const placed = (definition: Definition): Definition =>
    format === 'verilog' ? definition : { ...definition, at: main.at(0) };
  const own = definitions.filter(isOwn).map(placed);
  return {
    main: { source: main, definitions: own, top: own.find(({ name }) => name === top?.name) },
    library: { source: main, definitions: definitions.filter((definition) => !isOwn(definition)) },
  };
}

/** Yosys gets copies, since it reads neither gzip nor UTF-16, and standard input has been read already. */
function prepare(
  folder: string,
  { main, format, libraries }: { main: Source; format: Job['format']; libraries: readonly Source[] },
  { define = [], include = [] }: ReadOptions,
  origins: Origins,
): Job {
  const write = (name: string, textFor: (path: string) => string): string => {
    const path = join(folder, name);
    const text = textFor(path);
    try {
      writeFileSync(path, text);
    } catch (error) {
      throw fileError('write', path, error);
    }
    return path;
  };
  const copy = (source: Source, index: number): string =>
    write(`${index}.v`, (path) => `\`file_push "${origins.add(source, path)}"\n${source.text}\n\`file_pop\n`);
  const copies = (withModules: boolean): string[] =>
    libraries.flatMap((library, index) =>
      /\bendmodule\b|`include\b/.test(library.text) === withModules ? copy(library, index + 1) : [],
    );
  const folders = new Set([...include, ...[main, ...libraries].map(({ directory }) => directory)]);
  return {
    format,
    preludes: [write('macros.v', () => macroText(define)), ...copies(false)],
    main: format === 'verilog' ? copy(main, 0) : write('netlist', () => main.text),
    libraries: copies(true),
    includes: [...folders].map((target, index) => {
      const link = join(folder, `${index}.include`);
      symlinkSync(resolve(target), link, 'junction');
      origins.addLink(link, target);
      return link;
    }),
    output: join(folder, 'gates.json'),
  };
}
