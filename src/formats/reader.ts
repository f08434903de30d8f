import type { Logic } from '../logic/logic.js';
import type { FileContent } from '../source/files.js';

export const FORMATS = ['net', 'bench', 'blif', 'verilog', 'aiger', 'yosys'] as const;
export type Format = (typeof FORMATS)[number];

/** What the user may say about how a file is read. */
export interface ReadOptions {
  /** Overrides the file's own choice. */
  readonly logic?: string | Logic;
  /** Where the logic would be Boolean, use Kleene's, which has a value for X. */
  readonly needsX?: boolean;
  readonly top?: string;
  /** Overrides the file's ending. */
  readonly from?: Format;
  /** Files that define the cells that the netlist uses. */
  readonly libraries?: readonly FileContent[];
  /** The cells whose pins stay unconstrained, whether or not they are defined. */
  readonly blackBoxes?: readonly string[];
  /** Verilog macros, each `NAME` or `NAME=VALUE`. */
  readonly define?: readonly string[];
  /** The folders in which included Verilog files are looked for. */
  readonly include?: readonly string[];
}
