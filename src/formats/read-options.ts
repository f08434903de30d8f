import type { Deadline } from '../base/deadline.js';
import { listed, quoted } from '../base/words.js';
import { builtInLogic, LOGIC_NAMES } from '../logic/built-in.js';
import type { Logic } from '../logic/logic.js';
import { InputError } from '../source/diagnostic.js';
import type { FileContent } from '../source/files.js';
import { didYouMean } from '../source/near-names.js';
import type { Place } from '../source/source.js';

export const FORMATS = ['net', 'bench', 'blif', 'verilog', 'aiger', 'yosys', 'liberty', 'genlib'] as const;
export type Format = (typeof FORMATS)[number];

/** What the user may say about how a file is read. */
export interface ReadOptions {
  /** Overrides the file's own choice. */
  readonly logic?: string | Logic;
  /** Where the logic would be Boolean, use Kleene's, which has a value for X. */
  readonly needsX?: boolean;
  /** Where an imported netlist is given no logic, use Verilog's, in which several drivers resolve. */
  readonly needsZ?: boolean;
  /** A supply may be off, so cells are built as their library has them, and not taken to be powered. */
  readonly readsSupplies?: boolean;
  readonly top?: string;
  /** Overrides the file's ending. */
  readonly from?: Format;
  /** Files that define the cells that the netlist uses. */
  readonly libraries?: readonly FileContent[];
  /** The cells whose pins stay unconstrained, whether or not they are defined: names, or lists of patterns. */
  readonly blackBoxes?: readonly string[];
  /** Verilog macros, each `NAME` or `NAME=VALUE`. */
  readonly define?: readonly string[];
  /** The folders in which included Verilog files are looked for. */
  readonly include?: readonly string[];
  /** Has the user's Yosys turn the file and its Verilog libraries into gates first. */
  readonly yosys?: boolean;
  /** When to stop waiting for Yosys. */
  readonly deadline?: Deadline;
  /** The options are for another file too, so those that do not apply to this one are no mistake. */
  readonly isOneOfTwo?: boolean;
}

export const DEFAULT_LOGIC = 'boolean';

/** The logic to read in: the one that the options ask for, or else the file's `own` choice. */
export function logicFor({ logic, needsX }: ReadOptions, own?: Logic, defined?: readonly Logic[]): Logic {
  const chosen = chooseLogic(logic ?? own, defined);
  return needsX && chosen === builtInLogic('boolean') ? chooseLogic('kleene') : chosen;
}

/** The logic of this name, in any letter case. One of the user's `own` hides a built-in one. */
export function chooseLogic(choice: string | Logic = DEFAULT_LOGIC, own: readonly Logic[] = [], at?: Place): Logic {
  if (typeof choice !== 'string') return choice;
  const logic = own.find(({ name }) => name.toLowerCase() === choice.toLowerCase()) ?? builtInLogic(choice);
  if (logic) return logic;
  const names = [...own.map(({ name }) => name), ...LOGIC_NAMES];
  const hint = didYouMean(choice, names) ?? `the logics are ${listed(names, 'and', 20)}`;
  throw new InputError({ message: `unknown logic ${quoted(choice)}`, at, hint });
}
