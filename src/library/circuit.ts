import { dirname } from 'node:path';
import type { Netlist } from '../netlist/netlist.js';
import { NODE_HOST } from '../node/host.js';
import { LIBRARY } from '../query/caller.js';
import { Reading, type Variant } from '../query/loader.js';
import { oneLine } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';
import { setHost } from '../source/host.js';
import type { LoadOptions, ParseOptions } from './options.js';

/** A netlist that has been read, in one logic. Only `loadCircuit` and `parseCircuit` make one. */
export interface Circuit {
  readonly name: string;
  readonly logic: string;
  /** A bus has an entry for each bit, named like `a[0]`. */
  readonly ports: readonly { readonly name: string; readonly direction: 'in' | 'out' | 'none' }[];
  /** The notes and warnings that the command would print. */
  readonly notes: readonly string[];
}

setHost(NODE_HOST);

const readings = new WeakMap<Circuit, Reading>();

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

/** @internal */
export function netlistIn(circuit: Circuit, variant?: Variant): Netlist {
  return readingBehind(circuit).netlist(variant);
}

/** @internal */
export function readingBehind(circuit: Circuit): Reading {
  const reading = readings.get(circuit);
  if (!reading) throw new TypeError('expected a circuit made by loadCircuit or parseCircuit');
  return reading;
}

function circuitIn(file: FileContent, options: LoadOptions): Circuit {
  const reading = new Reading(file, options, LIBRARY);
  const { top, logic, notes } = reading.design();
  const ports = top.ports.map(({ name, direction }) => ({ name, direction }));
  const circuit = { name: top.name, logic: logic.name, ports, notes: notes.map(oneLine) };
  readings.set(circuit, reading);
  return circuit;
}
