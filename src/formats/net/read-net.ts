// The reader of the .net language. It parses a file and its imports, settles the logic in force, and then builds
// circuits and relations on demand. Faults are collected, so that one run reports many.

import { figure, listed, quoted } from '../../base/words.js';
import type { Logic } from '../../logic/logic.js';
import { Relation } from '../../logic/relation.js';
import { type Design, moduleOf } from '../../netlist/design.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { InputError, InputFaults } from '../../source/diagnostic.js';
import { decode, fileIdentity, readReferenced } from '../../source/files.js';
import { option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import type { Source } from '../../source/source.js';
import type { Token } from '../parsing/tokens.js';
import type { ReadOptions } from '../read-options.js';
import type { Callee } from './callee.js';
import { Definitions } from './definitions.js';
import { readLogics } from './logics.js';
import { parseNet } from './parse.js';
import { declared, type FileSyntax, unquoted } from './syntax.js';

export function readNet(source: Source, options: ReadOptions = {}): Design {
  const faults = new InputFaults();
  const files = parseWithImports(source, faults);
  const { logic, logics, notes } = readLogics(files, options, faults);
  const definitions = new Definitions(files, logic, faults);

  const relations = declared(files, 'relation').map(({ name }) => definitions.build(name)?.target);
  // With --top, the rest may be too large or meant for another logic.
  if (options.top === undefined) for (const { name } of declared(files.slice(-1), 'circuit')) definitions.build(name);
  faults.throwIfAny();
  const name = options.top === undefined ? defaultTop(files, definitions) : namedTop(options.top, definitions);
  const callee = definitions.build(name);
  faults.throwIfAny();

  const { target } = callee as Callee;
  const top = target instanceof Relation ? moduleOf(target, logic, name) : target;
  return { top, logic, logics, notes, relations: relations.filter((relation) => relation instanceof Relation) };
}

/** The logic that a file puts in force, whether or not it has a circuit. */
export function readNetLogic(source: Source): Logic {
  const faults = new InputFaults();
  const { logic } = readLogics(parseWithImports(source, faults), {}, faults);
  faults.throwIfAny();
  return logic;
}

function namedTop(name: string, { syntax }: Definitions): Token {
  const definition = syntax.get(name);
  if (definition) return definition.name;
  const hint = didYouMean(name, syntax.keys()) ?? `the file has ${listed([...syntax.keys()]) || 'none'}`;
  throw new InputError({ message: phrase`${option('top')}: there is no circuit or relation ${quoted(name)}`, hint });
}

/** The last circuit that no other uses, or else the last relation. A file that has neither takes its imports'. */
function defaultTop(files: readonly FileSyntax[], definitions: Definitions): Token {
  for (const among of [files.slice(-1), files]) {
    const circuits = declared(among, 'circuit');
    const used = new Set(circuits.flatMap((circuit) => definitions.usesOf(circuit).map(({ text }) => text)));
    const top = circuits.findLast(({ name }) => !used.has(name.text)) ?? declared(among, 'relation').at(-1);
    if (top) return top.name;
  }
  const { source } = files[files.length - 1];
  const hasLogic = declared(files, 'logic').length > 0;
  throw new InputError({
    message: 'this file defines no circuit and no relation',
    at: source.at(0),
    hint: hasLogic
      ? `to see its logic, run: circuit logics ${source.name}`
      : 'a circuit is written as: circuit name(a, b -> y) { y = and(a, b) }',
  });
}

/** A file and all that it imports, each once and after its own imports, so the file itself comes last. */
function parseWithImports(main: Source, faults: InputFaults): FileSyntax[] {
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
