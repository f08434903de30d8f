import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Query } from '../analysis/query.js';
import { listed, quoted } from '../base/words.js';
import { Model } from '../compile/model.js';
import { chooseLogic } from '../formats/choose-logic.js';
import { readGivens } from '../formats/inputs/givens.js';
import { readNetLogic } from '../formats/net/read-net.js';
import { readDesign } from '../formats/read.js';
import type { ReadOptions } from '../formats/reader.js';
import type { Logic } from '../logic/logic.js';
import { type Design, gateDesign } from '../netlist/design.js';
import type { Given } from '../netlist/given.js';
import { flatten, type Netlist } from '../netlist/netlist.js';
import { noteLine } from '../report/diagnostics.js';
import { decode, sourceOf } from '../source/decode.js';
import { InputError, type Note } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';
import { didYouMean } from '../source/near-names.js';
import type { Invocation } from './command.js';
import { packagePath } from './package.js';

const LARGE_FILE_BYTES = 8 * 2 ** 20;

/** Reads a file, or standard input for `-`. A bare name that is no file here may be a bundled example. */
export function openFile(path: string, invocation: Invocation): FileContent {
  if (path === '-' || existsSync(path)) return readFile(path);
  const example = join(packagePath('circuits'), path);
  if (basename(path) !== path || !existsSync(example)) throw missingFile(path);
  report([{ severity: 'note', message: `reading the bundled example circuits/${path}` }], invocation);
  return { ...readFile(example), name: path };
}

export function readOptionsOf(invocation: Invocation): ReadOptions {
  const { logic, top, from, lib, blackbox } = invocation.args;
  return {
    logic: logic !== undefined && /\.net$/i.test(logic) ? loadLogic(logic, invocation) : logic,
    top,
    from,
    libraries: lib.map((path) => openFile(path, invocation)),
    blackBoxes: blackbox,
  };
}

export function loadLogic(path: string, invocation: Invocation): Logic {
  return readNetLogic(decode(openFile(path, invocation)));
}

export function loadDesign(path: string, invocation: Invocation, more?: ReadOptions): Design {
  const file = openFile(path, invocation);
  // Left to itself, V8 lets a large heap grow to four times what is in use before it collects.
  if (file.bytes.length > LARGE_FILE_BYTES)
    process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=50');
  const design = readDesign(file, { ...readOptionsOf(invocation), ...more });
  report(design.notes, invocation);
  return design;
}

/** For the commands that take a gate's name as well as a file's. */
export function loadDesignOrGate(path: string, invocation: Invocation): Design {
  if (!/^\w+$/.test(path)) return loadDesign(path, invocation);
  const logic = chooseLogic(readOptionsOf(invocation).logic);
  const gate = logic.gate(path);
  if (gate && !statSync(path, { throwIfNoEntry: false })?.isFile()) return gateDesign(gate, logic);
  if (existsSync(path)) return loadDesign(path, invocation);
  if ([path, join(packagePath('circuits'), path)].some((stem) => existsSync(`${stem}.net`))) throw missingFile(path);
  const gates = logic.gates.map(({ name }) => name);
  throw new InputError({
    message: `${quoted(path)} is neither a file nor a gate of ${logic.name}`,
    hint: didYouMean(path, gates) ?? `its gates are ${listed(gates, 'and', 20)}; --logic chooses another logic`,
  });
}

function loadGivens(netlist: Netlist, invocation: Invocation): Given[] {
  const { args } = invocation;
  if (args['inputs-file'].includes('-') && Object.values(args.positionals).includes('-')) {
    throw new InputError({
      message: 'the netlist and the inputs cannot both come from standard input',
      hint: 'name a file for one of them',
    });
  }
  const files = args['inputs-file'].map((path) => decode(readFile(path)));
  const empty = files.filter(({ text }) => !/\S/.test(text));
  report(
    empty.map(({ name }) => ({ severity: 'warning', message: `${name} is empty, so it gives no values` })),
    invocation,
  );
  return readGivens([...files, ...args.inputs.map((list) => sourceOf('--inputs', list))], netlist);
}

export function queryOn({ top, logic }: Design, invocation: Invocation): Query {
  const { args, deadline } = invocation;
  const netlist = flatten(top, logic);
  const model = new Model(netlist, {
    kind: args.rules ?? 'inclusion',
    maxPremise: args['max-premise'],
    effort: args.effort,
  });
  return { model, givens: loadGivens(netlist, invocation), deadline };
}

/** The query of a command whose netlist is its positional `file`. */
export function loadQuery(invocation: Invocation): Query {
  return queryOn(loadDesign(invocation.args.positionals.file as string, invocation), invocation);
}

export function report(notes: readonly Note[], { err }: Invocation): void {
  err.print(notes.map(noteLine));
  err.flush();
}

function missingFile(path: string): InputError {
  const namesIn = (folder: string): string[] => {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  };
  const beside = namesIn(dirname(path)).map((name) => path.slice(0, -basename(path).length) + name);
  const candidates = basename(path) === path ? [...beside, ...namesIn(packagePath('circuits'))] : beside;
  const longer = candidates.find((candidate) => candidate.startsWith(`${path}.`));
  const hint = longer
    ? `did you mean ${quoted(longer)}?`
    : (didYouMean(path, candidates) ?? 'check the name and the folder');
  return new InputError({ message: `cannot read '${path}': there is no such file`, hint });
}
