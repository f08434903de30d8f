import type { Design } from '../netlist/design.js';
import { decode } from '../source/decode.js';
import { InputError } from '../source/diagnostic.js';
import { type FileContent, unpacked } from '../source/files.js';
import type { Source } from '../source/source.js';
import { asciiFormOf, isBinaryAiger } from './aiger/binary.js';
import { readAiger } from './aiger/read-aiger.js';
import { readBench } from './bench/read-bench.js';
import { readBlif } from './blif/read-blif.js';
import { readGenlib } from './cells/genlib/read-genlib.js';
import { readLiberty } from './cells/liberty/read-liberty.js';
import { detectFormat } from './detect.js';
import type { Contents } from './linking/definition.js';
import { link } from './linking/link.js';
import { readNet } from './net/read-net.js';
import type { Format, ReadOptions } from './reader.js';
import { verilogReader } from './verilog/read-verilog.js';
import { readYosys } from './yosys/read-yosys.js';

type Readers = Readonly<Record<Exclude<Format, 'net'>, (source: Source) => Contents>>;

/** The readers for one design. Verilog's keeps its macros from one file to the next. */
function readersFor(options: ReadOptions): Readers {
  return {
    bench: readBench,
    blif: readBlif,
    verilog: verilogReader(options),
    aiger: readAiger,
    yosys: readYosys,
    liberty: readLiberty,
    genlib: readGenlib,
  };
}

export function readDesign(file: FileContent, options: ReadOptions = {}): Design {
  const { from, libraries = [], blackBoxes = [] } = options;
  const source = textOf(file);
  const format = detectFormat(source, from);
  if (format !== 'net') {
    const readers = readersFor(options);
    const main = readers[format](source);
    return link(
      main,
      libraries.map((library) => readLibrary(library, readers)),
      options,
    );
  }
  if (libraries.length + blackBoxes.length > 0) {
    const hint = 'a .net file takes definitions from others with: import "cells.net"';
    throw new InputError({ message: '--lib and --blackbox do not apply to a .net file', hint });
  }
  return readNet(source, options);
}

function readLibrary(file: FileContent, readers: Readers): Contents {
  const source = textOf(file);
  const format = detectFormat(source);
  if (format !== 'net') return readers[format](source);
  const hint = 'it takes Liberty, genlib, Verilog, BLIF and Yosys JSON';
  throw new InputError({ message: '--lib does not take a .net file', at: source.at(0), hint });
}

function textOf(content: FileContent): Source {
  const file = unpacked(content);
  const source = isBinaryAiger(file) ? asciiFormOf(file) : decode(file);
  if (/\S/.test(source.text)) return source;
  throw new InputError({ message: 'this file is empty', at: source.at(0), hint: 'check that it was saved' });
}
