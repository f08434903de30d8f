import { dirname } from 'node:path';
import { oneOf } from '../formats/choices.js';
import { readDesign } from '../formats/read.js';
import { FORMATS, type ReadOptions } from '../formats/reader.js';
import type { Design } from '../netlist/design.js';
import { flatten, type Netlist } from '../netlist/netlist.js';
import { oneLine } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';

export interface LoadOptions {
  /** Overrides the file's own logic. */
  readonly logic?: string;
  /** The circuit or relation to analyse. */
  readonly top?: string;
  /** The format, whatever the file's ending. */
  readonly from?: 'net' | 'bench' | 'blif' | 'verilog' | 'aiger' | 'yosys';
  /** The paths of files that define cells that the netlist uses. */
  readonly lib?: readonly string[];
  /** The cells whose pins stay unconstrained. */
  readonly blackbox?: readonly string[];
}

export interface ParseOptions extends LoadOptions {
  /** The path that the text stands for: it names errors, and imports are relative to it. */
  readonly file?: string;
}

/** A netlist that has been read, in one logic. Only `loadCircuit` and `parseCircuit` make one. */
export interface Circuit {
  readonly name: string;
  readonly logic: string;
  /** A bus has an entry for each bit, named like `a[0]`. */
  readonly ports: readonly { readonly name: string; readonly direction: 'in' | 'out' | 'none' }[];
  /** The notes and warnings that the command would print. */
  readonly notes: readonly string[];
}

const readings = new WeakMap<Circuit, { file: FileContent; options: ReadOptions; netlist: Netlist; withX?: Netlist }>();

/** Reads a netlist file. Throws an `InputError` if it has faults. */
export function loadCircuit(path: string, options: LoadOptions = {}): Circuit {
  return circuitIn(readFile(path), options);
}

/** Reads a netlist from its text or its bytes. Throws an `InputError` if it has faults. */
export function parseCircuit(content: string | Uint8Array, options: ParseOptions = {}): Circuit {
  const { file: name = '<text>' } = options;
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return circuitIn({ name, bytes, directory: dirname(name) }, options);
}

/** With `needsX`, a Boolean circuit is read again in Kleene's logic. */
export function netlistOf(circuit: Circuit, needsX = false): Netlist {
  const reading = readings.get(circuit);
  if (!reading) throw new TypeError('expected a circuit made by loadCircuit or parseCircuit');
  if (!needsX) return reading.netlist;
  reading.withX ??= flattened(readDesign(reading.file, { ...reading.options, needsX }));
  return reading.withX;
}

function circuitIn(file: FileContent, { logic, top, from, lib, blackbox }: LoadOptions): Circuit {
  const libraries = lib?.map((path) => readFile(path));
  const options = { logic, top, from: from && oneOf(FORMATS)(from, 'from'), libraries, blackBoxes: blackbox };
  const design = readDesign(file, options);
  const ports = design.top.ports.map(({ name, direction }) => ({ name, direction }));
  const circuit = { name: design.top.name, logic: design.logic.name, ports, notes: design.notes.map(oneLine) };
  readings.set(circuit, { file, options, netlist: flattened(design) });
  return circuit;
}

function flattened({ top, logic }: Design): Netlist {
  return flatten(top, logic);
}
