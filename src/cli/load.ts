import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { listed, quoted } from '../base/words.js';
import type { Query } from '../deduction/query.js';
import { chooseLogic } from '../formats/choose-logic.js';
import { type Design, gateDesign } from '../netlist/design.js';
import type { Caller } from '../query/caller.js';
import { logicNamed, Reading, type Variant } from '../query/loader.js';
import { queryOn } from '../query/query.js';
import { noteLine } from '../render/diagnostics.js';
import { InputError } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';
import { didYouMean } from '../source/near-names.js';
import type { Invocation } from './command.js';
import { flagOf } from './options.js';
import { packagePath } from './package.js';
import { tuneV8 } from './tune-v8.js';

export function callerOf({ err, deadline }: Invocation): Caller {
  const report: Caller['report'] = (notes) => {
    err.print(notes.map(noteLine));
    err.flush();
  };
  const locate = (path: string): string => locateFile(path, report);
  return { open: (path) => openFile(path, locate(path)), locate, report, spell: flagOf, deadline: () => deadline };
}

/** A netlist file, as the command line says to read it. By default it is the positional `file`. */
export function readingOf(
  invocation: Invocation,
  path = invocation.args.positionals.file as string,
  caller = callerOf(invocation),
): Reading {
  const file = caller.open(path);
  tuneV8(file.bytes.length);
  return new Reading(file, invocation.args, caller, { isOneOfTwo: invocation.args.positionals.other !== undefined });
}

/** The query of a command whose netlist is its positional `file`. */
export function loadQuery(invocation: Invocation, variant?: Variant): Query {
  return queryOn(readingOf(invocation).netlist(variant), invocation.args, callerOf(invocation));
}

/** For the commands that take a gate's name as well as a file's. */
export function loadDesignOrGate(invocation: Invocation): Design {
  const path = invocation.args.positionals.file as string;
  if (!/^\w+$/.test(path)) return readingOf(invocation).design();
  const logic = chooseLogic(logicNamed(invocation.args.logic, callerOf(invocation)));
  const gate = logic.gate(path);
  if (gate && !statSync(path, { throwIfNoEntry: false })?.isFile()) return gateDesign(gate, logic);
  if (existsSync(path)) return readingOf(invocation).design();
  if ([path, join(packagePath('circuits'), path)].some((stem) => existsSync(`${stem}.net`))) throw missingFile(path);
  const gates = logic.gates.map(({ name }) => name);
  throw new InputError({
    message: `${quoted(path)} is neither a file nor a gate of ${logic.name}`,
    hint: didYouMean(path, gates) ?? `its gates are ${listed(gates, 'and', 20)}; --logic chooses another logic`,
  });
}

/** A bundled example goes by the name that the user gave. */
function openFile(path: string, located: string): FileContent {
  return located === path ? readFile(path) : { ...readFile(located), name: path };
}

/** `-` is standard input. A bare name that is no file here may be a bundled example. */
function locateFile(path: string, report: Caller['report']): string {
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
