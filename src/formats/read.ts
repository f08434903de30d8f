// From a file to a design: detect the format, parse the file and its libraries, and link them. A .net file has its own
// imports and logics, so its reader does all of that itself. With the option `yosys`, Yosys makes the gates first.

import { remember } from '../base/caches.js';
import { checkpoint } from '../base/deadline.js';
import { figure } from '../base/words.js';
import type { Design } from '../netlist/design.js';
import { MAX_GATES } from '../netlist/limits.js';
import { assuming } from '../source/assumption.js';
import { InputError, type Note } from '../source/diagnostic.js';
import { decode, type FileContent, unpacked } from '../source/files.js';
import { host, type SynthesisJob } from '../source/host.js';
import { option, phrase } from '../source/message.js';
import type { Source } from '../source/source.js';
import { asciiFormOf, isBinaryAiger } from './aiger/binary.js';
import { readAiger } from './aiger/read-aiger.js';
import { readBench } from './bench/read-bench.js';
import { readBlif } from './blif/read-blif.js';
import { readLiberty } from './cells/liberty/read-liberty.js';
import { readGenlib } from './cells/read-genlib.js';
import { detectFormat } from './detect.js';
import type { Definition, ParsedFile } from './linking/definition.js';
import { link } from './linking/link.js';
import { readNet } from './net/read-net.js';
import type { Format, ReadOptions } from './read-options.js';
import { verilogReader } from './verilog/read-verilog.js';
import { type CellVariant, cellsUsedBy, elaborate } from './yosys/library-cells.js';
import { readYosys } from './yosys/read-yosys.js';

/** A file in one of the formats that other tools write. */
interface Imported {
  readonly source: Source;
  readonly format: Exclude<Format, 'net'>;
}

/** What Yosys makes of a file, and apart from that, of its Verilog libraries. */
interface Elaborated {
  /** Undefined if the file is ours to read. */
  readonly main?: ParsedFile;
  readonly library: ParsedFile;
}

const THROUGH_YOSYS: Note = {
  severity: 'note',
  message: 'Yosys has turned the design into gates, through which an X may pass otherwise than in a simulation of RTL',
  assumption: assuming('gates of Yosys'),
};

/** A file is read again for each logic, but Yosys need run only once. */
const synthesised = new WeakMap<FileContent, Map<string, Elaborated>>();

export function readDesign(file: FileContent, options: ReadOptions = {}): Design {
  const { from, libraries = [], blackBoxes = [] } = options;
  const source = textOf(file);
  const format = detectFormat(source, from);
  if (options.top === undefined && !options.yosys) refuseOversize(source, format);
  if (format === 'net') {
    if (libraries.length + blackBoxes.length === 0 || options.isOneOfTwo) return readNet(source, options);
    const hint = 'a .net file takes definitions from others with: import "cells.net"';
    const message = phrase`${option('lib')} and ${option('blackbox')} do not apply to a .net file`;
    throw new InputError({ message, hint });
  }
  const read = readerFor(options);
  const imported = libraries.map(libraryIn);
  if (!options.yosys || !(format === 'verilog' || format === 'blif' || format === 'yosys'))
    return link(read({ source, format }), imported.map(read), options);

  const forYosys = behavioural(imported);
  const job: SynthesisJob = { ...options, main: source, format, libraries: forYosys.map((one) => one.source) };
  const { main = read({ source, format }), library } = remember(
    remember(synthesised, file, () => new Map<string, Elaborated>()),
    JSON.stringify([options.top, options.define, options.include, blackBoxes, libraries.map(({ name }) => name)]),
    () => readThroughYosys(job),
  );
  const others = imported.filter((one) => !forYosys.includes(one)).map(read);
  // Yosys was made to forget the file's own stubs, which still serve for cells that no library has.
  const stubs = format === 'verilog' || forYosys.length === 0 ? [] : [stubsIn(read({ source, format }))];
  const design = link(main, [library, ...others, ...stubs], options);
  return { ...design, notes: [{ ...THROUGH_YOSYS, at: source.at(0) }, ...design.notes] };
}

