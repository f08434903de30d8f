import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decode } from '../../source/decode.js';
import { readFile } from '../../source/files.js';
import type { Synthesised, SynthesisJob } from '../../source/host.js';
import type { Source } from '../../source/source.js';
import { fileError } from '../files.js';
import { Origins } from './origins.js';
import { inScratchFolder, runYosys } from './run.js';
import { macroText, type ScriptFiles, scriptFor } from './script.js';

/** Runs the user's Yosys on copies of a design's files, in a folder that lasts as long as the run. */
export function synthesise(job: SynthesisJob): Synthesised {
  const origins = new Origins();
  const json = inScratchFolder((folder) => {
    const files = prepare(folder, job, origins);
    const run = (isSystemVerilog: boolean): string | undefined =>
      runYosys(scriptFor(files, job, isSystemVerilog), job.deadline);
    // Older Verilog may use SystemVerilog's keywords as names.
    const failure = run(true);
    if (failure && (!failure.includes('syntax error') || run(false))) throw origins.failure(failure);
    return decode(readFile(files.output));
  });
  return { json, locate: (src) => origins.locate(src) };
}

/** Yosys gets copies, since it reads neither gzip nor UTF-16, and standard input has been read already. */
function prepare(
  folder: string,
  { main, format, libraries, define = [], include = [] }: SynthesisJob,
  origins: Origins,
): ScriptFiles {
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
