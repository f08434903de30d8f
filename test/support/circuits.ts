import { Deadline } from '../../src/base/deadline.js';
import { Model } from '../../src/compile/model.js';
import { readGivens } from '../../src/formats/inputs/givens.js';
import { readDesign } from '../../src/formats/read.js';
import { netlistOf as flattened } from '../../src/netlist/design.js';
import { cut } from '../../src/netlist/views/cut.js';
import { describeAssumptions } from '../../src/source/assumption.js';
import { InputError } from '../../src/source/diagnostic.js';
import { sourceOf } from '../../src/source/files.js';
import { worded } from '../../src/source/message.js';

/** Reads a netlist from text. The ending of `file` picks the format. */
export function designOf(content: string | Uint8Array, { file = 'test.net', ...options } = {}) {
  return readDesign({ name: file, bytes: Buffer.from(content), directory: 'circuits' }, options);
}

export function netlistOf(content: string | Uint8Array, options = {}) {
  return flattened(designOf(content, options));
}

export function queryOf(netlist, inputs = '', choice = {}) {
  const givens = readGivens([sourceOf('--inputs', inputs)], netlist);
  return { model: new Model(cut(netlist), { kind: 'inclusion', ...choice }), givens, deadline: new Deadline() };
}

/** The faults that some reading throws, each with its place as `line:column`. */
export function faultsOf(read: () => unknown) {
  const position = (place) => place && Object.values(place.source.position(place.offset)).join(':');
  try {
    read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ message, at, also, hint }) => ({
      message: worded(message, 'command'),
      at: position(at),
      also: position(also?.at),
      hint: hint && worded(hint, 'command'),
    }));
  }
  throw new Error('no fault was found');
}

/** The name of each cell's relation. */
export function cellTypes({ cells }): string[] {
  return Array.from({ length: cells.count }, (_, cell) => cells.relation(cell).name);
}

/** The sentences for what a netlist's readers took for granted. */
export function assumedBy({ assumptions }): string[] {
  return describeAssumptions(assumptions);
}

/** A design's notes, as the command words them. */
export function notesOf({ notes }) {
  const plain = (text) => text && worded(text, 'command');
  return notes.map((note) => ({ ...note, message: plain(note.message), hint: plain(note.hint) }));
}
