import { InputError } from '../../source/diagnostic.js';
import { decode, fileIdentity, readReferenced } from '../../source/files.js';
import type { Source } from '../../source/source.js';
import { type Definition, elaboratedOf, type ParsedFile, stemOf } from '../linking/definition.js';
import { BlifLines } from './lines.js';
import { BlifModelReader } from './model.js';

/** The directives that say where models lie and how they nest. The rest is read only when a model is built. */
const OUTLINE = /^[ \t]*\.(?:model|end|blackbox|subckt|gate|search)(?![^\s#\\])/gim;

interface Outline extends Pick<Definition, 'name' | 'at'> {
  readonly start: number;
  end: number;
  isBlackBox: boolean;
  readonly types: Set<string>;
}

/** A BLIF file and those that it asks to `.search`. As the format has it, its first model is the top. */
export function readBlif(source: Source): ParsedFile {
  const sources = new Map([[fileIdentity(source), source]]);
  const definitions: Definition[] = [];
  for (const file of sources.values()) {
    const search = (lines: BlifLines): void => {
      const found = readReferenced(lines.words[1], lines.place(1));
      if (!sources.has(fileIdentity(found))) sources.set(fileIdentity(found), decode(found));
    };
    for (const { name, at, start, end, isBlackBox, types } of outlinesOf(file, search)) {
      const build: Definition['build'] = (context) =>
        new BlifModelReader(new BlifLines(file, start, end), context).read();
      definitions.push({ name, at, isBlackBox, uses: () => types, build });
    }
  }
  const elaborated = elaboratedOf(definitions, 'write_blif');
  // Some writers put a model's parts before it.
  const used = new Set(definitions.flatMap((definition) => [...definition.uses()]));

  const top = elaborated.find(({ name, isBlackBox }) => !used.has(name) && !isBlackBox) ?? elaborated[0];
  return { source, definitions: elaborated, top };
}

function outlinesOf(source: Source, search: (lines: BlifLines) => void): Outline[] {
  const outlines: Outline[] = [];
  let open: Outline | undefined;
  let rest = 0;

  const begin = (name: string, at: Outline['at'], start: number): Outline => {
    const outline = { name, at, start, end: source.text.length, isBlackBox: false, types: new Set<string>() };
    outlines.push(outline);
    return outline;
  };
  /** Lines before any `.model` make a model that is named for the file. Lines after an `.end` belong to none. */
  const claimLinesBefore = (end: number): void => {
    const lines = new BlifLines(source, rest, end);
    if (open || !lines.advance()) return;
    if (outlines.length > 0 || !lines.directive) {
      const hint = 'a model runs from .model NAME to .end, and a comment starts with #';
      throw new InputError({ message: 'this line is in no model', at: lines.place(0), hint });
    }
    open = begin(stemOf(source), lines.place(0), rest);
  };

  for (const { index } of source.text.matchAll(OUTLINE)) {
    if (index < rest) continue;
    claimLinesBefore(index);
    const lines = new BlifLines(source, index);
    lines.advance();
    const { directive, words } = lines;
    rest = lines.next;
    if (directive === '.search' && words.length > 1) search(lines);
    else if (directive === '.model' || directive === '.end') {
      if (open) open.end = index;
      const name = words.slice(1).join(' ') || stemOf(source);
      open = directive === '.model' ? begin(name, lines.place(Math.min(1, words.length - 1)), rest) : undefined;
    } else {
      if (!open) rest = index;
      claimLinesBefore(lines.next);
      if (open && directive === '.blackbox') open.isBlackBox = true;
      else if (words.length > 1) open?.types.add(words[1]);
    }
  }
  claimLinesBefore(source.text.length);
  return outlines;
}
