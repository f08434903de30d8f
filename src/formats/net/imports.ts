import { figure } from '../../base/words.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { decode } from '../../source/decode.js';
import { InputError, type InputFaults } from '../../source/diagnostic.js';
import { fileIdentity, readReferenced } from '../../source/files.js';
import type { Source } from '../../source/source.js';
import type { Token } from '../parsing/tokens.js';
import { parseNet } from './parse.js';
import { declared, type FileSyntax, unquoted } from './syntax.js';

/** A file and all that it imports, each once and after its own imports, so the file itself comes last. */
export function parseWithImports(main: Source, faults: InputFaults): FileSyntax[] {
  const files = new Map<string, FileSyntax>();
  /** The files being read, by identity, with the names that the user knows them by. */
  const open = new Map<string, string>();
  let failed = false;

  const read = (source: Source, identity: string): void => {
    const file = parseNet(source, faults);
    open.set(identity, source.name);
    for (const { path } of declared([file], 'import')) {
      const imported = faults.attempt(() => locate(path));
      if (imported) read(imported.source, imported.identity);
      failed ||= imported === undefined;
    }
    open.delete(identity);
    files.set(identity, file);
  };

  /** The file that an import names, or null if it has been read already. */
  const locate = (at: Token): { source: Source; identity: string } | null => {
    const file = readReferenced(unquoted(at), at);
    const identity = fileIdentity(file);
    if (files.has(identity)) return null;
    if (open.has(identity)) {
      const cycle = [...open.values()].slice([...open.keys()].indexOf(identity));
      const hint = 'move what the files share into one that imports neither';
      throw new InputError({ message: `import cycle: ${[...cycle, file.name].join(' → ')}`, at, hint });
    }
    if (open.size >= MAX_NESTING) {
      const message = `imports are nested deeper than the limit of ${figure(MAX_NESTING)}`;
      throw new InputError({ message, at, hint: 'import the files from one place' });
    }
    return { source: decode(file), identity };
  };

  read(main, fileIdentity(main));
  // Without the imported definitions, every use of them would be reported too.
  if (failed) faults.throwIfAny();
  return [...files.values()];
}
