import { dirname } from 'node:path';
import { oneOf } from '../formats/choices.js';
import { readDesign } from '../formats/read.js';
import { FORMATS } from '../formats/reader.js';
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

const netlists = new WeakMap<Circuit, Netlist>();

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

export function netlistOf(circuit: Circuit): Netlist {
  const netlist = netlists.get(circuit);
  if (!netlist) throw new TypeError('expected a circuit made by loadCircuit or parseCircuit');
  return netlist;
}

function circuitIn(file: FileContent, options: LoadOptions): Circuit {
  const { top, logic, notes } = readDesign(file, {
    ...options,
    from: options.from && oneOf(FORMATS)(options.from, 'from'),
    libraries: options.lib?.map((path) => readFile(path)),
    blackBoxes: options.blackbox,
  });
  const ports = top.ports.map(({ name, direction }) => ({ name, direction }));
  const circuit = { name: top.name, logic: logic.name, ports, notes: notes.map(oneLine) };
  netlists.set(circuit, flatten(top, logic));
  return circuit;
}
