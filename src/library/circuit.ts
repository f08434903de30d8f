import { utf8Bytes } from '../base/bytes.js';
import { Deadline, type DeadlineOptions } from '../base/deadline.js';
import { quoted } from '../base/words.js';
import { NODE_HOST } from '../node/host.js';
import type { Caller } from '../query/caller.js';
import { Loader } from '../query/loader.js';
import { type OptionTable, type OptionValues, readOptions, textOption } from '../query/option.js';
import { type LoadOptions, READING } from '../query/options.js';
import { QUESTIONS } from '../questions/index.js';
import { refuseUsage } from '../questions/question.js';
import { oneLine } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';
import { host, setHost } from '../source/host.js';
import { didYouMean } from '../source/near-names.js';

setHost(NODE_HOST);

/** A netlist that has been read, in one logic. Only `loadCircuit` and `parseCircuit` make one. */
export interface Circuit {
  readonly name: string;
  readonly logic: string;
  /** A bus has an entry for each bit, named like `a[0]`. */
  readonly ports: readonly { readonly name: string; readonly direction: 'in' | 'out' | 'none' }[];
  /** The notes and warnings that the command would print. */
  readonly notes: readonly string[];
}

export type ParseOptions = LoadOptions & {
  /** The path that the text stands for: it names errors, and imports are relative to it. */
  readonly file?: string;
};

/** A shorter key, such as `unit` or `score`, may be one letter from an option by chance. */
const LONG_KEY = 8;

const loaders = new WeakMap<Circuit, Loader>();

/** Reads a netlist file. Throws an `InputError` if it has faults. */
export function loadCircuit(path: string, options: LoadOptions = {}): Circuit {
  return circuitIn(readFile(requireText(path, 'the path')), options);
}

/** Reads a netlist from its text or its bytes. Throws an `InputError` if it has faults. */
export function parseCircuit(content: string | Uint8Array, options: ParseOptions = {}): Circuit {
  const { file: name = '<text>' } = readOptions({ file: textOption('') }, options);
  const bytes = ArrayBuffer.isView(content) ? content : utf8Bytes(requireText(content, 'the content'));
  return circuitIn({ name, bytes, directory: host().path.dirname(name) }, options);
}

function circuitIn(file: FileContent, options: LoadOptions): Circuit {
  const loader = Loader.ofFile(file, readProgramOptions(READING, options), libraryCaller());
  const { top, logic, notes } = loader.design();
  const ports = top.ports.map(({ name, direction }) => ({ name, direction }));
  const circuit = { name: top.name, logic: logic.name, ports, notes: notes.map((note) => oneLine(note, 'command')) };
  loaders.set(circuit, loader);
  return circuit;
}

/** @internal */
export function loaderOf(circuit: Circuit): Loader {
  const loader = loaders.get(circuit);
  if (!loader) throw new TypeError('expected a circuit made by loadCircuit or parseCircuit');
  return loader;
}

/** @internal */
export function libraryCaller(limits: DeadlineOptions = {}): Caller {
  return {
    audience: 'library',
    deadline: new Deadline(limits),
    open: (path) => readFile(path),
    locate: (path) => path,
    report() {},
    interruptibly: (work) => work(),
  };
}

/**
 * One object of options may serve several calls, and hold a program's own keys too, so keys that the table lacks are let
 * be. One that is nearly in the table is a slip, though, and ignoring it would answer another question.
 * @internal
 */
export function readProgramOptions<Table extends OptionTable>(
  table: Table,
  given: object,
  fixed = {},
): OptionValues<Table> {
  const stem = (key: string): string => key.toLowerCase().replace(/[-_]|s$/g, '');
  const names = Object.keys(table);
  for (const key of Object.keys(given)) {
    if (key in READING || QUESTIONS.some(({ options }) => key in options)) continue;
    const hint = didYouMean(key, key.length >= LONG_KEY ? names : names.filter((name) => stem(name) === stem(key)));
    if (hint) refuseUsage(`there is no option ${quoted(key)}`, hint);
  }
  // Each is read by name, since a spread would lose inherited options and getters.
  const values = names.map((name) => [name, Reflect.get(given, name)]);
  return readOptions(table, { ...Object.fromEntries(values), ...fixed });
}

/** @internal */
export function requireText(argument: unknown, what: string): string {
  return typeof argument === 'string'
    ? argument
    : refuseUsage(`${what} must be a string`, `it is of type ${typeof argument}`);
}
