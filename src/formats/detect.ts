import { listed } from '../base/words.js';
import { InputError } from '../source/diagnostic.js';
import { withoutGz } from '../source/files.js';
import { host } from '../source/host.js';
import { option, phrase } from '../source/message.js';
import type { Source } from '../source/source.js';
import { FORMATS, type Format } from './read-options.js';

const ENDINGS: Readonly<Record<Format, readonly string[]>> = {
  net: ['.net'],
  bench: ['.bench'],
  blif: ['.blif', '.eblif'],
  verilog: ['.v', '.sv', '.vg', '.vh', '.gv', '.vm', '.vo', '.vqm'],
  aiger: ['.aig', '.aag'],
  yosys: ['.json'],
  liberty: ['.lib', '.liberty'],
  genlib: ['.genlib'],
};

/** How each format's first statement starts. */
const OPENINGS: Readonly<Record<Format, RegExp>> = {
  bench: /^(?:(?:input|output)[ \t]*\(|[^\s=]+[ \t]*=[ \t]*\w)/i,
  net: /^(?:(?:circuit|relation|domain|logic)\s+[^\s=]|import\s*["'])/i,
  blif: /^\.[a-z]/i,
  verilog: /^(?:(?:module|macromodule|primitive)\b|`\w|\(\*)/i,
  aiger: /^a[ai]g[ \t]+\d/i,
  yosys: /^\{/,
  liberty: /^library\s*\(/i,
  genlib: /^(?:gate|latch)\s+\S+\s+[\d.]/i,
};

/** What people mistake for a netlist that we read. */
const OTHER_FORMATS: readonly { opening: RegExp; what: string; hint: string }[] = [
  {
    opening: /^<(?:!doctype\s+html|html|head|body|!--)/i,
    what: 'a web page, not a netlist',
    hint: 'the download may have failed: fetch the raw file',
  },
  {
    opening: /^version https:\/\/git-lfs/,
    what: 'a Git LFS pointer, not a netlist',
    hint: 'fetch the file itself with: git lfs pull',
  },
  {
    opening: /^(?:--|library\s+\w+\s*;|entity\s+\w+\s+is\b)/i,
    what: 'VHDL, which is not read',
    hint: 'have a synthesis tool write it as structural Verilog',
  },
  {
    opening: /^\(edif\b/i,
    what: 'EDIF, which is not read',
    hint: 'have its tool write structural Verilog or BLIF',
  },
];

const FILLER = /\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\//y;
const OPENING_LENGTH = 200;

/** A file's format: the one asked for, or else by its ending, or else by its first statement. */
export function detectFormat(source: Source, asked?: Format): Format {
  const start = firstStatement(source.text);
  const opening = source.text.slice(start, start + OPENING_LENGTH);
  const at = source.at(start, opening.search(/\s|$/));
  const named = asked ?? formatByEnding(source.name);
  if (named && OPENINGS[named].test(opening)) return named;

  const other = OTHER_FORMATS.find((candidate) => candidate.opening.test(opening));
  if (other) throw new InputError({ message: `this is ${other.what}`, at, hint: other.hint });
  const seen = FORMATS.find((format) => OPENINGS[format].test(opening));
  // A stray gate outside any circuit is a fault of a .net file, though it looks like .bench.
  const isStrayGate = named === 'net' && seen === 'bench' && !/^(?:in|out)put\b/i.test(opening);
  // Libraries of every format are called .lib.
  if (seen && named === 'liberty' && !asked) return seen;
  if (named && seen && !isStrayGate) {
    const hint = phrase`read it with ${option('from', seen)}`;
    throw new InputError({ message: `this looks like ${seen}, not ${named}`, at, hint });
  }
  const format = named ?? seen;
  if (format) return format;
  const hint = phrase`the formats are ${listed(FORMATS)}; if it is one of them, name it with ${option('from')}`;
  throw new InputError({ message: 'this is not a netlist in any known format', at, hint });
}

export function formatByEnding(path: string): Format | undefined {
  return FORMATS.find((format) => ENDINGS[format].includes(host().path.extname(withoutGz(path)).toLowerCase()));
}

function firstStatement(text: string): number {
  let start = 0;
  for (FILLER.lastIndex = 0; FILLER.test(text); ) start = FILLER.lastIndex;
  return start;
}