/** The reader for one design's files, in order. Verilog's macros carry from one to the next. */
function readerFor(options: ReadOptions): (file: Imported) => ParsedFile {
  const readers: Readonly<Record<Imported['format'], (source: Source) => ParsedFile>> = {
    bench: readBench,
    blif: readBlif,
    verilog: verilogReader(options),
    aiger: readAiger,
    yosys: readYosys,
    liberty: readLiberty,
    genlib: readGenlib,
  };
  return ({ source, format }) => readers[format](source);
}

/** The libraries that Yosys is to read. It cannot read primitives, and so not the vendors' models that use them. */
function behavioural(libraries: readonly Imported[]): Imported[] {
  const verilog = libraries.filter(({ format }) => format === 'verilog');
  const withPrimitives = verilog.filter(({ source }) => /^[ \t]*endprimitive\b/m.test(source.text));
  const isModel = ({ source }: Imported): boolean => withPrimitives.length > 0 && source.text.includes('`celldefine');
  return verilog.filter((library) => !withPrimitives.includes(library) && !isModel(library));
}

function stubsIn({ source, definitions }: ParsedFile): ParsedFile {
  return { source, definitions: definitions.filter(({ isBlackBox, isCopy }) => isBlackBox || isCopy) };
}

function libraryIn(file: FileContent): Imported {
  const source = textOf(file);
  const format = detectFormat(source);
  if (format !== 'net') return { source, format };
  const hint = 'it takes Liberty, genlib, Verilog, BLIF and Yosys JSON';
  throw new InputError({ message: phrase`${option('lib')} does not take a .net file`, at: source.at(0), hint });
}

function textOf(content: FileContent): Source {
  const file = unpacked(content);
  const source = isBinaryAiger(file) ? asciiFormOf(file) : decode(file);
  if (/\S/.test(source.text)) return source;
  throw new InputError({ message: 'this file is empty', at: source.at(0), hint: 'check that it was saved' });
}

/** Yosys does not parse all structural Verilog. Where it fails on a netlist that we can read, it gets only the cells. */
function readThroughYosys(job: SynthesisJob): Elaborated {
  try {
    return wholeThroughYosys(job);
  } catch (error) {
    const isInNetlist = error instanceof InputError && error.diagnostics[0].at?.source === job.main;
    if (!isInNetlist || job.format !== 'verilog') throw error;
    let cells: CellVariant[];
    try {
      cells = cellsUsedBy(verilogReader({ define: job.define, include: job.include })(job.main), job);
    } catch (ours) {
      throw ours instanceof InputError ? error : ours;
    }
    return { library: elaborate(cells, job) };
  }
}

function wholeThroughYosys(job: SynthesisJob): Elaborated {
  const { main, format, libraries } = job;
  const { json, locate } = host().synthesise(job);
  const { definitions, top } = readYosys(json, { locate, fallback: main.at(0) });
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

/**
 * For each format that can be very long: a comment, or else (1) the end of a module, or else (2) a statement that
 * makes at least one gate or instance.
 */
const STATEMENT_PATTERNS: Partial<Record<Format, RegExp>> = {
  bench: /#.*|(?!)()|(=)/g,
  net: /(?:#|\/\/).*|(\})|(=[ \t]*\w+\()/g,
  blif: /#.*|(\.end\b)|(^\.(?:names|subckt|gate|latch)\b)/gim,
  verilog: /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|(\bendmodule\b|`(?:ifn?def|els))|(\)[ \t]*;|\bassign\b)/g,
};

/** The fewest characters that a statement takes. */
const MIN_STATEMENT = 6;

/** Counting statements is many times faster than reading them, so a module that is far too large is refused at once. */
export function refuseOversize(source: Source, format: Format, limit = MAX_GATES): void {
  const pattern = STATEMENT_PATTERNS[format];
  if (!pattern || source.text.length < limit * MIN_STATEMENT) return;
  let count = 0;
  for (const match of source.text.matchAll(pattern)) {
    checkpoint();
    if (match[1] !== undefined) count = 0;
    if (match[2] === undefined || ++count <= limit) continue;
    const message = `this circuit is too large: here it passes the limit of ${figure(limit)} gates and instances`;
    const hint = phrase`analyse a smaller part of the design, in a file of its own or named with ${option('top')}`;
    throw new InputError({ message, at: source.at(match.index, match[2].length), hint });
  }
}
