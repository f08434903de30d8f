// How the command finds the files that a user names: a bare name may also be a bundled example, or a gate.

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listed, quoted } from '../base/words.js';
import { chooseLogic } from '../formats/read-options.js';
import { gateDesign } from '../netlist/design.js';
import type { Caller } from '../query/caller.js';
import { Loader, logicNamed } from '../query/loader.js';
import type { OptionValues } from '../query/option.js';
import type { READING } from '../query/options.js';
import { InputError } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';
import { didYouMean } from '../source/near-names.js';
import type { Invocation } from './command.js';

type Loading = Invocation<OptionValues<typeof READING>>;

export function loadFile(path: string, { options, positionals, caller }: Loading): Loader {
  const file = caller.open(path);
  tuneV8(file.bytes.length);
  return Loader.ofFile(file, options, caller, positionals.other !== undefined);
}

export function loadFileOrGate(path: string, invocation: Loading): Loader {
  const { options, caller } = invocation;
  if (!/^\w+$/.test(path)) return loadFile(path, invocation);
  const logic = chooseLogic(logicNamed(options.logic, caller));
  const gate = logic.gate(path);
  if (gate && !statSync(path, { throwIfNoEntry: false })?.isFile())
    return Loader.ofDesign(gateDesign(gate, logic), caller);
  if (existsSync(path)) return loadFile(path, invocation);
  if ([path, join(packagePath('circuits'), path)].some((stem) => existsSync(`${stem}.net`))) throw missingFile(path);
  const gates = logic.gates.map(({ name }) => name);
  const hint = didYouMean(path, gates) ?? `its gates are ${listed(gates, 'and', 20)}; --logic chooses another logic`;
  throw new InputError({ message: `${quoted(path)} is neither a file nor a gate of ${logic.name}`, hint });
}

/** A bundled example goes by the name that the user gave. */
export function openFile(path: string, located: string): FileContent {
  return located === path ? readFile(path) : { ...readFile(located), name: path };
}

/** `-` is standard input. A bare name that is no file here may be a bundled example. */
export function locateFile(path: string, report: Caller['report']): string {
  if (path === '-' || existsSync(path)) return path;
  const example = join(packagePath('circuits'), path);
  if (basename(path) !== path || !existsSync(example)) throw missingFile(path);
  report([{ severity: 'note', message: `reading the bundled example circuits/${path}` }]);
  return example;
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

/** A path inside our own package, whose folder is the nearest above this code, built or not, that has a manifest. */
function packagePath(name: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, name);
}

export function version(): string {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
}

/** Below this a run is over before the optimiser starts, and loading `node:v8` would only slow it. */
const MEDIUM_FILE_BYTES = 2 ** 14;
const LARGE_FILE_BYTES = 2 ** 23;
/** That of Node 22. A later one may lack a flag, and would say so on standard error. */
const LATEST_KNOWN_V8 = 12;

/** Fits V8, whose defaults suit a long-lived server, to one pass over a netlist of some size. */
function tuneV8(bytes: number): void {
  if (bytes < MEDIUM_FILE_BYTES || Number.parseInt(process.versions.v8, 10) > LATEST_KNOWN_V8) return;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // With less to inline, a hot loop is optimised sooner: `check` takes 0.49 s for 0.58 s on s38417, and 1.35 s for 1.64 s
  // on picorv32. On a million gates it gains nothing.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  // A young generation that stays small saves 35 to 47 MB on a million gates, which is 7% to 15% of the peak.
  if (bytes > LARGE_FILE_BYTES) setFlagsFromString('--semi-space-growth-factor=1');
}
